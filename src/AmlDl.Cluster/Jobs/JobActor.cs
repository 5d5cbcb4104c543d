using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Persistence;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// A job. It says that it has accepted a request only once that is in the journal, and whenever it wakes with an
/// unfinished one, on whichever node, it runs it from the checkpoints. If the journal fails it stops, and the
/// <see cref="Keeper"/> wakes it again.
/// </summary>
internal sealed class JobActor : ReceivePersistentActor, IWithTimers, IDisposable
{
    /// <summary>A job that takes its node down every time must not do so for ever.</summary>
    public const int MostFruitlessStarts = 10;

    private static readonly TimeSpan WatchHold = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan IdleTime = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource abort = new();
    private readonly List<IActorRef> watchers = [];
    private readonly string node;
    private readonly JobRunner runner;
    private JobHistory history;
    private JobControl? run;

    public JobActor(string job, string node, JobRunner runner)
    {
        this.node = node;
        this.runner = runner;
        history = new JobHistory(job);
        Recover<RecoveryCompleted>(_ => Resume());
        RecoverAny(happening => history = history.After(happening));
        Command<Submit>(Accept);
        Command<Watch>(AddWatcher);
        Command<Stop>(_ => RequestStop());
        Command<Forget>(_ => Erase());
        Command<Checkpointed>(checkpoint => Store(checkpoint, () => { }));
        Command<Ended>(End);
        Command<AnswerWatchers>(_ => Answer());
        Command<HandOver>(_ => Leave());
        Command<Left>(_ => Context.Stop(Self));
        Command<ReceiveTimeout>(_ => RestIfIdle());
        Command<DeleteMessagesSuccess>(_ => Erased());
        Command<DeleteMessagesFailure>(_ => Answer());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public override string PersistenceId => $"job-{history.Job}";

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    /// <summary>Akka calls this when the actor has stopped, for whatever reason.</summary>
    public void Dispose()
    {
        abort.Cancel();
        abort.Dispose();
        stop.Dispose();
    }

    private void Resume()
    {
        Context.SetReceiveTimeout(IdleTime);
        if (history.State != JobState.Running)
        {
            return;
        }

        if (history.FruitlessStarts < MostFruitlessStarts)
        {
            Store(new Started { Node = node }, Run);
            return;
        }

        var message =
            $"the job was started {MostFruitlessStarts} times and never got further; do its nodes run out of memory?";
        var fault = new Fault { Message = message };
        End(new Ended { State = JobState.Failed, Failure = fault, Traffic = history.Traffic });
    }

    private void Accept(Submit submit)
    {
        if (history.State != JobState.Unknown)
        {
            Sender.Tell(Status());
            return;
        }

        var accepted = new Accepted
        {
            Request = submit.Request,
            UnixMilliseconds = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(),
        };
        PersistAll<object>([accepted, new Started { Node = node }], happening =>
        {
            history = history.After(happening);
            if (happening is Started)
            {
                Run();
                Sender.Tell(Status());
            }
        });
    }

    private void Run()
    {
        if (history.IsStopRequested)
        {
            stop.Cancel();
        }

        var self = Self;
        var control = run = new JobControl(history, checkpoint => self.Tell(checkpoint), stop.Token, abort.Token);
        Task.Run(() => runner(control)).PipeTo(self, failure: _ => new Left());
    }

    private void AddWatcher(Watch watch)
    {
        if (!watch.Waits || history.State != JobState.Running)
        {
            Sender.Tell(Status());
            return;
        }

        watchers.Add(Sender);
        if (watchers.Count == 1)
        {
            Timers.StartSingleTimer(nameof(AnswerWatchers), new AnswerWatchers(), WatchHold);
        }
    }

    private void RequestStop()
    {
        if (history.State != JobState.Running || history.IsStopRequested)
        {
            Sender.Tell(Status());
            return;
        }

        Store(new StopRequested(), () =>
        {
            stop.Cancel();
            Sender.Tell(Status());
        });
    }

    private void End(Ended ended)
    {
        ended.UnixMilliseconds = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        Store(ended, () =>
        {
            run = null;
            Answer();
            if (abort.IsCancellationRequested)
            {
                Context.Stop(Self);
            }
        });
    }

    private void Erase()
    {
        if (history.Ended is null)
        {
            Sender.Tell(Status());
            return;
        }

        watchers.Add(Sender);
        DeleteMessages(LastSequenceNr);
    }

    private void Erased()
    {
        history = new JobHistory(history.Job);
        Answer();
    }

    /// <summary>An aborted run records a last checkpoint, and then ends in <see cref="Left"/>.</summary>
    private void Leave()
    {
        abort.Cancel();
        Timers.StartSingleTimer(nameof(Left), new Left(), run is null ? TimeSpan.Zero : HandOverTime);
    }

    private void RestIfIdle()
    {
        if (run is null)
        {
            Context.Parent.Tell(new Passivate(new HandOver()));
        }
    }

    private void Store(object happening, Action then) => Persist(happening, stored =>
    {
        history = history.After(stored);
        then();
    });

    private void Answer()
    {
        var status = Status();
        watchers.ForEach(watcher => watcher.Tell(status));
        watchers.Clear();
    }

    private JobStatus Status()
    {
        var progress = run?.Progress ?? new WorkProgress("", 0, 0);
        return new JobStatus
        {
            Job = history.Job,
            State = history.State,
            Accepted = history.Accepted,
            Ended = history.Ended,
            Node = history.Node,
            Starts = history.Starts,
            Checkpoints = history.Checkpoints.Count,
            Traffic = run?.Meter.Read() ?? history.Traffic,
            Stage = progress.Stage,
            Done = progress.Done,
            Total = progress.Total,
            Detail = progress.Detail,
        };
    }

    /// <summary>The shard tells a job this when it moves to another node, or has been idle.</summary>
    internal sealed record HandOver;

    private sealed record Left;

    private sealed record AnswerWatchers;
}
