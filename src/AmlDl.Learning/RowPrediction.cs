namespace AmlDl;

/// <summary>A classifier's answer for one row.</summary>
public sealed class RowPrediction
{
    internal RowPrediction()
    {
    }

    /// <summary>The likeliest class; null only if the model's rules allow no class for the row.</summary>
    public string? Label { get; internal init; }

    /// <summary>The probability of <see cref="Label"/>, calibrated on rows that were held out of training.</summary>
    public double Confidence { get; internal init; }

    /// <summary>The second likeliest class; null if the model's rules allow no other.</summary>
    public string? RunnerUp { get; internal init; }

    /// <summary>The log-odds of <see cref="Label"/> against <see cref="RunnerUp"/>; NaN without one.</summary>
    public double Margin { get; internal init; }

    /// <summary>The heaviest reasons against <see cref="RunnerUp"/>, if reasons were asked for.</summary>
    public IReadOnlyList<Reason> Reasons { get; internal set; } = [];

    /// <summary>If reasons were asked for, a proof for each class that the model's rules exclude.</summary>
    public IReadOnlyList<string> Exclusions { get; internal set; } = [];

    /// <summary>
    /// From <see cref="Classifier.PredictRow"/>, what was doubtful in the row, such as a value far from those of
    /// training. For a table, <see cref="Classifier.Review"/> says that.
    /// </summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal set; } = [];

    internal int Class { get; init; }

    internal int RunnerUpClass { get; init; }
}

/// <summary>
/// Conditions of an atom that a row misses, which count against the runner-up more than the prediction.
/// </summary>
public sealed class Reason
{
    internal Reason(string conditions, double weight)
    {
        Conditions = conditions;
        Weight = weight;
    }

    /// <summary>What is true of the row, in the table's own words.</summary>
    public string Conditions { get; }

    /// <summary>What the atoms with these conditions add to <see cref="RowPrediction.Margin"/>.</summary>
    public double Weight { get; }
}
