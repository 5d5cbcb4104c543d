using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>
/// Each test sees its jobs at work before the fault and after it, and then compares them with local runs.
/// </summary>
[Trait(Length.Name, Length.Long)]
public sealed class FailureTests
{
    [Fact]
    public void A_client_that_is_killed_during_its_upload_leaves_no_job_and_nothing_in_the_store()
    {
        using var cluster = new TestCluster().Start(1);
        var endless = cluster.Folder.Write(
            "endless.aml",
            "CV('v', 9)\nfor i in range(200000):\n    INC(F('v', 0), F('v', 1))\nwhile True:\n    pass\n");
        var client = cluster.Run(
            "check", endless, "--max-steps", $"{long.MaxValue}", "--cluster", cluster.Nodes[0].Address);
        using var store = Storage.Store.Open(cluster.Store);
        Eventually.Sees(() => Count("amldl_pieces WHERE part = 'theory-0'"), pieces => pieces > 0);
        client.Kill();

        Assert.Empty(cluster.Client.List(9, default));
        Thread.Sleep(Jobs.Keeper.LeaseTime);
        Eventually.Sees(() => Count("amldl_pieces") + Count("amldl_jobs"), rows => rows == 0);

        long Count(string rows) => store.Database.Query($"SELECT COUNT(*) FROM {rows}", row => row.GetInt64(0))[0];
    }

    [Fact]
    public void Jobs_survive_the_death_of_a_worker()
    {
        using var cluster = new TestCluster().Start(3);
        var victim = cluster.Nodes[2];
        var model = cluster.SubmitEndlessModel();
        var before = cluster.Await(model, status => status.Traffic.Calls.GetValueOrDefault(victim.Address) > 3);

        // Each link of this chain is a round between theory shards, of which the victim has two.
        var chain = Samples.Chain(3000);
        var check = cluster.SubmitToOldest(Submission.Scattered(chain, 6, 0));
        cluster.Await(check, status => status.Traffic.Positives.ContainsKey(victim.Address));
        victim.Kill();
        Assert.Equal(JobState.Running, cluster.Client.Status(check, default).State);

        cluster.Nodes[0].Await($"\"member-removed\",\"message\":\"{victim.Address}\"");
        var after = cluster.AwaitMoreRounds(model);
        Assert.Equal((before.Node, 1), (after.Node, after.Starts));
        cluster.StopAndCompare(model, after.Done);

        var ended = cluster.Client.Wait(check, progress: null, default);
        Assert.True(ended.Traffic.Repeats > 0);
        Same.AsLocalCheck(chain, 0, cluster.Client.ResultOf(ended, default).Check.ToResult());
    }

    [Fact]
    public void Jobs_survive_the_death_of_the_node_that_holds_them_and_the_shard_coordinator()
    {
        using var cluster = new TestCluster().Start(3);
        string[] jobs = [cluster.SubmitEndlessModel(), cluster.SubmitEndlessLearning()];
        var oldest = cluster.Nodes[0];
        foreach (var job in jobs)
        {
            Assert.Equal(oldest.Address, cluster.Await(job, status => status.Checkpoints > 1 && status.Done > 1).Node);
        }

        // The coordinator is a singleton, which Akka runs on the oldest member.
        Assert.Equal(oldest.Address, cluster.Client.Examine(default).Members[0]);
        oldest.Kill();

        foreach (var job in jobs)
        {
            var after = cluster.AwaitSecondStart(job);
            Assert.NotEqual(oldest.Address, after.Node);
            cluster.StopAndCompare(job, after.Done);
        }
    }

    [UnixFact]
    public void A_node_that_joins_takes_work_and_one_that_is_told_to_end_hands_its_job_over()
    {
        using var cluster = new TestCluster().Start(2);
        var job = cluster.SubmitEndlessModel();
        var oldest = cluster.Nodes[0];
        Assert.Equal(oldest.Address, cluster.AwaitMoreRounds(job).Node);

        var newcomer = cluster.AddNode("--join", cluster.Nodes[1].Address).Address;
        var before = cluster.Await(job, status => status.Traffic.Calls.GetValueOrDefault(newcomer) > 3);

        oldest.Signal("TERM");
        Assert.Equal(0, oldest.ExitCode());
        Assert.NotEqual(oldest.Address, cluster.Await(job, status => status.Starts == 2).Node);
        oldest.Await("\"left\"");
        cluster.StopAndCompare(job, before.Done);
    }

    [Fact]
    public void Jobs_survive_the_death_of_all_nodes() => KillAllAndRestart(store: null);

    [PostgresFact]
    public void Jobs_survive_the_death_of_all_nodes_on_PostgreSQL() => KillAllAndRestart(Postgres.Store);

    [Fact]
    public void While_the_store_is_locked_new_jobs_fail_clearly_and_accepted_ones_wait()
    {
        using var cluster = new TestCluster().Start(1);
        using var intruder = new SqliteConnection($"Data Source={cluster.Store};Pooling=False");
        intruder.Open();
        SqliteTransaction writing = null;
        LoseTheStore(cluster, () => writing = intruder.BeginTransaction(), () => writing.Rollback());
    }

    [PostgresFact]
    public void While_PostgreSQL_is_down_new_jobs_fail_clearly_and_accepted_ones_wait()
    {
        using var cluster = new TestCluster(Postgres.Store).Start(1);
        LoseTheStore(cluster, () => Postgres.Control("stop"), () => Postgres.Control("start"));
    }

    private static void KillAllAndRestart(string store)
    {
        using var cluster = new TestCluster(store).Start(3);
        var chain = Samples.Chain(5);
        var finished = cluster.SubmitToOldest(Submission.Of("check", chain, 2, 1, null));
        cluster.Await(finished, status => status.State == JobState.Done);
        string[] jobs = [cluster.SubmitEndlessModel(), cluster.SubmitEndlessLearning()];
        Array.ForEach(jobs, job => cluster.Await(job, status => status.Checkpoints > 1 && status.Done > 1));

        string[] addresses = [.. cluster.Nodes.Select(node => node.Address)];
        cluster.Nodes.ForEach(node => node.Kill());
        cluster.Nodes.Clear();
        foreach (var address in addresses)
        {
            cluster.AddNode("--port", address.Split(':')[1], "--join", string.Join(',', addresses));
        }

        // No client asks before the jobs have woken by themselves.
        cluster.AwaitMembers();
        foreach (var job in jobs)
        {
            Eventually.Sees(
                () => cluster.Logs, logs => Regex.IsMatch(logs, $"start 2, from [1-9][0-9]* checkpoint.*{job}"));
            cluster.StopAndCompare(job, cluster.AwaitSecondStart(job).Done);
        }

        Same.AsLocalCheck(chain, 1, cluster.Client.Follow(finished, progress: null, default).Check.ToResult());
    }

    private static void LoseTheStore(TestCluster cluster, Action lose, Action restore)
    {
        var job = cluster.SubmitEndlessLearning();
        cluster.Await(job, status => status.Checkpoints > 0);
        using var impatient = cluster.Connect(patience: TimeSpan.Zero);

        lose();
        try
        {
            var chain = Samples.Chain(2);
            var refused = Submission.Of("check", chain, null, 0, null);
            Eventually.Sees(
                () => Assert.Throws<UnavailableException>(() => impatient.Submit(refused, progress: null, default)),
                failure => Regex.IsMatch(failure.Message, "the store .* cannot be used"));
        }
        finally
        {
            restore();
        }

        cluster.StopAndCompare(job, cluster.AwaitMoreRounds(job).Done);
    }
}
