namespace AmlDl;

/// <summary>A model's answer for one row: a class, or for regression a <see cref="Value"/>.</summary>
public sealed class RowPrediction
{
    internal RowPrediction()
    {
    }

    /// <summary>The likeliest class; null for a number, or if the model's rules allow no class for the row.</summary>
    public string? Label { get; internal init; }

    /// <summary>The probability of <see cref="Label"/>, calibrated on rows that were held out of training.</summary>
    public double Confidence { get; internal init; } = double.NaN;

    /// <summary>The probability of each of <see cref="Classifier.Classes"/>.</summary>
    public IReadOnlyList<double> Probabilities => Chances.AsReadOnly();

    /// <summary>The predicted number; NaN for classes.</summary>
    public double Value { get; internal init; } = double.NaN;

    /// <summary>The lower end of a 90% interval around <see cref="Value"/>, calibrated on held-out rows.</summary>
    public double Low { get; internal init; } = double.NaN;

    /// <summary>The upper end of that interval.</summary>
    public double High { get; internal init; } = double.NaN;

    /// <summary>The second likeliest class; null if the model's rules allow no other.</summary>
    public string? RunnerUp { get; internal init; }

    /// <summary>The log-odds of <see cref="Label"/> against <see cref="RunnerUp"/>; NaN without one.</summary>
    public double Margin { get; internal init; } = double.NaN;

    /// <summary>If reasons were asked for, those that add most to <see cref="Margin"/>, or to the number.</summary>
    public IReadOnlyList<Reason> Reasons { get; internal set; } = [];

    /// <summary>If reasons were asked for, those that take most away. Their weights are negative.</summary>
    public IReadOnlyList<Reason> Against { get; internal set; } = [];

    /// <summary>
    /// From <see cref="Classifier.Explain"/>, each column's share of the score; null if rules leave it no runner-up.
    /// </summary>
    public Contributions? Contributions { get; internal set; }

    /// <summary>From <see cref="Classifier.Justify"/>, what forces the prediction; null if there is none.</summary>
    public SufficientReason? Sufficient { get; internal set; }

    /// <summary>If reasons were asked for, a proof for each class that the model's rules exclude.</summary>
    public IReadOnlyList<string> Exclusions { get; internal set; } = [];

    /// <summary>
    /// From <see cref="Classifier.PredictRow"/>, what was doubtful in the row, such as a value far from those of
    /// training. For a table, <see cref="Classifier.Review"/> says that.
    /// </summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal set; } = [];

    internal int Class { get; init; }

    internal int RunnerUpClass { get; init; } = -1;

    internal double[] Chances { get; init; } = [];
}

/// <summary>Conditions of an atom that a row misses, which count for its prediction or against it.</summary>
public sealed class Reason
{
    internal Reason(string conditions, double weight)
    {
        Conditions = conditions;
        Weight = weight;
    }

    /// <summary>What is true of the row, in the table's own words.</summary>
    public string Conditions { get; }

    /// <summary>What the atoms with these conditions add to the margin, or to the number.</summary>
    public double Weight { get; }
}
