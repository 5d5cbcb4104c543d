using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Network;

namespace AmlDl.Cluster.Tests;

public sealed class NodeSettingsTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public void A_file_gives_every_setting_with_paths_from_its_own_folder()
    {
        const string Text = """
            amldl {
              host = LocalHost, port = 7, bind = "127.0.0.2", join = ["127.0.0.1:8"]
              store = s.db, threads = 3, tls-key = k.pem, insecure = on
              keep-jobs = 2h, max-job-bytes = 1MiB, http = 9552, max-stall = 2m
            }
            akka.loglevel = INFO
            """;
        var settings = NodeConfigFile.Read(folder.Write("node.conf", "\uFEFF" + Text.ReplaceLineEndings("\r\n")));
        Assert.Equal(("127.0.0.1:7", "127.0.0.2", 3), (settings.Endpoint.ToString(), settings.Bind, settings.Threads));
        Assert.Equal([Endpoint.Parse("localhost:8")], settings.Join);
        Assert.Equal(folder.PathOf("s.db"), settings.Store);
        Assert.Equal(new ClusterSecurity { Key = folder.PathOf("k.pem"), Insecure = true }, settings.Security);
        Assert.Equal((TimeSpan.FromHours(2), 1 << 20), (settings.KeepJobs, settings.MaxJobBytes));
        Assert.Equal(("127.0.0.1:9552", TimeSpan.FromMinutes(2)), (settings.Http.ToString(), settings.MaxStall));
    }

    [Theory]
    [InlineData("amldl {\n  thraeds = 2\n}", ":2:3: error: unknown setting 'thraeds'")]
    [InlineData("amldl {\n  port = 70000\n}", ":2:3: error: found a bad value of 'port', wanted a whole number")]
    [InlineData("amldl {\n  join = [nowhere]\n}", ":2:3: error: found a bad value of 'join'")]
    [InlineData("amldl {\n  keep-jobs = 7\n}", ":2:3: error: found a bad value of 'keep-jobs'")]
    [InlineData("amldl {\n  http = on\n}", ":2:3: error: found a bad value of 'http'")]
    [InlineData("port = 1", ":1:1: error: found 'port', wanted a block amldl")]
    [InlineData("", "found no settings")]
    [InlineData("amldl { join = [\"a:1\"", ":1:16: error: this '[' is never closed")]
    [InlineData("amldl { store = \"}\" } # {\n}", ":2:1: error: found a '}' too many")]
    [InlineData("amldl { store = ${nothing} }", "cannot read it as HOCON")]
    public void A_mistake_in_a_file_is_named_with_its_line(string text, string expected) => Assert.Contains(
        expected,
        Assert.Throws<InputException>(() => NodeConfigFile.Read(folder.Write("n.conf", text))).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("node1")]
    [InlineData("node2")]
    [InlineData("node3")]
    public void The_shipped_configuration_names_three_nodes_with_certificates_and_no_password(string node)
    {
        var settings = NodeConfigFile.Read(Repository.PathOf("cluster-config", $"{node}.conf"));
        Assert.Contains(settings.Endpoint, settings.Join);
        Assert.Equal((node, 3), (settings.Host, settings.Join.Count));
        Assert.EndsWith($"{node}.key", settings.Security.Key, StringComparison.Ordinal);
        Assert.DoesNotContain("password", settings.Store, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Any_address_but_loopback_needs_certificates_or_consent()
    {
        Assert.Null(new NodeSettings().LoadTls());
        NodeSettings[] exposed =
        [
            new() { Host = "node.invalid" },
            new() { Bind = "0.0.0.0" },
            new() { Join = [Endpoint.Parse("node.invalid:1")] },
        ];
        foreach (var settings in exposed)
        {
            Assert.Contains(
                "--insecure", Assert.Throws<InputException>(settings.LoadTls).Message, StringComparison.Ordinal);
            Assert.Null((settings with { Security = new ClusterSecurity { Insecure = true } }).LoadTls());
        }
    }

    [Fact]
    public void Certificates_that_do_not_go_together_are_refused_at_the_start()
    {
        var (ours, theirs) = (Certificates.Make(folder, "ours"), Certificates.Make(folder, "theirs"));
        Assert.NotNull(MutualTls.For(ours, []));
        Assert.Contains(
            "does not vouch", Refusal(ours with { Authority = theirs.Authority }), StringComparison.Ordinal);
        Assert.Contains("cannot use", Refusal(ours with { Key = theirs.Key }), StringComparison.Ordinal);
        Assert.Contains("BEGIN PRIVATE KEY", Refusal(ours with { Key = ours.Certificate }), StringComparison.Ordinal);
        Assert.Contains("wanted all three", Refusal(ours with { Authority = null }), StringComparison.Ordinal);

        static string Refusal(ClusterSecurity security) =>
            Assert.Throws<InputException>(() => MutualTls.For(security, [])).Message;
    }

    public void Dispose() => folder.Dispose();
}
