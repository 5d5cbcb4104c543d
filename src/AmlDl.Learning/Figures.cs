using AmlDl.Core.Files;

namespace AmlDl.Learning;

/// <summary>What is measured of predictions besides their confusion. A figure that does not apply is NaN.</summary>
/// <param name="Rows">The rows that were measured.</param>
/// <param name="Loss">The mean logarithmic loss; or for a number, the mean squared error.</param>
/// <param name="Auc">The area under the ROC curve.</param>
/// <param name="Distance">The mean absolute error.</param>
/// <param name="Variance">The variance of the targets.</param>
/// <param name="Coverage">The share of targets within their intervals.</param>
/// <param name="Calibration">
/// Rows by the probability of the second of two classes, by the confidence among more, or by the predicted number.
/// </param>
internal sealed record Figures(
    long Rows, double Loss, double Auc, double Distance, double Variance, double Coverage, CalibrationBin[] Calibration)
{
    public static Figures None { get; } = new(0, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, []);

    public static Figures Read(BinaryReader reader) => new(
        Math.Max(0, reader.ReadInt64()),
        reader.ReadDouble(),
        reader.ReadDouble(),
        reader.ReadDouble(),
        reader.ReadDouble(),
        reader.ReadDouble(),
        reader.ReadArray<CalibrationBin>());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Rows);
        Array.ForEach([Loss, Auc, Distance, Variance, Coverage], writer.Write);
        writer.WriteArray(Calibration);
    }
}

/// <summary>Some rows, with the means of what was predicted for them and of what was so.</summary>
internal readonly record struct CalibrationBin(long Rows, double Predicted, double Actual)
{
    public CalibrationBin With(double predicted, double actual) =>
        new(Rows + 1, Predicted + ((predicted - Predicted) / (Rows + 1)), Actual + ((actual - Actual) / (Rows + 1)));
}
