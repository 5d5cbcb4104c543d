namespace AmlDl.Cluster.Tests.Processes;

/// <summary>
/// Fixtures/store-1.db is a store of format 1 whose node was killed. It is never made again: every later release must
/// open it as it is.
/// </summary>
public sealed class OldStoreTests
{
    [Fact]
    public void A_store_of_format_1_gives_its_results_and_goes_on_with_its_unfinished_job()
    {
        using var cluster = new TestCluster(flags: ["--keep-jobs", "1e9"]);
        File.Copy(Repository.PathOf("tests", "AmlDl.Cluster.Tests", "Fixtures", "store-1.db"), cluster.Store);
        cluster.Start(1);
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
