namespace AmlDl;

/// <summary>What a solution must meet beyond the duples, which one is best, and how long to look.</summary>
public sealed class SolveOptions
{
    /// <summary>Counts that must hold.</summary>
    public IReadOnlyList<PickCount> Where { get; init; } = [];

    /// <summary>Weights of constants, whose sum over the picks is to be the least possible.</summary>
    public IReadOnlyDictionary<string, long>? Minimize { get; init; }

    /// <summary>The same for the greatest sum. Only one of the two may be given.</summary>
    public IReadOnlyDictionary<string, long>? Maximize { get; init; }

    /// <summary>The time after which to give the best so far, as <see cref="SolveStatus.OutOfTime"/>.</summary>
    public TimeSpan? Time { get; init; }
}
