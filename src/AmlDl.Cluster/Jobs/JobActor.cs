using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Persistence;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// A job. It says that it has accepted a request only once that is in the journal, and whenever it wakes with an
/// unfinished one, on whichever node, it waits for its turn and runs it from the checkpoints. If the journal fails it
/// stops, and the <see cref="Keeper"/> wakes it again.
/// </summary>
internal sealed class JobActor : ReceivePersistentActor, IWithTimers, IDisposable
{
    /// <summary>A job that takes its node down every time must not do so for ever.</summary>
    public const int MostFruitlessStarts = 10;

    private static readonly TimeSpan WatchHold = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan TurnPause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan IdleTime = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource abort = new();
    private readonly List<IActorRef> watchers = [];
    private readonly JobHost host;
    private JobHistory history;
    private JobControl? run;

    // The jobs that it waits behind.
    private int ahead;

    public JobActor(string job, JobHost host)
    {
        this.host = host;
        history = new JobHistory(job);
        Recover<RecoveryCompleted>(_ => Resume());
        RecoverAny(happening => history = history.After(happening));
        Command<Submit>(Enter);
        Command<Entered>(Accept);
        Command<AskTurn>(_ => AskForTurn());
        Command<Turn>(turn => StartOrWait(turn.Ahead));
        Command<Watch>(AddWatcher);
        Command<Stop>(_ => RequestStop());
        Command<Forget>(_ => Erase());
        Command<Checkpointed>(Record);
        Command<Ended>(End);
        Command<AnswerWatchers>(_ => Answer());
        Command<HandOver>(_ => Leave());
        Command<Left>(_ => Context.Stop(Self));
        Command<ReceiveTimeout>(_ => RestIfIdle());
        Command<DeleteMessagesSuccess>(deleted => Erased(deleted.ToSequenceNr));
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
        if (!history.IsUnfinished)
        {
            return;
        }

        if (history.FruitlessStarts < MostFruitlessStarts)
        {
            AskForTurn();
            return;
        }

        var message =
            $"the job was started {MostFruitlessStarts} times and never got further; do its nodes run out of memory?";
        var fault = new Fault { Message = message };
        End(new Ended { State = JobState.Failed, Failure = fault, Traffic = history.Traffic });
    }

    /// <summary>If the store fails there is no answer, and the client asks again.</summary>
    private void Enter(Submit submit)
    {
        if (history.Accepted is not null)
        {
            Sender.Tell(Status());
            return;
        }

        var (self, sender, job) = (Self, Sender, history.Job);
        InBackground(() => self.Tell(new Entered(submit.Request, host.Queue.Enter(job, submit.Request)), sender));
    }

    private void Accept(Entered entered)
    {
        if (history.Accepted is not null || !entered.IsListed)
        {
            Sender.Tell(Status());
            return;
        }

        var now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        Store(new Accepted { Request = entered.Request, UnixMilliseconds = now }, () =>
        {
            AskForTurn();
            Sender.Tell(Status());
        });
    }

    private void AskForTurn()
    {
        var (self, job, request) = (Self, history.Job, history.Accepted!.Request);
        InBackground(
            () => self.Tell(new Turn(host.Queue.TryStart(job, request))), orElse: () => self.Tell(new Turn(null)));
    }

    private void StartOrWait(int? jobsAhead)
    {
        if (!history.IsUnfinished || run is not null || abort.IsCancellationRequested)
        {
            return;
        }

        // A job that is told to stop only needs to gather what it has.
        ahead = history.IsStopRequested ? 0 : jobsAhead ?? Math.Max(1, ahead);
        if (ahead == 0)
        {
            Store(new Started { Node = host.Node }, Run);
        }
        else
        {
            // The further back it is, the less often it asks.
            Timers.StartSingleTimer(nameof(AskTurn), new AskTurn(), TurnPause * Math.Min(ahead, 25));
        }
    }

