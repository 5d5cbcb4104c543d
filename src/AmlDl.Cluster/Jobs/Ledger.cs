using System.Diagnostics;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// The answers that a job has had. A job is a fixed sequence of steps, each of numbered pieces, so after a failure it
/// simply runs from the start, and asks only for the pieces that are not here. A checkpoint is the entries since the
/// last, and is read only when its first step comes. A stage of many steps also offers its state between them, and such
/// a snapshot takes the place of all its answers so far.
/// </summary>
/// <param name="earlier">The checkpoints of earlier runs, oldest first.</param>
/// <param name="parts">Has their parts.</param>
internal sealed class Ledger(IReadOnlyList<Checkpointed> earlier, IParts parts)
{
    private const long LeastBytesBetweenSnapshots = 64 << 10;

    private readonly List<Checkpointed> unread = [.. earlier];
    private readonly PriorityQueue<Checkpoint.Types.Entry, long> later = new();
    private readonly List<Checkpoint.Types.Entry> recalled = [];
    private readonly Unsaved unsaved = new();
    private readonly Stopwatch training = new();
    private Action? whenReplayed;
    private long nextStep;

    // The first step that a snapshot stands for, the size of the last one, and that of the answers since.
    private long firstOfState;
    private long snapshotBytes;
    private long answerBytes;

    /// <summary>What counts against <c>--time</c>, over all runs of the job.</summary>
    public TimeSpan TrainingTime =>
        TimeSpan.FromSeconds(earlier is [.., var last] ? last.TrainingSeconds : 0) + training.Elapsed;

    public void StartTraining() => training.Start();

    /// <summary>Whether all <paramref name="count"/> pieces of the next step are here.</summary>
    public bool RecallsNextStep(int count) => Recall().DistinctBy(entry => entry.Piece).Count() == count;

    /// <summary>Runs <paramref name="action"/> as soon as every earlier answer has been handed out.</summary>
    public void WhenReplayed(Action action)
    {
        whenReplayed = action;
        NoteIfReplayed();
    }

    public Step<TReply> Begin<TReply>(int count)
        where TReply : class, IMessage, new()
    {
        var replies = new TReply?[count];
        foreach (var entry in Recall())
        {
            replies[entry.Piece] = new TReply();
            replies[entry.Piece].MergeFrom(entry.Reply);
            Interlocked.Add(ref answerBytes, entry.CalculateSize());
        }

        var number = nextStep;
        GoTo(number + 1);
        return new Step<TReply>(replies, (piece, reply) =>
        {
            var entry = new Checkpoint.Types.Entry { Step = number, Piece = piece, Reply = reply.ToByteString() };
            unsaved.Add(entry);
            Interlocked.Add(ref answerBytes, entry.CalculateSize());
        });
    }

    /// <summary>
    /// Begins a stage that will <see cref="Offer"/> its state. If an earlier run left a snapshot, this gives it, and
    /// skips the steps that it stands for.
    /// </summary>
    public TState? Restore<TState>()
        where TState : class, IMessage, new()
    {
        (firstOfState, snapshotBytes, answerBytes) = (nextStep, 0, 0);
        unsaved.Cut();
        if (unread.FindLast(checkpoint => checkpoint.IsSnapshot && checkpoint.FirstStep == nextStep) is not { } last)
        {
            return null;
        }

        var state = parts.ReadPacked<TState>(last.Part);
        snapshotBytes = Fragments.SizeOf(state);
        GoTo(last.LastStep + 1);
        return state;
    }

    /// <summary>
    /// Offers the state that all steps since <see cref="Restore"/> have led to. It is taken once their answers outweigh
    /// the last snapshot, so the store holds about twice the state at most, and snapshots cost no more than answers do.
    /// What <paramref name="state"/> gives must not change afterwards.
    /// </summary>
    public void Offer(Func<IMessage> state)
    {
        if (answerBytes >= Math.Max(snapshotBytes, LeastBytesBetweenSnapshots))
        {
            var snapshot = state();
            (snapshotBytes, answerBytes) = (Fragments.SizeOf(snapshot), 0);
            var steps = new Checkpointed { FirstStep = firstOfState, LastStep = nextStep - 1, IsSnapshot = true };
            unsaved.Add(steps, snapshot);
        }
    }

    /// <inheritdoc cref="Unsaved.Save"/>
    public void Save(Action<Checkpointed, IMessage> save) => unsaved.Save(save);

    /// <summary>The earlier answers to the next step.</summary>
    private List<Checkpoint.Types.Entry> Recall()
    {
        while (unread.FindIndex(checkpoint => checkpoint.FirstStep <= nextStep) is >= 0 and var index)
        {
            if (!unread[index].IsSnapshot)
            {
                var entries = parts.ReadPacked<Checkpoint>(unread[index].Part).Entries;
                later.EnqueueRange(entries.Select(entry => (entry, entry.Step)));
            }

            unread.RemoveAt(index);
        }

        while (later.TryPeek(out _, out var step) && step <= nextStep)
        {
            recalled.Add(later.Dequeue());
        }

        recalled.RemoveAll(entry => entry.Step < nextStep);
        return recalled;
    }

    private void GoTo(long step)
    {
        nextStep = step;
        recalled.Clear();
        while (later.TryPeek(out _, out var passed) && passed < step)
        {
            later.Dequeue();
        }

        unread.RemoveAll(checkpoint => checkpoint.LastStep < step);
        NoteIfReplayed();
    }

    private void NoteIfReplayed()
    {
        if (recalled.Count == 0 && later.Count == 0 && unread.Count == 0 && whenReplayed is { } action)
        {
            whenReplayed = null;
            action();
        }
    }
}

/// <summary>Pieces of work that do not depend on each other. Any thread may enter an answer.</summary>
internal sealed class Step<TReply>(TReply?[] replies, Action<int, TReply> record)
    where TReply : class
{
    private int done = replies.Count(reply => reply is not null);

    /// <summary>By piece; null where there is no answer yet.</summary>
    public IReadOnlyList<TReply?> Replies => replies;

    public int Done => done;

    /// <summary>The pieces that had no answer when the step began.</summary>
    public int[] Missing { get; } = [.. Enumerable.Range(0, replies.Length).Where(piece => replies[piece] is null)];

    /// <summary>Enters the answer to one of the <see cref="Missing"/>, and counts the pieces that have one.</summary>
    public int Enter(int piece, TReply reply)
    {
        record(piece, reply);
        replies[piece] = reply;
        return Interlocked.Increment(ref done);
    }
}
