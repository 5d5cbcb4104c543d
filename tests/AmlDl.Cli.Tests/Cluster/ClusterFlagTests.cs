namespace AmlDl.Cli.Tests.Cluster;

public sealed class ClusterFlagTests
{
    private static readonly string Program = Repository.PathOf("programs", "inconsistent.aml");

    [Theory]
    [InlineData("--partitions 2", "--partitions goes with --cluster")]
    [InlineData("--detach", "--detach goes with --cluster")]
    [InlineData("--cluster embedded --detach", "--detach goes with --cluster HOST:PORT")]
    [InlineData("--cluster embedded --partitions 0", "wanted a whole number from 1")]
    [InlineData("--cluster 127.0.0.1", "wanted HOST:PORT")]
    [InlineData("--cluster 127.0.0.1:99999", "wanted HOST:PORT")]
    [InlineData("--cluster 127.0.0.1:1 --tls-ca ca.crt", "wanted all three")]
    [InlineData("--cluster 127.0.0.1:1 --detach -o m.amlm", "give -o to 'amldl jobs result'")]
    public void Flags_that_do_not_go_together_are_refused(string flags, string expected) =>
        Assert.Contains(
            expected, Tool.Run(["model", Program, .. flags.Split(' ')]).Expect(2).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("jobs list", "found no --cluster")]
    [InlineData("jobs", "wanted one of list, result, cancel")]
    [InlineData("jobs result --cluster 127.0.0.1:1", "found no JOB")]
    [InlineData("node --port 70000", "from 0 to 65,535")]
    [InlineData("node --host 0.0.0.0", "give 0.0.0.0 to --bind")]
    [InlineData("node --join nowhere", "wanted HOST:PORT")]
    [InlineData("node --http 70000", "wanted PORT or ADDRESS:PORT")]
    [InlineData("node --http :9552", "wanted a name or an IPv4 address")]
    [InlineData("node --config absent.conf", "absent.conf")]
    public void Mistakes_in_the_commands_of_the_cluster_are_named(string arguments, string expected) =>
        Assert.Contains(expected, Tool.Run(arguments.Split(' ')).Expect(2).Error, StringComparison.Ordinal);

    [Fact]
    public void An_embedded_cluster_prints_what_a_local_run_prints() => Assert.Equal(
        Tool.Run("run", Program).Expect(1),
        Tool.Run("run", Program, "--cluster", "embedded", "--partitions", "3", "--quiet"));

    [Fact]
    public void A_script_runs_its_jobs_on_one_embedded_cluster()
    {
        var script = Repository.PathOf("programs", "experiments", "consistency.lx");
        Assert.Equal(
            Tool.Run("run", script).Expect(0).Output,
            Tool.Run("run", script, "--cluster", "embedded").Expect(0).Output);
    }

    [Fact]
    public async Task A_local_run_needs_none_of_the_cluster_s_assemblies()
    {
        using var folder = new ScratchFolder();
        string[] absent =
        [
            "AmlDl.Cli.deps", "AmlDl.Cluster", "Akka",
            "DotNetty",
            "Google.Protobuf",
            "Npgsql",
            "linq2db",
            "Microsoft.Data.Sqlite",
        ];
        foreach (var file in new FileInfo(Tool.Assembly).Directory.GetFiles())
        {
            if (!absent.Any(name => file.Name.StartsWith(name, StringComparison.Ordinal)))
            {
                file.CopyTo(folder.PathOf(file.Name));
            }
        }

        var table = folder.Write("t.csv", "x,class\n1,a\n2,a\n8,b\n9,b\n");
        var program = Repository.PathOf("programs", "embedding.aml");
        (await RunAsync("run", program)).Expect(0);
        (await RunAsync("model", program)).Expect(0);
        (await RunAsync("learn", table, "--target", "class")).Expect(0);
        Assert.Contains(
            "AmlDl.Cluster", (await RunAsync("run", program, "--cluster", "embedded")).Error, StringComparison.Ordinal);

        Task<Outcome> RunAsync(params string[] arguments) =>
            Tool.RunProcessAsync(Tool.Redirected("dotnet", [folder.PathOf("AmlDl.Cli.dll"), .. arguments]));
    }
}
