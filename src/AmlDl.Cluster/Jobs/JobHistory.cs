using System.Collections.Immutable;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Jobs;

/// <summary>What the events of a job add up to.</summary>
internal sealed record JobHistory(string Job)
{
    public Accepted? Accepted { get; private init; }

    public string Node { get; private init; } = "";

    public int Starts { get; private init; }

    /// <summary>Starts since the last checkpoint.</summary>
    public int FruitlessStarts { get; private init; }

    public ImmutableList<Checkpointed> Checkpoints { get; private init; } = [];

    public bool IsStopRequested { get; private init; }

    public Ended? Ended { get; private init; }

    public JobState State => Ended?.State ?? (Accepted is null ? JobState.Unknown : JobState.Running);

    public Traffic Traffic => Ended?.Traffic ?? Checkpoints.LastOrDefault()?.Traffic ?? new Traffic();

    public JobHistory After(object happening) => happening switch
    {
        Accepted accepted => this with { Accepted = accepted },
        Started started =>
            this with { Node = started.Node, Starts = Starts + 1, FruitlessStarts = FruitlessStarts + 1 },
        Checkpointed checkpoint => this with { Checkpoints = Checkpoints.Add(checkpoint), FruitlessStarts = 0 },
        StopRequested => this with { IsStopRequested = true },
        Ended ended => this with { Ended = ended },
        _ => this,
    };
}
