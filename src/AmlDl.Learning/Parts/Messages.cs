using AmlDl.Core.Files;

namespace AmlDl.Learning.Parts;

/// <summary>What a part is asked to do with a classifier.</summary>
internal enum PartTask : byte
{
    /// <summary>Go on from it. The answer is a <see cref="PartModel"/>.</summary>
    Learn,

    /// <summary>Score the rows that were set aside. The answer is a <see cref="PartScores"/>.</summary>
    Test,

    /// <summary>Score all rows. The answer is a <see cref="PartFit"/>.</summary>
    Measure,
}

/// <summary>A request, which is the same for every part.</summary>
internal sealed record PartRequest(PartTask Task, Classifier Classifier)
{
    /// <summary>How to learn. Only the seed, rounds, time, directions and comparing of columns travel.</summary>
    public LearnOptions Options { get; init; } = new();

    /// <summary>The number of atoms to measure.</summary>
    public int ShownAtoms { get; init; }

    public static PartRequest FromBytes(byte[] bytes, RulesReader readRules) => BinaryParts.FromBytes(bytes, reader =>
    {
        var task = (PartTask)reader.ReadBelow((int)PartTask.Measure + 1);
        return new PartRequest(task, Classifier.FromBytes(reader.ReadArray<byte>(), readRules))
        {
            Options = new LearnOptions
            {
                Seed = reader.ReadInt64(),
                Rounds = reader.ReadBoolean() ? reader.ReadInt32() : null,
                Time = reader.ReadBoolean() ? TimeSpan.FromTicks(reader.ReadInt64()) : null,
                ComparesColumns = reader.ReadBoolean(),
                Increasing = reader.ReadList(reader.ReadString),
                Decreasing = reader.ReadList(reader.ReadString),
            },
            ShownAtoms = reader.ReadInt32(),
        };
    });

    public byte[] ToBytes() => BinaryParts.ToBytes(writer =>
    {
        writer.Write7BitEncodedInt((int)Task);
        writer.WriteArray(Classifier.ToBytes());
        writer.Write(Options.Seed);
        writer.Write(Options.Rounds is not null);
        if (Options.Rounds is { } rounds)
        {
            writer.Write(rounds);
        }

        writer.Write(Options.Time is not null);
        if (Options.Time is { } time)
        {
            writer.Write(time.Ticks);
        }

        writer.Write(Options.ComparesColumns);
        writer.WriteList(Options.Increasing, writer.Write);
        writer.WriteList(Options.Decreasing, writer.Write);
        writer.Write(ShownAtoms);
    });
}

/// <summary>What one part has learned, and its warnings with their lines.</summary>
internal sealed record PartModel(Classifier Classifier, StopReason Stopped, (string Message, int Line)[] Warnings)
{
    public static PartModel FromBytes(byte[] bytes, RulesReader readRules) => BinaryParts.FromBytes(
        bytes,
        reader => new PartModel(
            Classifier.FromBytes(reader.ReadArray<byte>(), readRules),
            (StopReason)reader.ReadInt32(),
            reader.ReadList(() => (reader.ReadString(), reader.ReadInt32()))));

    public byte[] ToBytes() => BinaryParts.ToBytes(writer =>
    {
        writer.WriteArray(Classifier.ToBytes());
        writer.Write((int)Stopped);
        writer.WriteList(Warnings, warning =>
        {
            writer.Write(warning.Message);
            writer.Write(warning.Line);
        });
    });
}

/// <summary>For each row that a part set aside, its class and the score of every class.</summary>
internal sealed record PartScores((int Label, float[] Scores)[] Rows)
{
    public static PartScores FromBytes(byte[] bytes) => BinaryParts.FromBytes(
        bytes, reader => new PartScores(reader.ReadList(() => (reader.ReadInt32(), reader.ReadArray<float>()))));

    public byte[] ToBytes() => BinaryParts.ToBytes(writer => writer.WriteList(Rows, row =>
    {
        writer.Write(row.Label);
        writer.WriteArray(row.Scores);
    }));
}

/// <summary>A part's share of a <see cref="TrainingFit"/>.</summary>
internal sealed record PartFit(Evaluation Score, (int Rows, int Right)[] Support)
{
    public static PartFit FromBytes(byte[] bytes) =>
        BinaryParts.FromBytes(bytes, reader => new PartFit(Evaluation.Read(reader), reader.ReadArray<(int, int)>()));

    public byte[] ToBytes() => BinaryParts.ToBytes(writer =>
    {
        Score.Write(writer);
        writer.WriteArray(Support);
    });
}
