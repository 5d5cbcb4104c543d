using System.Collections.Concurrent;
using System.Text;
using AmlDl.Cluster.Client;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Shards;
using AmlDl.Core.Files;
using AmlDl.Learning;

namespace AmlDl.Cluster.Tests;

/// <summary>Whole jobs on a <see cref="RoughCluster"/>, against the local engine.</summary>
public sealed class JobRunTests : ActorTest
{
    private static readonly ModelOptions Endless = new() { Rounds = int.MaxValue, Seed = 3 };

    [Fact]
    public void Conflicts_and_proofs_are_the_local_ones_under_every_plan()
    {
        using var cluster = new RoughCluster(Sys, faultRate: 0.01, killRate: 0.003);
        var proved = 0;
        Seeded.ForAll(24, random =>
        {
            var constants = random.Next(1, 200);
            var embedding = Samples.Embedding(
                random, constants, random.Next(2 * constants), random.GetItems([0, 30, 30, 2500], 1)[0]);
            var partitions = random.Next(1, 6);
            var explain = random.Next(40);
            var job = random.Next(2) == 0
                ? Submission.Of("check", embedding, partitions, explain, null)
                : Submission.Scattered(embedding, partitions, explain);
            var result = cluster.ResultAsync(job).Result.Check.ToResult();
            Same.AsLocalCheck(embedding, explain, result);
            proved += result.Conflicts.Count(conflict => conflict.Because?.Count > 1);
        });
        Assert.True(proved > 30, $"Only {proved} proofs had several steps.");
    }

    [Fact]
    public async Task A_theory_shard_that_dies_in_the_middle_of_a_block_costs_only_that_block()
    {
        using var cluster = new RoughCluster(Sys, faultRate: 0) { Doomed = (EntityKind.Theory, Number: 1, Frame: 9) };
        var chain = Samples.Chain(60);
        var job = Submission.Scattered(chain, 3, explain: 1);
        var ended = await cluster.RunAsync(cluster.Accept(job));
        Same.AsLocalCheck(chain, 1, cluster.ResultOf(job.Job, ended).Check.ToResult());
        Assert.Null(cluster.Doomed);
        Assert.True(ended.Traffic.Repeats > 0);
    }

    [Fact]
    public void Lots_give_the_local_conflicts_and_proofs()
    {
        using var cluster = new RoughCluster(Sys, faultRate: 0.01);
        Seeded.ForAll(6, random =>
        {
            var embedding = Samples.Islands(random, negatives: 400);
            var job = Submission.Of("run", embedding, random.Next(2, 9), explain: 70, new ModelOptions());
            Assert.Equal(Layout.Types.Plan.Lots, job.Layout.Plan);
            var result = cluster.ResultAsync(job).Result;
            Same.AsLocalCheck(embedding, 70, result.Check.ToResult());
            Assert.Null(result.Model);
        });
    }

    [Theory]
    [InlineData(2, 1L << 30)]
    [InlineData(null, 1L << 30)]
    [InlineData(2, 1)]
    public async Task Lots_give_the_local_model_even_if_a_node_holds_one_at_a_time(int? rounds, long memory)
    {
        using var cluster = new RoughCluster(Sys) { NodeCount = 2, NodeMemory = memory };
        var embedding = Samples.WithoutConflicts(Samples.Islands(new Random(4), negatives: 3000));
        var other = Samples.WithoutConflicts(Samples.Embedding(new Random(3), 200, 100, 200, stretch: 16));
        foreach (var from in (Model[])[null, Engine.Local.BuildModel(other).Model])
        {
            var options = new ModelOptions { Rounds = rounds, Seed = 7, From = from };
            var job = Submission.Of("model", embedding, 5, 0, options);
            Assert.Equal(5, job.Layout.Sizes.Count);
            Same.AsLocalModel(embedding, options, (await cluster.ResultAsync(job)).Model.ToResult(embedding));
        }
    }

