using System.Net;
using System.Text.RegularExpressions;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>A node that is left running: its memory, its store and what it tells of both.</summary>
[Trait(Length.Name, Length.Long)]
public sealed class OperationTests
{
    private const string CheckpointParts = "SELECT COUNT(*) FROM amldl_pieces WHERE part LIKE 'checkpoint%'";

    [Fact]
    public void The_store_follows_the_size_of_a_model_and_a_small_node_recovers_it()
    {
        using var cluster = SmallNode();
        var user = new Operator(cluster);
        var job = user.StartModel(Operator.Small);

        // Without snapshots, each checkpoint would keep its part and its event.
        user.AwaitCheckpoints(job, 6);
        Eventually.Sees(() => user.Count("SELECT COUNT(*) FROM journal"), events => events <= 3);
        Eventually.Sees(() => user.Count(CheckpointParts), parts => parts is >= 1 and <= 3);

        Restart(cluster).Await(@"start 2, from \d+ checkpoint");
        user.AwaitCheckpoints(job, 1);
        user.CancelAndCompare(job);
        Eventually.Sees(() => user.Count(CheckpointParts), parts => parts == 0);
    }

    [Fact]
    public void Jobs_that_do_not_fit_together_wait_in_order_also_through_a_restart()
    {
        using var cluster = SmallNode();
        var user = new Operator(cluster);
        var file = cluster.Folder.PathOf("large.json");
        Aml.Save(Samples.Embedding(new Random(1), 40_000, 250_000, 100), file);
        var first = user.StartModel(Operator.Small);
        string[] check = ["check", file];
        var jobs = Enumerable.Range(0, 4).Select(_ => user.Run([.. check, "--detach"]).Expect(0).Lines[0]).ToList();
        Assert.All(jobs, job => Assert.Equal("queued", user.StateOf(job)));

        var node = Restart(cluster);
        user.AwaitCheckpoints(first, 1);
        Assert.All(jobs, job => Assert.Equal("queued", user.StateOf(job)));
        user.CancelAndCompare(first);

        var local = Tool.Run(check).Expect(1).Output;
        Assert.All(jobs, job => Assert.Equal(local, user.Run("jobs", "result", job).Expect(1).Output));
        node.Await($"job-ended.*{jobs[^1]}");
        var starts = Regex.Matches(node.Log, "job-started.*\"(\\w+)\"");
        Assert.Equal([first, .. jobs], starts.Select(match => match.Groups[1].Value));
    }

    [Fact]
    public void A_store_that_takes_no_more_data_shows_in_health_log_and_metrics() => RefuseWrites(
        store: null,
        "CREATE TRIGGER refusal BEFORE INSERT ON amldl_pieces BEGIN SELECT RAISE(FAIL, 'the disk is full'); END",
        "DROP TRIGGER refusal",
        "the disk is full");

    [PostgresFact]
    public void A_read_only_PostgreSQL_shows_in_health_log_and_metrics() => RefuseWrites(
        Postgres.NewStore(),
        "ALTER SYSTEM SET default_transaction_read_only = on",
        "ALTER SYSTEM RESET default_transaction_read_only",
        "read-only");

    [Fact]
    public void An_expired_job_leaves_nothing_and_a_node_without_its_journal_ends() => ExpireAndStall(store: null);

    [PostgresFact]
    public void An_expired_job_leaves_nothing_in_PostgreSQL_and_a_node_without_its_journal_ends() =>
        ExpireAndStall(Postgres.NewStore());

