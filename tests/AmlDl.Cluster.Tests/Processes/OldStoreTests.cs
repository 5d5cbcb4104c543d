using AmlDl.Cli.Tests.Releases;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>
/// Fixtures/store-1.db is a store of format 1 whose node was killed, and store-1.sql is the dump of one in PostgreSQL.
/// They are never made again: every later release must open them as they are.
/// </summary>
public sealed class OldStoreTests
{
    public static TheoryData<string> Versions => RecordedRun.Versions;

    [Theory]
    [MemberData(nameof(Versions))]
    public void The_store_of_a_release_gives_the_results_that_the_release_gave(string version)
    {
        using var cluster = new TestCluster(flags: ["--keep-jobs", "1e9"]);
        File.Copy(Path.Combine(RecordedRun.Folder, version, "stored", "store.db"), cluster.Store);
        var address = cluster.Start(1).Nodes[0].Address;
        var runs = Array.FindAll(RecordedRun.Of(version), run => run.NeedsNode);
        string[] Where(RecordedRun run) =>
            run.Arguments[0] == "node" ? ["--port", address.Split(':')[1]] : ["--cluster", address];

        var departures = runs.SelectMany(run => run.Replay(version, cluster.Folder, Where(run))).ToList();

        Assert.NotEmpty(runs);
        Assert.True(departures.Count == 0, string.Join('\n', departures));
    }

    [Fact]
    public void A_store_of_format_1_gives_its_results_and_goes_on_with_its_unfinished_job()
    {
        using var cluster = new TestCluster(flags: ["--keep-jobs", "1e9"]);
        File.Copy(Repository.PathOf("tests", "AmlDl.Cluster.Tests", "Fixtures", "store-1.db"), cluster.Store);
        GoesOn(cluster.Start(1));
    }

    [PostgresFact]
    public void A_store_of_format_1_in_PostgreSQL_does_so_too_when_two_nodes_migrate_it_at_once()
    {
        using var cluster = new TestCluster(Postgres.NewStore(), flags: ["--keep-jobs", "1e9"]);
        var user = new Operator(cluster);
        const string EventsOfDeletedJobs =
            "SELECT COUNT(*) FROM journal WHERE persistence_id NOT IN (SELECT 'job-' || job FROM amldl_jobs)";
        user.Execute(File.ReadAllText(Repository.PathOf("tests", "AmlDl.Cluster.Tests", "Fixtures", "store-1.sql")));
        Assert.Equal(1, user.Count(EventsOfDeletedJobs));

        cluster.AddNode();
        cluster.AddNode();
        cluster.AwaitMembers();
        GoesOn(cluster);
        Assert.Equal(0, user.Count(EventsOfDeletedJobs));
    }

    private static void GoesOn(TestCluster cluster)
    {
        var jobs = cluster.Client.List(9, default).ToDictionary(job => job.Accepted.Request.Title, job => job.Job);
        Outcome ResultOf(string command) =>
            Tool.Run("jobs", "result", jobs[command], "--cluster", cluster.Nodes[0].Address);

        var proof = ResultOf("check").Expect(1).Output;
        Assert.Matches(@"3\. level\[2\] <= level\[3\] +programs/inconsistent\.aml:12  k = 2", proof);
        Assert.StartsWith("Does a bat fly? True\n", ResultOf("run").Expect(0).Output, StringComparison.Ordinal);
        Assert.Equal(150, ResultOf("learn").Expect(0).Json.GetProperty("rows").GetInt32());

        cluster.AwaitMoreRounds(jobs["model"]);
        Assert.Equal(2, cluster.Client.Stop(jobs["model"], default).Starts);
        Assert.Contains(
            "over 11 constants, interrupted", ResultOf("model").Expect(130).Output, StringComparison.Ordinal);
    }
}
