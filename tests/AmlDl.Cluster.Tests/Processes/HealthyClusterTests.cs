using System.Text.RegularExpressions;
using AmlDl.Cluster.Partitions;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>Three nodes that nothing happens to, used through the command line and the library.</summary>
public sealed class HealthyClusterTests(HealthyClusterTests.ThreeNodes nodes)
    : IClassFixture<HealthyClusterTests.ThreeNodes>
{
    private TestCluster Cluster => nodes.Cluster;

    private string[] Where => ["--cluster", Cluster.Nodes[1].Address];

    [Fact]
    public void The_library_gets_the_local_results()
    {
        using var engine = ClusterEngine.Connect(
            [Cluster.Nodes[2].Address.Replace("127.0.0.1", "localhost", StringComparison.Ordinal)]);
        var embedding = Samples.Embedding(new Random(4), 3000, 6000, 9000);
        Same.AsLocalCheck(embedding, 20, engine.Check(embedding));
        Assert.Throws<InputException>(() => engine.BuildModel(embedding));

        foreach (var method in (ModelMethod[])[ModelMethod.Grow, ModelMethod.Sparse])
        {
            var options = new ModelOptions { Method = method, Rounds = 2, Seed = 9 };
            Same.AsLocalModel(Samples.Roomy, options, engine.BuildModel(Samples.Roomy, options));
        }

        var (table, learning) = (Samples.Table(400), new LearnOptions { Rounds = 4 });
        Same.AsLocalClassifier(table, learning, engine.Learn(table, learning));
        Assert.Equal(
            StopReason.Interrupted,
            engine.BuildModel(Samples.Roomy, cancellation: new CancellationToken(canceled: true)).Stopped);
    }

    [Fact]
    public void With_six_partitions_no_node_holds_half_of_the_positives()
    {
        // Large enough for parts of several chunks, and one component, so that closures cross partitions.
        var embedding = Samples.Embedding(new Random(5), 200_000, 240_000, 3000, stretch: 200_000);
        var job = Cluster.SubmitToOldest(Submission.Of("check", embedding, 6, 20, null));
        var status = Cluster.Client.Wait(job, progress: null, default);

        Same.AsLocalCheck(embedding, 20, Cluster.Client.ResultOf(status, default).Check.ToResult());
        Assert.Equal(embedding.PositiveCount, status.Traffic.Positives.Values.Sum());
        Assert.All(status.Traffic.Positives.Values, held => Assert.True(held < embedding.PositiveCount / 2));
    }

    [Theory]
    [InlineData("check", "inconsistent.aml")]
    [InlineData("check", "inconsistent.aml", "--partitions", "3")]
    [InlineData("run", "inconsistent.aml", "--partitions", "3")]
    [InlineData("run", "embedding.aml")]
    [InlineData("run", "embedding.aml", "--json")]
    [InlineData("model", "embedding.aml", "--method", "full", "--atoms", "2")]
    public void A_detached_job_prints_later_what_the_local_command_prints(
        string command, string program, params string[] flags)
    {
        string[] arguments = [command, Repository.PathOf("programs", program), .. flags];
        var local = Tool.Run(flags.Contains("--partitions") ? arguments[..2] : arguments);
        var waited = Tool.Run([.. arguments, .. Where]).Expect(local.ExitCode);
        Assert.Equal(WithoutTimes(local.Output), WithoutTimes(waited.Output));
        var detached = Tool.Run([.. arguments, .. Where, "--detach"]).Expect(0);
        var job = flags.Contains("--json")
            ? detached.Json.GetProperty("job").GetString()
            : Assert.Single(detached.Lines);

        var later = Tool.Run(["jobs", "result", job, .. Where]).Expect(local.ExitCode);
        Assert.Equal(WithoutTimes(local.Output), WithoutTimes(later.Output));
        Assert.Matches($"{job}  {command} +done", Tool.Run(["jobs", "list", .. Where]).Expect(0).Output);
    }

    [Theory]
    [InlineData(300, "1")]
    [InlineData(8100, "4")]
    public void A_detached_learning_job_is_tested_and_saved_later_without_its_files(int rows, string partitions)
    {
        var (train, test) = (
            Cluster.Folder.Write("train.csv", Samples.Csv(rows)), Cluster.Folder.Write("test.csv", Samples.Csv(90)));
        var (here, there) = (Cluster.Folder.PathOf("here.amlm"), Cluster.Folder.PathOf("there.amlm"));
        string[] arguments = ["learn", train, "--target", "class", "--test", test, "--rounds", "3", "--json"];
        arguments = [.. arguments, "--partitions", partitions];
        var local = Tool.Run([.. arguments, "-o", here]).Expect(0);
        var shorter = Tool.Run([.. arguments, "--atoms", "2"]).Expect(0);
        var job = Tool.Run([.. arguments, .. Where, "--detach"]).Expect(0).Json.GetProperty("job").GetString();
        File.Delete(train);
        File.Delete(test);

        Assert.Equal(
            WithoutTimes(local.Output),
            WithoutTimes(Tool.Run(["jobs", "result", job, "-o", there, .. Where]).Expect(0).Output));
        Assert.Equal(File.ReadAllBytes(here), File.ReadAllBytes(there));
        Assert.Equal(
            WithoutTimes(shorter.Output),
            WithoutTimes(Tool.Run(["jobs", "result", job, "--atoms", "2", .. Where]).Expect(0).Output));
    }

    [Fact]
    public void A_job_outlives_its_client_and_can_be_cancelled_and_fetched_by_another()
    {
        var client = Cluster.Run(EndlessModel());
        var job = client.Await(@"job (\w+) accepted");
        client.Kill();
        var rounds = Cluster.AwaitMoreRounds(job).Done;

        Assert.Matches($"{job}  model +cancelled", Tool.Run(["jobs", "cancel", job, .. Where]).Expect(0).Output);
        var saved = Cluster.Folder.PathOf("later.amlm");
        var later = Tool.Run(["jobs", "result", job, "--json", "-o", saved, .. Where]).Expect(130).Json;
        var result = new ModelResult(Model.Load(saved), StopReason.Interrupted)
        {
            Rounds = later.GetProperty("rounds").GetInt32(),
        };
        Assert.True(result.Rounds >= rounds);
        Same.AsLocalModelSoFar(Samples.Roomy, new ModelOptions(), result);
    }

    [Fact]
    public async Task Ctrl_C_stops_the_job_and_saves_its_atoms()
    {
        var saved = Cluster.Folder.PathOf("interrupted.amlm");
        using var interruption = new CancellationTokenSource();
        var known = LatestJob();
        var running = Task.Run(() => Tool.RunUntil("", [.. EndlessModel(), "-o", saved], interruption.Token));
        var job = Eventually.Sees(LatestJob, latest => latest is not null && latest != known);
        Cluster.AwaitMoreRounds(job);
        interruption.Cancel();

        (await running.WaitAsync(Eventually.Limit)).Expect(130);
        Assert.Equal(JobState.Cancelled, Cluster.Client.Status(job, default).State);
        Assert.True(Model.Load(saved).AtomCount > 0);
    }

    [Fact]
    public void An_oversized_job_and_an_unknown_id_are_refused_and_the_nodes_stay_healthy()
    {
        var huge = new Submission(new JobRequest()) { PieceBytes = Piece.MostBytes };
        huge.Write("padding", new byte[20_000_001]);
        Assert.Throws<LimitException>(() => Cluster.Client.Submit(huge, progress: null, default));
        Assert.Contains(
            "has no job",
            Tool.Run(["jobs", "result", "0123456789ab", .. Where]).Expect(2).Error,
            StringComparison.Ordinal);
        Assert.StartsWith(
            "healthy: 3 members",
            Tool.Run("node", "--health", "--port", PortOf(0)).Expect(0).Output,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_node_with_another_store_or_a_taken_port_says_so_and_ends()
    {
        var store = Cluster.Folder.PathOf("other.db");
        var stranger = Cluster.Run("node", "--port", "0", "--store", store, "--join", Cluster.Nodes[0].Address);
        var latecomer = Cluster.Run("node", "--port", PortOf(0), "--store", store);
        Assert.Equal((2, 4), (stranger.ExitCode(), latecomer.ExitCode()));
        Assert.Contains("uses another store", stranger.Log, StringComparison.Ordinal);
        Assert.Contains($"cannot listen on {Cluster.Nodes[0].Address}", latecomer.Log, StringComparison.Ordinal);
    }

    private static string WithoutTimes(string output) => Regex.Replace(output, "\"seconds\":{[^}]*}", "");

    private string LatestJob() => Cluster.Client.List(1, default) is [var latest] ? latest.Job : null;

    private string PortOf(int node) => Cluster.Nodes[node].Address.Split(':')[1];

    private string[] EndlessModel()
    {
        var file = Cluster.Folder.PathOf("roomy.json");
        Aml.Save(Samples.Roomy, file);
        return ["model", file, "--rounds", "2000000000", .. Where];
    }

    public sealed class ThreeNodes : IDisposable
    {
        internal TestCluster Cluster { get; } = new TestCluster(flags: ["--max-job-bytes", "20000000"]).Start(3);

        public void Dispose() => Cluster.Dispose();
    }
}