    private void Run()
    {
        if (history.IsStopRequested)
        {
            stop.Cancel();
        }

        var (self, job, started) = (Self, history.Job, DateTimeOffset.UtcNow);
        var control = run = new JobControl(history, checkpoint => self.Tell(checkpoint), stop.Token, abort.Token);
        Task.Run<object>(async () =>
        {
            var ended = await host.Run(control);
            if (ended.Failure is not { IsLackOfMemory: true } || !host.Queue.TryAgainAlone(job, started))
            {
                return ended;
            }

            host.Log(LogEntry.Warning("job-requeued", "it ran out of memory beside others, and will run alone", job));
            return new Left();
        }).PipeTo(self, failure: cause =>
        {
            var reason = cause is OperationCanceledException ? "its run here is over" : Fault.Of(cause).Message;
            host.Log(LogEntry.Warning("job-suspended", $"{reason}; it will go on from its last checkpoint", job));
            return new Left();
        });
    }

    /// <summary>With a snapshot, one event takes the place of all before it, and replaced parts go.</summary>
    private void Record(Checkpointed checkpoint)
    {
        var (before, after) = (history, history.After(checkpoint));
        Store(checkpoint.IsSnapshot ? after.Summarize() : checkpoint, () =>
        {
            run?.SavedTimestamp = Stopwatch.GetTimestamp();
            if (checkpoint.IsSnapshot)
            {
                DeleteMessages(LastSequenceNr - 1);
            }

            foreach (var part in before.Checkpoints.Except(after.Checkpoints).Select(replaced => replaced.Part))
            {
                InBackground(() => host.Store.Delete(before.Job, part));
            }
        });
    }

    private void AddWatcher(Watch watch)
    {
        if (!watch.Waits || !history.IsUnfinished)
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
        if (!history.IsUnfinished || history.IsStopRequested)
        {
            Sender.Tell(Status());
            return;
        }

        if (history.Starts == 0)
        {
            watchers.Add(Sender);
            End(new Ended { State = JobState.Cancelled, Traffic = history.Traffic });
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
            var (job, outcome) = (history.Job, ended.State.ToString().ToLowerInvariant());
            host.Log(ended.Failure is null
                ? LogEntry.Info("job-ended", outcome, job)
                : LogEntry.Warning("job-ended", $"{outcome}: {ended.Failure.Message}", job));
            InBackground(() => host.Store.Finish(job, ended));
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

    private void Erased(long lastEvent)
    {
        if (lastEvent == LastSequenceNr)
        {
            history = new JobHistory(history.Job);
            Answer();
        }
    }

    /// <summary>An aborted run records a last checkpoint, and then ends in <see cref="Left"/>.</summary>
    private void Leave()
    {
        abort.Cancel();
        Timers.StartSingleTimer(nameof(Left), new Left(), run is null ? TimeSpan.Zero : HandOverTime);
    }

    private void RestIfIdle()
    {
        if (!history.IsUnfinished)
        {
            Context.Parent.Tell(new Passivate(new HandOver()));
        }
    }

    private void Store(object happening, Action then) => Persist(happening, stored =>
    {
        history = history.After(stored);
        then();
    });

    /// <summary>Uses the store, which blocks. A repeat or the keeper makes up for whatever fails here.</summary>
    private void InBackground(Action work, Action? orElse = null)
    {
        var job = history.Job;
        _ = Task.Run(() =>
        {
            try
            {
                work();
            }
            catch (Exception failure)
            {
                orElse?.Invoke();
                host.Log(LogEntry.Warning("waiting", Fault.Of(failure).Message, job));
            }
        });
    }

    private void Answer()
    {
        var status = Status();
        watchers.ForEach(watcher => watcher.Tell(status));
        watchers.Clear();
    }

    private JobStatus Status() => history.ToStatus(run, ahead);

    /// <summary>The shard tells a job this when it moves to another node, or has been idle.</summary>
    internal sealed record HandOver;

    private sealed record Left;

    private sealed record Entered(JobRequest Request, bool IsListed);

    private sealed record AskTurn;

    /// <param name="Ahead">The jobs to wait for; null if the store did not say.</param>
    private sealed record Turn(int? Ahead);

    private sealed record AnswerWatchers;
}