    [PostgresFact]
    public async Task A_bad_file_of_passwords_for_PostgreSQL_is_named_with_its_line_and_not_quoted()
    {
        using var folder = new ScratchFolder();
        var start = Tool.StartInfo("node", "--port", "0", "--store", Regex.Replace(Postgres.Store, ";Password=.*", ""));
        start.Environment.Remove("PGPASSWORD");
        foreach (var line in (string[])["hunter2", "*:port:*:*:hunter2", "*:99999999999:*:*:hunter2"])
        {
            start.Environment["PGPASSFILE"] = folder.Write("pgpass", $"# passwords\n\n{line}\n");
            var error = (await Tool.RunProcessAsync(start)).Expect(2).Error;
            Assert.Contains("pgpass:3:1: error: found a line that is no entry", error, StringComparison.Ordinal);
            Assert.DoesNotContain("hunter2", error, StringComparison.Ordinal);
        }

        start.Environment["PGPASSFILE"] = folder.PathOf("absent");
        Assert.Contains("absent", (await Tool.RunProcessAsync(start)).Expect(2).Error, StringComparison.Ordinal);
    }

    private static TestCluster SmallNode() => new TestCluster { HeapBytes = 96 << 20 }.Start(1);

    private static Child Restart(TestCluster cluster)
    {
        var port = cluster.Nodes[0].Address.Split(':')[1];
        cluster.Nodes[0].Kill();
        cluster.Nodes.Clear();
        cluster.AddNode("--port", port);
        cluster.AwaitMembers();
        return cluster.Nodes[0];
    }

    private static void RefuseWrites(string store, string refusal, string cure, string reason)
    {
        using var cluster = new TestCluster(store, flags: ["--http", "0"]).Start(1);
        var (user, node) = (new Operator(cluster), cluster.Nodes[0]);
        string[] health = ["node", "--health", "--port", node.Address.Split(':')[1]];
        var job = user.StartModel(Operator.Queens);
        user.AwaitCheckpoints(job, 1);
        Assert.Equal(HttpStatusCode.OK, Operator.Get(node, "/readyz").Status);
        Assert.Equal(1, Operator.Metric(node, "amldl_jobs{state=\"running\"}"));
        Assert.True(Operator.Metric(node, "amldl_work_pieces_total") > 0);
        Assert.True(Operator.Metric(node, "amldl_store_bytes_total{outcome=\"written\"}") > 0);

        try
        {
            Change(refusal);
            node.Await($"checkpoint-failed.*{reason}.*{job}");
            node.Await($"store-failed.*{reason}");
            Assert.Contains(reason, Tool.Run(health).Expect(4).Error, StringComparison.Ordinal);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, Operator.Get(node, "/readyz").Status);
            Assert.Equal((HttpStatusCode.OK, "alive\n"), Operator.Get(node, "/healthz"));
            Assert.Equal(0, Operator.Metric(node, "amldl_store_up"));
            Assert.True(Operator.Metric(node, "amldl_faults_total{event=\"checkpoint-failed\"}") > 0);
            var age = $"amldl_checkpoint_age_seconds{{id=\"{job}\"}}";
            Eventually.Sees(() => Operator.Metric(node, age), seconds => seconds > 2);
        }
        finally
        {
            Change(cure);
        }

        user.AwaitCheckpoints(job, 1);
        Tool.Run(health).Expect(0);
        Assert.Equal(1, Operator.Metric(node, "amldl_ready"));
        user.CancelAndCompare(job);

        void Change(string sql)
        {
            user.Execute(sql);
            user.Execute(store is null ? "SELECT 1" : "SELECT pg_reload_conf()");
        }
    }

    private static void ExpireAndStall(string store)
    {
        using var cluster = new TestCluster(store, flags: ["--keep-jobs", "3", "--max-stall", "8"]).Start(1);
        var user = new Operator(cluster);
        var job = user.StartModel(Operator.Small);
        user.AwaitCheckpoints(job, 2);
        user.Run("jobs", "cancel", job).Expect(0);
        user.Run("check", Operator.Small).Expect(0);
        foreach (var table in (string[])["amldl_jobs", "amldl_pieces", "journal", "tags"])
        {
            Eventually.Sees(() => user.Count($"SELECT COUNT(*) FROM {table}"), rows => rows == 0);
        }

        user.Execute("DROP TABLE journal");
        Assert.Equal(4, cluster.Nodes[0].ExitCode());
        cluster.Nodes[0].Await("\"stopped\",\"message\":\"this node cannot serve: its journal has not answered");
    }
}
