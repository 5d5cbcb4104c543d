using System.Diagnostics;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// The answers that a job has had. A job is a fixed sequence of steps, each of numbered pieces, so after a failure it
/// simply runs from the start, and asks only for the pieces that are not here. A checkpoint is the entries since the
/// last.
/// </summary>
internal sealed class Ledger(IEnumerable<Checkpoint.Types.Entry> earlier, TimeSpan earlierTraining)
{
    private const long CheckpointBytes = 64 << 20;

    private readonly Dictionary<long, List<Checkpoint.Types.Entry>> recalled =
        earlier.GroupBy(entry => entry.Step).ToDictionary(step => step.Key, step => step.ToList());

    private readonly List<Checkpoint.Types.Entry> unsaved = [];
    private readonly Stopwatch training = new();
    private Action? whenReplayed;
    private long nextStep;

    /// <summary>What counts against <c>--time</c>, over all runs of the job.</summary>
    public TimeSpan TrainingTime => earlierTraining + training.Elapsed;

    public void StartTraining() => training.Start();

    /// <summary>Whether all <paramref name="count"/> pieces of the next step are here.</summary>
    public bool RecallsNextStep(int count) =>
        recalled.GetValueOrDefault(nextStep)?.DistinctBy(entry => entry.Piece).Count() == count;

    /// <summary>Runs <paramref name="action"/> as soon as every earlier answer has been handed out.</summary>
    public void WhenReplayed(Action action)
    {
        whenReplayed = action;
        NoteIfReplayed();
    }

    public Step<TReply> Begin<TReply>(int count)
        where TReply : class, IMessage, new()
    {
        var number = nextStep++;
        var replies = new TReply?[count];
        foreach (var entry in recalled.Remove(number, out var entries) ? entries : [])
        {
            replies[entry.Piece] = new TReply();
            replies[entry.Piece].MergeFrom(entry.Reply);
        }

        NoteIfReplayed();
        return new Step<TReply>(replies, (piece, reply) =>
        {
            var entry = new Checkpoint.Types.Entry { Step = number, Piece = piece, Reply = reply.ToByteString() };
            lock (unsaved)
            {
                unsaved.Add(entry);
            }
        });
    }

    /// <summary>
    /// Hands the unsaved entries to <paramref name="save"/> in bounded lots, and keeps those that it throws on.
    /// </summary>
    public void Save(Action<Checkpoint> save)
    {
        Checkpoint.Types.Entry[] entries;
        lock (unsaved)
        {
            entries = [.. unsaved];
        }

        for (var next = 0; next < entries.Length;)
        {
            var checkpoint = new Checkpoint();
            for (var bytes = 0L; next < entries.Length && bytes < CheckpointBytes; next++)
            {
                checkpoint.Entries.Add(entries[next]);
                bytes += entries[next].Reply.Length;
            }

            save(checkpoint);
            lock (unsaved)
            {
                unsaved.RemoveRange(0, checkpoint.Entries.Count);
            }
        }
    }

    private void NoteIfReplayed()
    {
        if (recalled.Count == 0 && whenReplayed is { } action)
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
