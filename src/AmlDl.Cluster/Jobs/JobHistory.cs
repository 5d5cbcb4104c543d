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

    /// <summary>The checkpoints that no snapshot has replaced.</summary>
    public ImmutableList<Checkpointed> Checkpoints { get; private init; } = [];

    /// <summary>All that there have been.</summary>
    public int CheckpointCount { get; private init; }

    public bool IsStopRequested { get; private init; }

    public Ended? Ended { get; private init; }

    public bool IsUnfinished => Accepted is not null && Ended is null;

    public Traffic Traffic => Ended?.Traffic ?? Checkpoints.LastOrDefault()?.Traffic ?? new Traffic();

    public JobHistory After(object happening) => happening switch
    {
        Accepted accepted => this with { Accepted = accepted },
        Started started =>
            this with { Node = started.Node, Starts = Starts + 1, FruitlessStarts = FruitlessStarts + 1 },
        Checkpointed checkpoint => this with
        {
            Checkpoints = Checkpoints
                .RemoveAll(old => checkpoint.Replaces(old) || old.Release != checkpoint.Release)
                .Add(checkpoint),
            CheckpointCount = CheckpointCount + 1,
            FruitlessStarts = 0,
        },
        Summarized summary => new JobHistory(Job)
        {
            Accepted = summary.Accepted,
            Node = summary.Node,
            Starts = summary.Starts,
            Checkpoints = [.. summary.Checkpoints],
            CheckpointCount = summary.CheckpointCount,
            IsStopRequested = summary.IsStopRequested,
        },
        StopRequested => this with { IsStopRequested = true },
        Ended ended => this with { Ended = ended },
        _ => this,
    };

    /// <param name="run">The run that is under way, if there is one.</param>
    /// <param name="ahead">The jobs that it is waiting behind.</param>
    public JobStatus ToStatus(JobControl? run, int ahead)
    {
        var waits = IsUnfinished && ahead > 0;
        var progress = run?.Progress ?? (waits ? new("jobs ahead in the queue", ahead, 0) : new("starting", 0, 0));
        return new JobStatus
        {
            Job = Job,
            State = Ended?.State
                ?? (Accepted is null ? JobState.Unknown : waits || Starts == 0 ? JobState.Queued : JobState.Running),
            Accepted = Accepted,
            Ended = Ended,
            Node = Node,
            Starts = Starts,
            Checkpoints = CheckpointCount,
            Traffic = run?.Meter.Read() ?? Traffic,
            Stage = progress.Stage,
            Done = progress.Done,
            Total = progress.Total,
            Detail = progress.Detail,
        };
    }

    /// <summary>One event for the whole history of a job that has just had a checkpoint.</summary>
    public Summarized Summarize() => new()
    {
        Accepted = Accepted,
        Node = Node,
        Starts = Starts,
        Checkpoints = { Checkpoints },
        CheckpointCount = CheckpointCount,
        IsStopRequested = IsStopRequested,
    };
}