    [Theory]
    [InlineData(ModelMethod.Grow, 3, 3000, 1)]
    [InlineData(ModelMethod.Grow, null, 3000, 1)]
    [InlineData(ModelMethod.Grow, null, 0, 3)]
    [InlineData(ModelMethod.Sparse, 3, 300, 2)]
    [InlineData(ModelMethod.Full, null, 100, 1)]
    public async Task A_model_is_the_local_one_with_and_without_one_to_continue_from(
        ModelMethod method, int? rounds, int negatives, int partitions)
    {
        using var cluster = new RoughCluster(Sys);
        var embedding = Samples.WithoutConflicts(Samples.Embedding(new Random(2), 240, 200, negatives, stretch: 16));
        var other = Samples.WithoutConflicts(Samples.Embedding(new Random(3), 200, 100, 200, stretch: 16));
        foreach (var from in (Model[])[null, Engine.Local.BuildModel(other).Model])
        {
            var options = new ModelOptions { Method = method, Rounds = rounds, Seed = 7, From = from };
            var job = Submission.Of("model", embedding, partitions, 0, options);
            Same.AsLocalModel(embedding, options, (await cluster.ResultAsync(job)).Model.ToResult(embedding));
        }
    }

    [Fact]
    public async Task A_classifier_is_the_local_one()
    {
        using var cluster = new RoughCluster(Sys);
        var (table, options) = (Samples.Table(300), new LearnOptions { Rounds = 3, Seed = 5 });
        var result = await cluster.ResultAsync(Submission.Of(PreparedRows.Of(table, options, default), time: null));
        Same.AsLocalClassifier(table, options, result.Learn.ToResult([]));
    }

    [Fact]
    public async Task A_classifier_from_parts_is_the_local_one()
    {
        using var cluster = new RoughCluster(Sys);
        using var local = new LocalParts(null, threads: 1);
        var job = new Submission(new JobRequest());
        var packer = new RowsPacker(job);
        var file = new InputFile("rows.csv", new MemoryStream(Encoding.UTF8.GetBytes(Samples.Csv(10_000))));
        var header = PartDealer.Deal(
            file, new() { Target = "class" }, 5, (Action<int, byte[]>)packer.Add + local.Add, null, default);
        var options = new LearnOptions { Rounds = 2, Seed = 5 };

        var result = await cluster.ResultAsync(job with { Request = packer.Finish(header, options, shownAtoms: 3) });
        var expected = new PartTraining(header, (request, stop) => local.Ask(header, request, null, stop), null)
            .Learn(PartTraining.Plan(header, options), atOnce: 1, default);
        Assert.Equal(expected.Classifier.ToBytes(), result.Learn.Classifier);
        Assert.Equal(5, result.Learn.Fits.Count);
    }

    [Fact]
    public async Task A_job_that_runs_out_of_time_is_done_with_what_it_has()
    {
        using var cluster = new RoughCluster(Sys, faultRate: 0);
        var job = ModelJob(Samples.Roomy, new ModelOptions { Time = TimeSpan.FromSeconds(0.3) });
        var ended = await cluster.RunAsync(cluster.Accept(job));
        var outcome = cluster.ResultOf(job.Job, ended).Model;
        Assert.Equal((JobState.Done, Ending.Time), (ended.State, outcome.Ending));
        Assert.True(outcome.Seconds >= 0.25);
    }

    [Theory]
    [InlineData(ModelMethod.Grow)]
    [InlineData(ModelMethod.Sparse)]
    public async Task A_job_that_is_stopped_as_it_moves_still_has_all_its_rounds(ModelMethod method)
    {
        using var cluster = new RoughCluster(Sys);
        var options = Endless with { Method = method };
        var history = await AbortAfterAsync(cluster, cluster.Accept(ModelJob(Samples.Roomy, options)), rounds: 2);
        cluster.NodeCount = 2;
        history = await AbortAfterAsync(cluster, history, rounds: 5);

        var (ended, calls) = await StopAtOnceAsync(cluster, history);
        var result = cluster.ResultOf(history.Job, ended).Model.ToResult(Samples.Roomy);
        Assert.Equal((JobState.Cancelled, StopReason.Interrupted, 0), (ended.State, result.Stopped, calls));
        Assert.True(result.Rounds >= 5);
        Same.AsLocalModelSoFar(Samples.Roomy, options, result);
    }

