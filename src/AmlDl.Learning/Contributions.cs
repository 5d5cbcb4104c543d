namespace AmlDl;

/// <summary>
/// A row's score as a base and a signed share for each column. The score is the predicted number, the log-odds of the
/// second of two classes, or among more classes the <see cref="RowPrediction.Margin"/>.
/// </summary>
public sealed class Contributions
{
    private readonly string[] columns;

    internal Contributions(double start, string[] columns, double[] shares)
    {
        this.columns = columns;
        Base = start;
        InOrder = shares;
    }

    /// <summary>The sum of <see cref="Base"/> and the <see cref="Shares"/>.</summary>
    public double Score => Base + InOrder.Sum();

    /// <summary>The score of the average training row.</summary>
    public double Base { get; }

    /// <summary>What each column adds, by its name. The columns that a model's rules derive are among them.</summary>
    public IReadOnlyDictionary<string, double> Shares => field ??= columns.Zip(InOrder).ToDictionary();

    internal double[] InOrder { get; }
}
