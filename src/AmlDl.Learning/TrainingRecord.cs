using AmlDl.Core.Files;
using AmlDl.Learning.Features;

namespace AmlDl.Learning;

/// <summary>What a classifier remembers of its training.</summary>
/// <param name="Rows">The rows that it learned from, which is its weight in a merge.</param>
/// <param name="Rounds">The rounds whose atoms it has.</param>
/// <param name="Curve">Each round of its last training, also those past the best; empty after a merge.</param>
/// <param name="Evaluation">How it did on rows that it had not learned from, if that is known.</param>
/// <param name="EvaluatedOn">Those rows in a few words, such as "test rows".</param>
internal sealed record TrainingRecord(
    long Rows, int Rounds, RoundSummary[] Curve, Evaluation? Evaluation, string EvaluatedOn)
{
    public static TrainingRecord None { get; } = new(0, 0, [], null, "");

    /// <summary>For a score card, the weight of one point; otherwise 0.</summary>
    public double Point { get; init; }

    public bool IsCard => Point > 0;

    /// <summary>The effects of the columns that matter most; none after a merge, or for images.</summary>
    public ColumnEffect[] Effects { get; init; } = [];

    public static TrainingRecord Read(BinaryReader reader, int version, Schema schema) => new(
        Math.Max(0, reader.ReadInt64()),
        reader.ReadBelow(1 << 30),
        reader.ReadList(() => RoundSummary.Read(reader)),
        reader.ReadBoolean() ? Evaluation.Read(reader, hasFigures: version >= 3) : null,
        reader.ReadString())
    {
        Point = version >= 3 ? reader.ReadDouble() : 0,
        Effects = version >= 3 ? reader.ReadList(() => ColumnEffect.Read(reader, schema)) : [],
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Rows);
        writer.Write7BitEncodedInt(Rounds);
        writer.WriteList(Curve, summary => summary.Write(writer));
        writer.Write(Evaluation is not null);
        Evaluation?.Write(writer);
        writer.Write(EvaluatedOn);
        writer.Write(Point);
        writer.WriteList(Effects, effect => effect.Write(writer));
    }
}

/// <summary>A point on the learning curve.</summary>
/// <param name="Round">The round, from 1.</param>
/// <param name="AtomCount">Atoms grown so far, before equal ones are joined.</param>
/// <param name="Accuracy">The share of held-out rows that were right, or for a number R²; NaN without any.</param>
/// <param name="Loss">Their mean logarithmic loss, or for a number the root of its mean squared error.</param>
/// <param name="Scale">The factor on all weights that calibrates the confidence.</param>
internal sealed record RoundSummary(int Round, int AtomCount, double Accuracy, double Loss, double Scale)
{
    public static RoundSummary Read(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Round);
        writer.Write(AtomCount);
        writer.Write(Accuracy);
        writer.Write(Loss);
        writer.Write(Scale);
    }
}
