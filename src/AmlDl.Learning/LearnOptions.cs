using AmlDl.Learning;
using AmlDl.Learning.Training;

namespace AmlDl;

/// <summary>How to learn a classifier. The defaults suit any table.</summary>
public sealed record LearnOptions
{
    /// <summary>As a <see cref="Size"/>: the smallest that is within chance of the best.</summary>
    public const int AutoSize = 0;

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

    /// <summary>Whether a condition may compare two columns, where held-out rows show that this gains.</summary>
    public bool ComparesColumns { get; init; } = true;

    /// <summary>What to predict; null for a number if the target is plainly a measurement, and else a class.</summary>
    public LearnTask? Task { get; init; }

    /// <summary>The most atoms of a <see cref="Classifier.ScoreCard"/>, up to 200; null for a large model.</summary>
    public int? Size { get; init; }

    /// <summary>With a <see cref="Size"/>, the most conditions of an atom, from 1 to 6.</summary>
    public int Conditions { get; init; } = 3;

    /// <summary>The column that says how much each row counts. It is not learned from.</summary>
    public string? Weight { get; init; }

    /// <summary>Whether every class counts alike, however few rows it has.</summary>
    public bool Balance { get; init; }

    /// <summary>The column by which rows belong together, and are held out together. It is not learned from.</summary>
    public string? Group { get; init; }

    /// <summary>Columns that, raised alone, never lower the number or the odds of the second of two classes.</summary>
    public IReadOnlyList<string> Increasing { get; init; } = [];

    /// <summary>Columns that, raised alone, never raise it.</summary>
    public IReadOnlyList<string> Decreasing { get; init; } = [];

    /// <summary>Rules that the classifier must obey.</summary>
    internal IRowRules? Rules { get; init; }

    /// <summary>Which part of a larger table the rows are.</summary>
    internal PartRole Part { get; init; } = PartRole.Whole;

    /// <summary>The table without the columns that only weigh or group its rows.</summary>
    /// <exception cref="InputException">It lacks one of them.</exception>
    internal Table InputsOf(Table table)
    {
        var aside = new[] { Weight, Group }.OfType<string>().Select(table.Column).ToList();
        return aside is [] ? table : table.With([.. table.Columns.Except(aside)], table.Labels, table.Lines);
    }
}
