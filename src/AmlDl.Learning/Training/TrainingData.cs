using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>
/// Everything that training needs, prepared once. It never changes, and can be sent to another process.
/// </summary>
internal sealed record TrainingData
{
    /// <summary>In <see cref="HeldOutBy"/>: a row that every member trains on.</summary>
    public const byte Nobody = 255;

    /// <summary>In <see cref="HeldOutBy"/>: a row that breaks the rules or is set aside; no member uses it.</summary>
    public const byte Everybody = 254;

    private const int Version = 2;

    private readonly Lock encoding = new();
    private CodedRows? coded;

    public required Schema Schema { get; init; }

    public required TrainingSettings Settings { get; init; }

    /// <summary>A column for each input of the schema.</summary>
    public required NumberColumn[] Columns { get; init; }

    /// <summary>Codings of single columns, and then those of pairs.</summary>
    public required Coding[] Codings { get; init; }

    /// <summary>Each row's class; 0 if the target is a number.</summary>
    public required int[] Labels { get; init; }

    /// <summary>Each row's target if that is a number; otherwise none.</summary>
    public required double[] Numbers { get; init; }

    /// <summary>How much each row counts; none if all count alike.</summary>
    public required float[] Weights { get; init; }

    /// <inheritdoc cref="Training.Directions.Of"/>
    public required int[] Directions { get; init; }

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

    /// <inheritdoc cref="Cards.Teacher.Scores"/>
    public float[][][] TeacherScores { get; init; } = [];

    /// <summary>The threads that finish the model; 0 for every core. It stays in its process.</summary>
    public int Threads { get; init; }

    public int RowCount => Labels.Length;

    /// <summary>The rows that some member holds out.</summary>
    public int[] HeldOut => field ??= [.. Enumerable.Range(0, RowCount).Where(row => HeldOutBy[row] < Everybody)];

    public bool IsRegression => Schema.Chain is not null;

    /// <summary>The weight in the model of a score of 1 in training, where a number is measured in spreads.</summary>
    public double Unit => Schema.Chain?.Spread ?? 1;

    /// <exception cref="InvalidDataException">The bytes are damaged, or of another version.</exception>
    public static TrainingData Read(BinaryReader reader)
    {
        var version = reader.ReadInt32();
        if (version is not (1 or Version))
        {
            throw new InvalidDataException("The training data is of another version.");
        }

        // The rules were applied when the data was prepared, and from here on they only travel along as bytes.
        var start = Classifier.Load(
            new InputFile("training data", new MemoryStream(reader.ReadArray<byte>())),
            _ => throw new InvalidOperationException("Rules are not applied where training data is received."));
        var inputs = start.Schema.Inputs;
        Coding CodingOf(Feature feature, double[] thresholds) => inputs[feature.Column].Kind == ColumnKind.Category
            ? new CategoryCoding(feature.Column, Array.ConvertAll(thresholds, threshold => (int)threshold))
            : new Coding(feature, thresholds);
        return new TrainingData
        {
            Start = start,
            Schema = start.Schema,
            Settings = TrainingSettings.Read(reader, version),
            Columns = reader.ReadList(
                () => Column.Read(reader) as NumberColumn ?? throw new InvalidDataException("A column is not coded.")),
            Codings = reader.ReadList(() => CodingOf(Feature.Read(reader, inputs.Length), reader.ReadArray<double>())),
            Labels = reader.ReadArray<int>(),
            HeldOutBy = reader.ReadArray<byte>(),
            StartScores = reader.ReadList(reader.ReadArray<float>),
            Numbers = version == 1 ? [] : reader.ReadArray<double>(),
            Weights = version == 1 ? [] : reader.ReadArray<float>(),
            Directions = version == 1 ? new int[inputs.Length] : reader.ReadArray<int>(),
            TeacherScores = version == 1 ? [] : reader.ReadList(() => reader.ReadList(reader.ReadArray<float>)),
        };
    }

    public bool Trains(int member, int row) => HeldOutBy[row] != member && HeldOutBy[row] != Everybody;

    public float WeightOf(int row) => Weights.Length == 0 ? 1 : Weights[row];

    /// <summary>A row's number, in spreads from the centre.</summary>
    public double StandardNumber(int row) => (Numbers[row] - Schema.Chain!.Centre) / Unit;

    /// <summary>Whether the rules allow a class for a row.</summary>
    public bool Allows(int row, int classNumber) =>
        Schema.Rules is null || StartScores[classNumber][row] > Preparation.Excluded / 2;

    /// <summary>An atom as the model holds it.</summary>
    public WeightedAtom Decode(CodedAtom atom, int classNumber) => new(
        Condition.Simplify(atom.Conditions.Select(test => Codings[test.Coding].ConditionOf(test))),
        classNumber,
        (float)(atom.Weight * Unit),
        atom.Strength);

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
        writer.WriteArray(Numbers);
        writer.WriteArray(Weights);
        writer.WriteArray(Directions);
        writer.WriteList(TeacherScores, scores => writer.WriteList(scores, writer.WriteArray));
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
