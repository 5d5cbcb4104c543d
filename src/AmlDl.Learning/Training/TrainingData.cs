using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>
/// Everything that training needs, prepared once. It never changes, and can be sent to another process.
/// </summary>
internal sealed class TrainingData
{
    /// <summary>In <see cref="HeldOutBy"/>: a row that every member trains on.</summary>
    public const byte Nobody = 255;

    /// <summary>In <see cref="HeldOutBy"/>: a row that breaks the rules or is set aside; no member uses it.</summary>
    public const byte Everybody = 254;

    private const int Version = 1;

    private readonly Lock encoding = new();
    private CodedRows? coded;

    public required Schema Schema { get; init; }

    public required TrainingSettings Settings { get; init; }

    /// <summary>A column for each input of the schema.</summary>
    public required NumberColumn[] Columns { get; init; }

    /// <summary>Codings of single columns, and then those of pairs.</summary>
    public required Coding[] Codings { get; init; }

    /// <summary>Each row's class.</summary>
    public required int[] Labels { get; init; }

    /// <summary>For each row, the member that does not train on it and is tested on it.</summary>
    public required byte[] HeldOutBy { get; init; }

    /// <summary>The model that training starts from: an earlier one, or just how common each class is.</summary>
    public required Classifier Start { get; init; }

    /// <summary>
    /// For each class, each row's score under <see cref="Start"/>, very low where the rules exclude it.
    /// </summary>
    public required float[][] StartScores { get; init; }

    /// <summary>What the user should know about the rows. They stay with the process that prepared the data.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    public int RowCount => Labels.Length;

    /// <exception cref="InvalidDataException">The bytes are damaged, or of another version.</exception>
    public static TrainingData Read(BinaryReader reader)
    {
        if (reader.ReadInt32() != Version)
        {
            throw new InvalidDataException("The training data is of another version.");
        }

        // The rules were applied when the data was prepared, and from here on they only travel along as bytes.
        var start = Classifier.Load(
            new InputFile("training data", new MemoryStream(reader.ReadArray<byte>())),
            _ => throw new InvalidOperationException("Rules are not applied where training data is received."));
        var inputs = start.Schema.Inputs;
        return new TrainingData
        {
            Start = start,
            Schema = start.Schema,
            Settings = TrainingSettings.Read(reader),
            Columns = reader.ReadList(
                () => Column.Read(reader) as NumberColumn ?? throw new InvalidDataException("A column is not coded.")),
            Codings =
                reader.ReadList(() => new Coding(Feature.Read(reader, inputs.Length), reader.ReadArray<double>())),
            Labels = reader.ReadArray<int>(),
            HeldOutBy = reader.ReadArray<byte>(),
            StartScores = reader.ReadList(reader.ReadArray<float>),
        };
    }

    public bool Trains(int member, int row) => HeldOutBy[row] != member && HeldOutBy[row] != Everybody;

    public void Write(BinaryWriter writer)
    {
        writer.Write(Version);
        writer.WriteArray(Start.ToBytes());
        Settings.Write(writer);
        writer.WriteList(Columns, column => column.Write(writer));
        writer.WriteList(Codings, coding =>
        {
            coding.Feature.Write(writer);
            writer.WriteArray(coding.Thresholds);
        });
        writer.WriteArray(Labels);
        writer.WriteArray(HeldOutBy);
        writer.WriteList(StartScores, writer.WriteArray);
    }

    /// <summary>
    /// The codes of all rows. They are several times the table's size, so each process makes its own.
    /// </summary>
    public CodedRows Encode(int threads, CancellationToken cancellation)
    {
        lock (encoding)
        {
            if (coded is null)
            {
                var codes = new byte[Codings.Length][];
                Workers.For(codes.Length, threads, i =>
                {
                    // Pinned, so that the collector does not copy hundreds of megabytes between generations.
                    codes[i] = GC.AllocateUninitializedArray<byte>(CodeKernel.Padded(RowCount), pinned: true);
                    codes[i].AsSpan(RowCount).Clear();
                    Codings[i].Encode(Columns, 0, codes[i].AsSpan(0, RowCount));
                }, cancellation);
                coded = new CodedRows(this, codes);
            }

            return coded;
        }
    }
}
