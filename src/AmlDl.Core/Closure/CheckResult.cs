namespace AmlDl;

/// <summary>Whether an embedding is consistent, and if it is not, why.</summary>
public sealed class CheckResult
{
    internal CheckResult(IReadOnlyList<Conflict> conflicts, TimeSpan checkTime, TimeSpan explainTime)
    {
        Conflicts = conflicts;
        CheckTime = checkTime;
        ExplainTime = explainTime;
    }

    /// <summary>Whether some model satisfies every duple.</summary>
    public bool IsConsistent => Conflicts.Count == 0;

    /// <summary>Every negative duple that the positive ones contradict, in the embedding's order.</summary>
    public IReadOnlyList<Conflict> Conflicts { get; }

    internal TimeSpan CheckTime { get; }

    internal TimeSpan ExplainTime { get; }
}

/// <summary>A negative duple whose opposite follows from the positive duples.</summary>
public sealed class Conflict
{
    internal Conflict(int duple, IReadOnlyList<int>? because)
    {
        Duple = duple;
        Because = because;
    }

    /// <summary>The position of the negative duple.</summary>
    public int Duple { get; }

    /// <summary>
    /// Positive duples that derive the left side from the right side, in firing order, none of which can be dropped.
    /// Empty when the right side holds the left as it stands; null past <see cref="CheckOptions.Explain"/>.
    /// </summary>
    public IReadOnlyList<int>? Because { get; }
}
