using AmlDl.Core.Files;
using AmlDl.Learning;

namespace AmlDl;

/// <summary>
/// How a model's predictions compare with the labels of a table. Each row counts once. A figure is NaN if there are no
/// rows, or if it is for classes and the target is a number, or the reverse.
/// </summary>
public sealed class Evaluation
{
    internal Evaluation(string[] classes, int[][] confusion, Figures figures)
    {
        Classes = classes;
        Confusion = confusion;
        Figures = figures;
        RowCount = classes is [] ? figures.Rows : confusion.Sum(row => row.Sum(count => (long)count));
        CorrectCount = confusion.Select((row, actual) => (long)row[actual]).Sum();
    }

    /// <summary>The rows that have a label.</summary>
    public long RowCount { get; }

    /// <summary>The rows whose label was predicted.</summary>
    public long CorrectCount { get; }

    /// <summary>The share of rows that were right, from 0 to 1.</summary>
    public double Accuracy => IsOfNumbers ? double.NaN : (double)CorrectCount / RowCount;

    /// <summary>
    /// What no model would score: the accuracy of the commonest class, or the <see cref="Rmse"/> of the mean.
    /// </summary>
    public double Baseline =>
        IsOfNumbers ? Math.Sqrt(Figures.Variance) : (double)Confusion.Max(row => row.Sum()) / RowCount;

    /// <summary>The mean of minus the natural logarithm of the probability that the right class was given.</summary>
    public double LogLoss => IsOfNumbers ? double.NaN : Figures.Loss;

    /// <summary>The area under the ROC curve; for more than two classes, the mean of each against the rest.</summary>
    public double Auc => Figures.Auc;

    /// <summary>For each of <see cref="Classes"/>, the share of its rows that were found.</summary>
    public IReadOnlyList<double> Recall => [.. Confusion.Select((row, actual) => (double)row[actual] / row.Sum())];

    /// <summary>The root of the mean squared error.</summary>
    public double Rmse => IsOfNumbers ? Math.Sqrt(Figures.Loss) : double.NaN;

    /// <summary>The mean absolute error.</summary>
    public double Mae => Figures.Distance;

    /// <summary>The share of the target's variance that the predictions explain.</summary>
    public double RSquared => Figures.Variance > 0 ? 1 - (Figures.Loss / Figures.Variance) : double.NaN;

    /// <summary>The share of targets that lay within their 90% intervals.</summary>
    public double Coverage => Figures.Coverage;

    /// <summary>
    /// The 95% Wilson interval of <see cref="Accuracy"/>, which holds up near 0 and 1 and for few rows.
    /// </summary>
    public (double Low, double High) Interval
    {
        get
        {
            const double Z = 1.959964;
            var centre = (CorrectCount + (Z * Z / 2)) / (RowCount + (Z * Z));
            var radius = Z * Math.Sqrt((CorrectCount * (1 - Accuracy)) + (Z * Z / 4)) / (RowCount + (Z * Z));
            return (Math.Max(0, centre - radius), Math.Min(1, centre + radius));
        }
    }

    /// <summary>
    /// The classes of <see cref="Confusion"/>: the model's, then "(unknown)" if some labels are none of those, then
    /// "(none)" if the model's rules allowed no class for some rows.
    /// </summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>For each actual class, how many of its rows were predicted to be of each class.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Confusion { get; }

    /// <summary>What was doubtful in the rows, such as categories that the model has not seen.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal init; } = [];

    internal Figures Figures { get; }

    internal bool IsOfNumbers => Classes.Count == 0;

    /// <summary>The <see cref="LogLoss"/> of giving each class its share of these rows.</summary>
    internal double BaselineLoss => Confusion.Select(row => (double)row.Sum() / RowCount)
        .Where(share => share > 0)
        .Sum(share => -share * Math.Log(share));

    internal static Evaluation Read(BinaryReader reader, bool hasFigures = true)
    {
        var classes = reader.ReadList(reader.ReadString);
        var confusion = reader.ReadList(() => reader.ReadList(() => reader.ReadBelow(int.MaxValue)));
        return confusion.Length == classes.Length && confusion.All(row => row.Length == classes.Length)
            ? new Evaluation(classes, confusion, hasFigures ? Figures.Read(reader) : Figures.None)
            : throw new InvalidDataException("The confusion matrix is not square.");
    }

    internal void Write(BinaryWriter writer)
    {
        writer.WriteList(Classes, writer.Write);
        writer.WriteList(Confusion, row => writer.WriteList(row, writer.Write7BitEncodedInt));
        Figures.Write(writer);
    }
}
