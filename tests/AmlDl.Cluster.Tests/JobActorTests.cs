using System.Collections.Concurrent;
using Akka.Actor;
using AmlDl.Cluster.Jobs;

namespace AmlDl.Cluster.Tests;

public sealed class JobActorTests : ActorTest
{
    private static readonly Submit Request = new() { Request = new JobRequest { Title = "check" } };
    private static readonly Submit Large = new() { Request = new JobRequest { UploadedBytes = 40 << 20 } };

    private readonly ConcurrentQueue<Run> runs = [];
    private readonly RoughCluster cluster;

    public JobActorTests()
    {
        cluster = new RoughCluster(Sys);
    }

    [Fact]
    public void A_repeated_submission_starts_one_run_and_a_late_one_gets_the_result()
    {
        var job = Start();
        job.Tell(Request, ActorRefs.NoSender);
        Assert.NotNull(Ask(job, Request).Accepted);
        var run = NextRun();
        Assert.Equal(1, Ask(job, Request).Starts);
        Finish(job, run);

        var status = Ask(job, new Submit { Request = new JobRequest { Title = "other" } });
        Assert.Equal(
            (JobState.Done, "check", "result"), (status.State, status.Accepted.Request.Title, status.Ended.ResultPart));
        Assert.Empty(runs);
    }

    [Fact]
    public void A_stop_that_overtakes_the_submission_or_follows_the_end_changes_nothing()
    {
        var job = Start();
        Assert.Equal(JobState.Unknown, Ask(job, new Stop()).State);
        Ask(job, Request);
        var run = NextRun();
        Finish(job, run);
        Assert.Equal(JobState.Done, Ask(job, new Stop()).State);
        Assert.False(run.Control.Stop.IsCancellationRequested);
    }

    [Fact]
    public void A_watcher_is_told_the_progress()
    {
        var job = Start();
        Ask(job, Request);
        NextRun().Control.Report(new WorkProgress("rounds", 2, 9, "5 atoms"));
        var status = Ask(job, new Watch { Waits = true });
        Assert.Equal(("rounds", 2, 9, "5 atoms"), (status.Stage, status.Done, status.Total, status.Detail));
    }

    [Fact]
    public void A_job_that_dies_goes_on_elsewhere_with_its_checkpoints_and_a_stop_that_was_asked_for()
    {
        var job = Start("first");
        Ask(job, Request);
        var first = NextRun();
        first.Control.Record(new Checkpointed { Part = "one", Traffic = new Traffic { Bytes = 7 } });
        Ask(job, new Stop());
        Ask(job, new Stop());
        Kill(job);
        Eventually.Sees(() => first.Control.Abort.IsCancellationRequested, isAborted => isAborted);

        var moved = Start("second");
        var second = NextRun();
        Assert.Equal("one", Assert.Single(second.Control.History.Checkpoints).Part);
        Assert.True(second.Control.Stop.IsCancellationRequested);

        // The old run may end after all, and nobody listens.
        first.Ending.SetResult(new Ended { State = JobState.Failed });
        var status = Ask(moved, new Watch());
        Assert.Equal(
            (JobState.Running, "second", 2, 7), (status.State, status.Node, status.Starts, status.Traffic.Bytes));
    }

    [Fact]
    public void A_job_that_is_handed_over_stores_its_last_checkpoint_first()
    {
        var job = Start();
        Ask(job, Request);
        var run = NextRun();
        run.Control.Abort.Register(() =>
        {
            run.Control.Record(new Checkpointed { Part = "last" });
            run.Ending.SetCanceled();
        });
        Watch(job);
        job.Tell(new JobActor.HandOver());
        ExpectTerminated(job);

        Start();
        Assert.Equal("last", Assert.Single(NextRun().Control.History.Checkpoints).Part);
    }

    [Fact]
    public void A_finished_job_is_not_run_again_and_only_such_a_job_can_be_forgotten()
    {
        var job = Start();
        Ask(job, Request);
        var run = NextRun();
        Assert.Equal(JobState.Running, Ask(job, new Forget()).State);
        Finish(job, run);
        Kill(job);

        job = Start();
        Assert.Equal(JobState.Done, Ask(job, new Watch()).State);
        Assert.Equal(JobState.Unknown, Ask(job, new Forget()).State);
        Assert.Equal(JobState.Unknown, Ask(job, new Forget()).State);
        Kill(job);
        Assert.Equal(JobState.Unknown, Ask(Start(), new Watch()).State);
        Assert.Empty(runs);
    }

