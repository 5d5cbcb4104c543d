using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>What a <see cref="Ledger"/> has and the store has not, oldest first. Any thread may use it.</summary>
internal sealed class Unsaved
{
    private const long CheckpointBytes = 16 << 20;

    private readonly List<Lot> lots = [];

    // The last of the lots, while it takes more entries.
    private Lot? open;
    private long openBytes;

    public void Add(Checkpoint.Types.Entry entry)
    {
        lock (lots)
        {
            if (open is null || openBytes >= CheckpointBytes)
            {
                lots.Add(open = new Lot(new Checkpointed { FirstStep = entry.Step }, new Checkpoint()));
                openBytes = 0;
            }

            ((Checkpoint)open.Content).Entries.Add(entry);
            open.Steps.FirstStep = Math.Min(open.Steps.FirstStep, entry.Step);
            open.Steps.LastStep = Math.Max(open.Steps.LastStep, entry.Step);
            openBytes += entry.Reply.Length;
        }
    }

    /// <summary>Adds a snapshot, and forgets what it replaces.</summary>
    public void Add(Checkpointed steps, IMessage state)
    {
        lock (lots)
        {
            lots.RemoveAll(lot => steps.Replaces(lot.Steps));
            lots.Add(new Lot(steps, state));
            open = null;
        }
    }

    /// <summary>Has later entries begin a new checkpoint.</summary>
    public void Cut()
    {
        lock (lots)
        {
            open = null;
        }
    }

    /// <summary>Hands each checkpoint to <paramref name="save"/>. If that throws, the rest are kept.</summary>
    public void Save(Action<Checkpointed, IMessage> save)
    {
        Lot[] due;
        lock (lots)
        {
            (due, open) = ([.. lots], null);
        }

        foreach (var lot in due)
        {
            save(lot.Steps, lot.Content);
            lock (lots)
            {
                lots.RemoveAll(other => ReferenceEquals(other, lot));
            }
        }
    }

    private sealed record Lot(Checkpointed Steps, IMessage Content);
}