    [Fact]
    public async Task Learning_goes_on_from_its_checkpoints()
    {
        using var cluster = new RoughCluster(Sys);
        var (table, options) = (Samples.Table(300), new LearnOptions { Rounds = int.MaxValue });
        var history = cluster.Accept(Submission.Of(PreparedRows.Of(table, options, default), time: null));
        history = await AbortAfterAsync(cluster, await AbortAfterAsync(cluster, history, rounds: 1), rounds: 3);

        var (ended, calls) = await StopAtOnceAsync(cluster, history);
        var result = cluster.ResultOf(history.Job, ended).Learn.ToResult([]);
        Assert.Equal(0, calls);
        Assert.True(result.Classifier.Record.Rounds >= 3);
        Same.AsLocalClassifier(table, options with { Rounds = result.Classifier.Record.Rounds }, result);
    }

    [Fact]
    public async Task Checkpoints_of_another_release_are_not_used()
    {
        using var cluster = new RoughCluster(Sys);
        var options = new ModelOptions { Rounds = 2 };
        var history = cluster.Accept(ModelJob(Samples.Roomy, options)).After(
            new Checkpointed { Part = "absent", Release = "0.0.1" });
        Same.AsLocalModel(
            Samples.Roomy,
            options,
            cluster.ResultOf(history.Job, await cluster.RunAsync(history)).Model.ToResult(Samples.Roomy));
    }

    [Fact]
    public async Task A_damaged_part_fails_its_job_with_the_cause_and_no_other()
    {
        using var cluster = new RoughCluster(Sys);
        var chain = Samples.Chain(9);
        var (damaged, sound) = (CheckJob(), CheckJob());
        var history = cluster.Accept(damaged);
        cluster.Store.Database.Execute("UPDATE amldl_pieces SET data = x'00' WHERE part = 'theory-0'");

        var ended = await cluster.RunAsync(history);
        Assert.Equal(JobState.Failed, ended.State);
        Assert.Equal(
            $"piece 0 of part 'theory-0' of job {damaged.Job} is damaged: its checksum does not match its content",
            ended.Failure.Message);
        Same.AsLocalCheck(chain, 1, (await cluster.ResultAsync(sound)).Check.ToResult());

        Submission CheckJob() => Submission.Of("check", chain, 2, 1, null);
    }

    [Fact]
    public async Task A_limit_of_full_crossing_fails_the_job_as_a_limit()
    {
        using var cluster = new RoughCluster(Sys);
        var options = new ModelOptions { Method = ModelMethod.Full, Limits = new Limits { MaxAtoms = 5 } };
        var ended = await cluster.RunAsync(cluster.Accept(ModelJob(Samples.Roomy, options)));
        Assert.Contains(
            "--max-atoms",
            Assert.IsType<LimitException>(ended.Failure.ToException()).Message,
            StringComparison.Ordinal);
    }

    private static Submission ModelJob(Embedding embedding, ModelOptions options) =>
        Submission.Of("model", embedding, null, 0, options);

    private static async Task<JobHistory> AbortAfterAsync(RoughCluster cluster, JobHistory history, int rounds)
    {
        using var abort = new CancellationTokenSource();
        var checkpoints = new ConcurrentQueue<Checkpointed>();
        var control = new JobControl(history, checkpoints.Enqueue, default, abort.Token);
        var running = cluster.RunAsync(control);
        Eventually.Sees(() => control.Progress, progress => progress.Stage == "rounds" && progress.Done >= rounds);
        await abort.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        return checkpoints.Aggregate(history, (before, checkpoint) => before.After(checkpoint));
    }

    /// <summary>Starts a job that is already told to stop, and counts the calls that it makes.</summary>
    private static async Task<(Ended Ended, long Calls)> StopAtOnceAsync(RoughCluster cluster, JobHistory history)
    {
        var ended = await cluster.RunAsync(
            new JobControl(history, _ => { }, new CancellationToken(canceled: true), default));
        return (ended, ended.Traffic.Calls.Values.Sum() - history.Traffic.Calls.Values.Sum());
    }
}
