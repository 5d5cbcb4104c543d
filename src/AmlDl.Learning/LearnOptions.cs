using AmlDl.Learning;
using AmlDl.Learning.Training;

namespace AmlDl;

/// <summary>How to learn a classifier. The defaults suit any table.</summary>
public sealed record LearnOptions
{
    /// <summary>
    /// The same table, options and seed give the same classifier, unless <see cref="Time"/> runs out.
    /// </summary>
    public long Seed { get; init; }

    /// <summary>Threads to use; 0 means every core. It does not change the result.</summary>
    public int Threads { get; init; }

    /// <summary>The number of rounds; null stops when rows held out of training gain no more.</summary>
    public int? Rounds { get; init; }

    /// <summary>A time after which training stops with the rounds that it has finished, at least one.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>A classifier to go on from. Its atoms are kept, and the new ones mend what it gets wrong.</summary>
    public Classifier? From { get; init; }

    /// <summary>Whether each atom must meet every training row of its class. This suits data without noise.</summary>
    public bool Exact { get; init; }

    /// <summary>
    /// Whether a condition may compare two columns, which is more accurate and a little harder to read.
    /// </summary>
    public bool ComparesColumns { get; init; } = true;

    /// <summary>Rules that the classifier must obey.</summary>
    internal IRowRules? Rules { get; init; }

    /// <summary>Which part of a larger table the rows are.</summary>
    internal PartRole Part { get; init; } = PartRole.Whole;
}
