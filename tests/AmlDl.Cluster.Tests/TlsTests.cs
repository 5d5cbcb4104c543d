using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using AmlDl.Cluster.Network;
using static AmlDl.Cluster.Tests.Support.Certificates;

namespace AmlDl.Cluster.Tests;

public sealed class TlsTests : IDisposable
{
    private static readonly X509Certificate2 Root = Authority("root");
    private static readonly X509Certificate2 Middle = Authority("middle", Root);

    private readonly ScratchFolder folder = new();
    private readonly List<LogEntry> log = [];

    [Theory]
    [InlineData("chain", "root")]
    [InlineData("chain", "middle")]
    [InlineData("leaf", "middle")]
    [InlineData("leaf", "both")]
    public async Task Each_usual_way_to_lay_out_a_chain_is_trusted_by_the_others(string shown, string trusted)
    {
        var usual = Tls("usual", [Issue("usual", Middle), Middle], Root);
        var leaf = Issue("other", Middle);
        var other = Tls(
            "other",
            shown == "chain" ? [leaf, Middle] : [leaf],
            trusted switch { "root" => [Root], "middle" => [Middle], _ => [Root, Middle] });

        Assert.Null(await ObjectionAsync(usual, other, judgeIsServer: true));
        Assert.Null(await ObjectionAsync(usual, other, judgeIsServer: false));
        Assert.Null(await ObjectionAsync(other, usual, judgeIsServer: true));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Trusting_an_intermediate_authority_lets_in_nobody_else_under_its_root(bool isServer)
    {
        var sibling = Authority("sibling", Root);
        var judge = Tls("judge", [Issue("judge", Middle), Middle], Middle);
        var peer = Tls("peer", [Issue("peer", sibling), sibling], Root);
        Assert.Contains("CN=peer", await ObjectionAsync(judge, peer, isServer), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_certificate_counts_only_if_it_is_current_and_an_authority_really_signed_it(bool trustsRoot)
    {
        var judge = Tls("judge", [Issue("judge", Middle), Middle], trustsRoot ? Root : Middle).Latest(log.Add);
        var namesake = Authority("middle", Authority("root"));
        var leaf = Issue("leaf", Middle);

        Assert.Null(judge.Objection(leaf, [Middle]));
        Assert.NotNull(judge.Objection(Issue("forged", namesake), [Middle]));
        Assert.NotNull(judge.Objection(Issue("forged", namesake), [namesake, Middle, Root]));
        Assert.NotNull(judge.Objection(Issue("signed by a leaf", leaf), [leaf, Middle]));
        Assert.NotNull(judge.Objection(Issue("expired", Middle, days: -1), [Middle]));
        Assert.NotNull(judge.Objection(Authority("self-signed"), [Middle]));
    }

    [Fact]
    public void A_renewal_counts_once_its_files_go_together()
    {
        var tls = Tls("own", [Issue("first", Root)], Root);
        var second = Issue("second", Root, days: 5);
        File.Delete(folder.PathOf("own.crt"));
        Assert.Equal("CN=first", Subject());
        folder.Write("own.crt", second.ExportCertificatePem());
        Assert.Equal("CN=first", Subject());
        Write(folder, "own", [second], Root);
        Assert.Equal(("CN=second", "CN=second"), (Subject(), Subject()));
        Assert.Equal(
            ["certificate-failed", "certificate-failed", "certificate-renewed"], log.Select(entry => entry.Event));

        string Subject() => tls.Latest(log.Add).Shown.TargetCertificate.Subject;
    }

    [UnixFact]
    public void A_renewal_may_point_a_link_at_another_folder()
    {
        foreach (var name in (string[])["first", "second"])
        {
            Directory.CreateDirectory(folder.PathOf(name));
            Write(folder, $"{name}/own", [Issue(name, Root)], Root);
        }

        Directory.CreateSymbolicLink(folder.PathOf("data"), "first");
        string Link(string file) => File.CreateSymbolicLink(folder.PathOf(file), $"data/{file}").FullName;
        var tls = MutualTls.For(
            new() { Certificate = Link("own.crt"), Key = Link("own.key"), Authority = Link("own-ca.crt") }, []);

        Directory.Delete(folder.PathOf("data"));
        Directory.CreateSymbolicLink(folder.PathOf("data"), "second");
        Assert.Equal("CN=second", tls.Latest(log.Add).Shown.TargetCertificate.Subject);
    }

    public void Dispose() => folder.Dispose();

    /// <summary>Why <paramref name="judge"/> refuses a handshake over loopback; null if it does not.</summary>
    private static async Task<string> ObjectionAsync(MutualTls judge, MutualTls peer, bool judgeIsServer)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var near = new TcpClient();
        await near.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
        using var far = await listener.AcceptTcpClientAsync();
        var judging = judge.SecureAsync(near.GetStream(), judgeIsServer, _ => { }, default);
        Task both = Task.WhenAll(judging, peer.SecureAsync(far.GetStream(), !judgeIsServer, _ => { }, default));
        await both.WaitAsync(Eventually.Limit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return (await Record.ExceptionAsync(() => judging.WaitAsync(TimeSpan.Zero)))?.Message;
    }

    private MutualTls Tls(string name, X509Certificate2[] chain, params X509Certificate2[] trusted) =>
        MutualTls.For(Write(folder, name, chain, trusted), []);
}
