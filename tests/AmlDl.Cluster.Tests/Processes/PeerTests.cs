using System.Net;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>Whatever becomes of one node or link, the others go on.</summary>
[Trait(Length.Name, Length.Long)]
public sealed class PeerTests
{
    [Fact]
    public void With_TLS_a_bad_peer_is_only_refused_and_a_renewed_certificate_is_used()
    {
        using var folder = new ScratchFolder();
        var root = Certificates.Authority("root");
        var middle = Certificates.Authority("middle", root);
        var ours = Certificates.Write(folder, "ours", [Certificates.Issue("ours", middle), middle], root);
        using var cluster = new TestCluster(security: ours, flags: ["--http", "0"]).Start(3);
        var user = new Operator(cluster, Certificates.Flags(ours));
        var (lost, survivors) = (cluster.Nodes[2].Address, cluster.Nodes[..2]);

        // Its port takes connections and closes them, as a proxy's does. The client is given that address too.
        cluster.Nodes[2].Kill();
        using (var proxy = new Proxy(lost))
        {
            survivors.ForEach(node => node.Await($"peer-refused.*{lost}: the TLS handshake failed"));
            user.Run("jobs", "list").Expect(0);
        }

        var theirs = Certificates.Flags(Certificates.Make(folder, "theirs"));
        string[] place = ["--port", lost.Split(':')[1], "--store", cluster.Store, "--join", survivors[0].Address];
        var stranger = cluster.Run(["node", .. place, .. theirs]);
        stranger.Await($"peer-refused.*{survivors[0].Address}: its certificate is not trusted: CN=ours");
        user.Run("check", Operator.Small).Expect(0);

        // A client that trusts only the next authority gets in once the nodes have their new files.
        var next = Certificates.Authority("next");
        var client = Certificates.Write(folder, "client", [Certificates.Issue("client", next)], next);
        var renewed = Certificates.Issue("renewed", next, days: 5);
        Certificates.Write(folder, "ours", [renewed], root, next);
        survivors.ForEach(node => node.Await("certificate-renewed"));
        new Operator(cluster, Certificates.Flags(client)).Run("check", Operator.Small).Expect(0);
        foreach (var node in survivors)
        {
            Assert.Equal((HttpStatusCode.OK, "ready\n"), Operator.Get(node, "/readyz"));
            Assert.Equal(
                new DateTimeOffset(renewed.NotAfter).ToUnixTimeSeconds(),
                Operator.Metric(node, "amldl_certificate_expiry_timestamp_seconds"));
        }
    }

    [UnixFact]
    public void One_node_of_three_goes_on_alone_and_one_that_was_paused_says_why_it_ends()
    {
        using var folder = new ScratchFolder();
        var security = Certificates.Make(folder, "ours");
        using var cluster = new TestCluster(security: security).Start(3);
        var user = new Operator(cluster, Certificates.Flags(security));
        var (oldest, second, last) = (cluster.Nodes[0], cluster.Nodes[1], cluster.Nodes[2]);
        var job = user.StartModel(Operator.Queens);
        user.AwaitCheckpoints(job, 1);

        oldest.Signal("STOP");
        second.Signal("STOP");
        last.Await($"\"member-removed\",\"message\":\"{oldest.Address}\"");
        last.Await($"\"member-removed\",\"message\":\"{second.Address}\"");
        oldest.Kill();
        second.Signal("CONT");

        Assert.Equal(4, second.ExitCode());
        second.Await("\"downed\",\"message\":\"the other nodes have put this one out, because it gave neither");
        user.AwaitCheckpoints(job, 2);
        user.CancelAndCompare(job);
    }

    /// <summary>The two that are left run in turns, as on a starved machine, and so take each other for lost.</summary>
    [UnixFact]
    public void Starved_nodes_outlast_the_death_of_a_third()
    {
        using var cluster = new TestCluster().Start(3);
        var user = new Operator(cluster);
        var job = user.StartModel(Operator.Queens);
        user.AwaitCheckpoints(job, 1);

        cluster.Nodes[0].Kill();
        foreach (var (starved, other) in ((int, int)[])[(1, 2), (2, 1)])
        {
            cluster.Nodes[starved].Signal("STOP");
            cluster.Nodes[other].Await($"\"member-unreachable\",\"message\":\"{cluster.Nodes[starved].Address}\"");
            cluster.Nodes[starved].Signal("CONT");
            cluster.Nodes[other].Await($"\"member-reachable\",\"message\":\"{cluster.Nodes[starved].Address}\"");
        }

        user.AwaitCheckpoints(job, 2);
        user.CancelAndCompare(job);
        Assert.DoesNotContain("\"downed\"", cluster.Logs, StringComparison.Ordinal);
    }

    /// <summary>Only Linux has a second address of loopback without being told to.</summary>
    [LinuxFact]
    public void An_upload_crosses_a_link_of_256_kbit_in_a_second_about_once()
    {
        using var cluster = new TestCluster(flags: ["--host", "127.0.0.2", "--bind", "127.0.0.1"]).Start(1);
        var user = new Operator(cluster);
        var address = cluster.Nodes[0].Address;
        using var link = new Proxy(address, $"127.0.0.1:{address.Split(':')[1]}", bitsInSecond: 256_000);
        var file = cluster.Folder.PathOf("large.json");
        Aml.Save(Samples.WithoutConflicts(Samples.Embedding(new Random(1), 20_000, 30_000, 100)), file);

        Assert.Equal(Tool.Run("check", file).Expect(0).Output, user.Run("check", file).Expect(0).Output);
        var sent = link.BytesSent;
        var uploaded = user.Run("jobs", "list", "--json").Json.GetProperty("jobs")[0].GetProperty("bytes_uploaded");
        Assert.InRange(sent, Math.Max(200_000, uploaded.GetInt64()), uploaded.GetInt64() * 1.5);
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute()
        {
            Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
        }
    }
}
