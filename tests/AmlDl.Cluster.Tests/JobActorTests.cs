using System.Collections.Concurrent;
using Akka.Actor;
using AmlDl.Cluster.Jobs;

namespace AmlDl.Cluster.Tests;

public sealed class JobActorTests : ActorTest
{
    private static readonly Submit Request = new() { Request = new JobRequest { Title = "check" } };

    private readonly ConcurrentQueue<Run> runs = [];

    [Fact]
    public void A_repeated_submission_starts_one_run_and_a_late_one_gets_the_result()
    {
        var job = Start();
        Assert.Equal(JobState.Running, Ask(job, Request).State);
        Assert.Equal(1, Ask(job, Request).Starts);
        Finish(job, NextRun());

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
        Assert.Equal(JobState.Running, Ask(job, new Forget()).State);
        Finish(job, NextRun());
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
            Assert.Equal(start, Ask(job, Request).Starts);
            Kill(job);
        }

        Assert.Contains("never got further", Ask(Start(), new Watch()).Ended.Failure.Message, StringComparison.Ordinal);
    }

    private IActorRef Start(string node = "here")
    {
        JobRunner runner = control =>
        {
            var run = new Run(control, new TaskCompletionSource<Ended>());
            runs.Enqueue(run);
            return run.Ending.Task;
        };
        return ActorOf(Props.Create(() => new JobActor("job", node, runner)));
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