    [Fact]
    public void A_job_that_never_gets_further_fails_in_the_end()
    {
        for (var start = 1; start <= JobActor.MostFruitlessStarts; start++)
        {
            var job = Start();
            Ask(job, Request);
            Assert.Equal(start, NextRun().Control.History.Starts);
            Kill(job);
        }

        Assert.Contains("never got further", Ask(Start(), new Watch()).Ended.Failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_snapshot_deletes_the_events_and_parts_that_it_replaces_and_the_end_deletes_the_rest()
    {
        var job = Start();
        Ask(job, Request);
        var run = NextRun();
        Checkpointed[] checkpoints =
        [
            new() { Part = "checkpoint-check", LastStep = 1 },
            new() { Part = "checkpoint-old", FirstStep = 2, LastStep = 5, IsSnapshot = true },
            new() { Part = "checkpoint-rounds", FirstStep = 6, LastStep = 8 },
            new() { Part = "checkpoint-new", FirstStep = 2, LastStep = 8, IsSnapshot = true },
            new() { Part = "checkpoint-later", FirstStep = 9, LastStep = 9 },
        ];
        foreach (var checkpoint in checkpoints)
        {
            cluster.Store.Put("job", checkpoint.Part, 0, Piece.Of(new byte[1], count: 1));
            run.Control.Record(checkpoint);
        }

        string[] kept = ["checkpoint-check", "checkpoint-new", "checkpoint-later"];
        Eventually.Sees(Parts, parts => parts.Order().SequenceEqual(kept.Order()));
        Assert.Equal(5, Ask(job, new Stop()).Checkpoints);
        Kill(job);

        job = Start();
        run = NextRun();
        var history = run.Control.History;
        Assert.Equal(kept, history.Checkpoints.Select(checkpoint => checkpoint.Part));
        Assert.Equal((2, 5, "check"), (history.Starts, history.CheckpointCount, history.Accepted.Request.Title));
        Finish(job, run);
        Eventually.Sees(Parts, parts => parts.Count == 0);

        List<string> Parts() => cluster.Store.Database.Query("SELECT part FROM amldl_pieces", row => row.GetString(0));
    }

    [Fact]
    public void Jobs_that_do_not_fit_together_wait_in_order_also_after_a_restart_and_can_be_cancelled_there()
    {
        string[] names = ["first", "small", "second", "cancelled", "small too", "third"];
        var jobs = Array.ConvertAll(names, name => Start(job: name));
        foreach (var (name, job) in names.Zip(jobs))
        {
            Ask(job, name.StartsWith("small", StringComparison.Ordinal) ? Request : Large);
        }

        var first = NextRuns("first", "small")[0];
        var last = Eventually.Sees(() => Ask(jobs[5], new Watch()), status => status.Done == 5);
        Assert.Equal((JobState.Queued, "jobs ahead in the queue"), (last.State, last.Stage));
        Assert.Equal(JobState.Cancelled, Ask(jobs[3], new Stop()).State);
        foreach (var index in (int[])[5, 4, 2])
        {
            Kill(jobs[index]);
            jobs[index] = Start(job: names[index]);
            Assert.Equal(JobState.Queued, Ask(jobs[index], new Watch()).State);
        }

        Assert.Empty(runs);
        Finish(jobs[0], first);
        var second = NextRuns("second", "small too")[0];
        Assert.Equal(JobState.Queued, Ask(jobs[5], new Watch()).State);
        Finish(jobs[2], second);
        NextRuns("third");
    }

    [Fact]
    public void A_job_that_runs_out_of_memory_beside_another_gets_one_more_run_alone()
    {
        var (greedy, other) = (Start(job: "greedy"), Start(job: "other"));
        Ask(greedy, Request);
        Ask(other, Request);
        var both = NextRuns("greedy", "other");
        var failure = new Ended { State = JobState.Failed, Failure = Fault.Of(new InsufficientMemoryException()) };
        Watch(greedy);
        both[0].Ending.SetResult(failure);
        ExpectTerminated(greedy);

        greedy = Start(job: "greedy");
        Eventually.Sees(() => Ask(greedy, new Watch()), status => status.State == JobState.Queued);
        Finish(other, both[1]);
        NextRun().Ending.SetResult(failure);
        Eventually.Sees(() => Ask(greedy, new Watch()), status => status.State == JobState.Failed);
    }

    [Fact]
    public void A_submission_whose_upload_was_given_up_is_not_accepted()
    {
        var job = Start();
        cluster.Store.Jobs.Condemn("job");
        Assert.Equal(JobState.Unknown, Ask(job, Request).State);
        Kill(job);
        Assert.Equal(JobState.Unknown, Ask(Start(), new Watch()).State);
    }

    protected override void AfterAll()
    {
        cluster.Dispose();
        base.AfterAll();
    }

    private IActorRef Start(string node = "here", string job = "job")
    {
        JobRunner runner = control =>
        {
            var run = new Run(control, new TaskCompletionSource<Ended>());
            runs.Enqueue(run);
            return run.Ending.Task;
        };
        cluster.Store.Jobs.Enlist(job, DateTimeOffset.UtcNow);
        var host = new JobHost(node, cluster.Store, new JobQueue(cluster.Store.Jobs, cluster), runner, _ => { });
        return ActorOf(Props.Create(() => new JobActor(job, host)));
    }

    /// <summary>The next runs, which may start in any order and must be those of these jobs.</summary>
    private Run[] NextRuns(params string[] jobs)
    {
        Run[] next = [.. jobs.Select(_ => NextRun()).OrderBy(run => run.Control.History.Job, StringComparer.Ordinal)];
        Assert.Equal(jobs, next.Select(run => run.Control.History.Job));
        return next;
    }

    private Run NextRun() => Eventually.Sees(() => runs.TryDequeue(out var run) ? run : null, run => run is not null);

    private JobStatus Ask(IActorRef job, object command)
    {
        job.Tell(command, TestActor);
        return ExpectMsg<JobStatus>();
    }

    private void Finish(IActorRef job, Run run)
    {
        run.Ending.SetResult(new Ended { State = JobState.Done, ResultPart = "result" });
        Eventually.Sees(() => Ask(job, new Watch { Waits = true }), status => status.State == JobState.Done);
    }

    private void Kill(IActorRef job)
    {
        Watch(job);
        Sys.Stop(job);
        ExpectTerminated(job);
    }

    private sealed record Run(JobControl Control, TaskCompletionSource<Ended> Ending);
}
