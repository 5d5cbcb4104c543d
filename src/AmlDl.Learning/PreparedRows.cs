using AmlDl.Core.Files;
using AmlDl.Learning.Training;

namespace AmlDl.Learning;

/// <summary>
/// A table made ready for training that is spread over processes. Every process gets these rows once, and then does
/// whichever items a <see cref="SpreadTraining"/> hands out. Any number of threads may use it.
/// </summary>
internal sealed class PreparedRows
{
    private readonly TrainingData data;

    private PreparedRows(TrainingData data)
    {
        this.data = data;
    }

    /// <summary>What the user should know about the rows. They stay with the process that prepared them.</summary>
    public IReadOnlyList<Diagnostic> Warnings => data.Warnings;

    /// <exception cref="InputException">Nothing can be learned from the table.</exception>
    public static PreparedRows Of(Table table, LearnOptions options, CancellationToken cancellation) =>
        new(Preparation.Prepare(table, options, cancellation));

    /// <exception cref="InvalidDataException">The bytes are damaged, or of another version.</exception>
    public static PreparedRows Read(Stream stream) => new(BinaryParts.FromStream(stream, TrainingData.Read));

    public void Write(Stream stream) => BinaryParts.ToStream(stream, data.Write);

    /// <summary>Does ahead, on several threads, what the first item would otherwise do on one.</summary>
    public void Encode(int threads, CancellationToken cancellation) => data.Encode(threads, cancellation);

    /// <summary>Does an item on the calling thread. The result depends on nothing but the item and the rows.</summary>
    public byte[] RunItem(byte[] item, CancellationToken cancellation) =>
        SpreadTraining.RunItem(data, item, cancellation);

    public SpreadTraining StartTraining() => new(data);
}
