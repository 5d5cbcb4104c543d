namespace AmlDl;

/// <summary>What a search has shown.</summary>
public enum SolveStatus
{
    /// <summary>There is a solution. If there is a cost, the one given is proved to be the best.</summary>
    Solved,

    /// <summary>It is proved that there is no solution.</summary>
    Impossible,

    /// <summary>The time was over first. The result holds the best so far, which may be nothing.</summary>
    OutOfTime,
}

/// <summary>The outcome of a search for a solution.</summary>
public sealed class SolveResult
{
    internal SolveResult(
        SolveStatus status, IReadOnlyList<string>? picks = null, long? cost = null, long? bound = null) =>
        (Status, Picks, Cost, Bound) = (status, picks, cost, bound);

    /// <summary>What was shown.</summary>
    public SolveStatus Status { get; }

    /// <summary>The pairs' <c>Yes</c> constants that the solution picks; or null if none was found.</summary>
    public IReadOnlyList<string>? Picks { get; }

    /// <summary>The solution's sum, if one was minimized or maximized.</summary>
    public long? Cost { get; }

    /// <summary>No solution has a better sum. It equals <see cref="Cost"/> unless the time ran out.</summary>
    public long? Bound { get; }
}

/// <summary>Duples and counts that together leave no solution.</summary>
public sealed class WhyResult
{
    internal WhyResult(SolveStatus status, IReadOnlyList<int> duples, IReadOnlyList<PickCount> counts) =>
        (Status, Duples, Counts) = (status, duples, counts);

    /// <summary>
    /// With <see cref="SolveStatus.Impossible"/>, none of them can be dropped. With <see cref="SolveStatus.Solved"/>
    /// there are none. With <see cref="SolveStatus.OutOfTime"/> there are none, or perhaps more than are needed.
    /// </summary>
    public SolveStatus Status { get; }

    /// <summary>
    /// Positions of duples, in rising order. <see cref="Embedding.OriginOf"/> gives their source lines.
    /// </summary>
    public IReadOnlyList<int> Duples { get; }

    /// <summary>Some of the counts that were given, in their order.</summary>
    public IReadOnlyList<PickCount> Counts { get; }
}
