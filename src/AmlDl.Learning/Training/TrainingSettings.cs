namespace AmlDl.Learning.Training;

/// <summary>The amounts that steer training. They follow from the table's size, by one recipe for all tables.</summary>
/// <param name="Seed">The user's seed.</param>
/// <param name="Exact">Whether atoms must meet every row of their class.</param>
/// <param name="Members">Models trained side by side, each without some rows, whose union is the result.</param>
/// <param name="MostRounds">The last round.</param>
/// <param name="StopsItself">Whether training ends when the held-out rows gain no more.</param>
/// <param name="AtomsPerRound">A class grows this many times the round's number of atoms.</param>
/// <param name="Candidates">Random conditions tried for each that is taken.</param>
/// <param name="RowShare">The share of a sample that one atom sees.</param>
/// <param name="Shrinkage">The share of its Newton step that an atom takes.</param>
internal sealed record TrainingSettings(
    long Seed,
    bool Exact,
    int Members,
    int MostRounds,
    bool StopsItself,
    double AtomsPerRound,
    int Candidates,
    double RowShare,
    double Shrinkage)
{
    public const int UsualRounds = 32;

    public static TrainingSettings For(int rows, int classes, LearnOptions options)
    {
        var atoms = Knobs.Get("atoms", 200) * Math.Sqrt(rows);
        return new TrainingSettings(
            options.Seed,
            options.Exact,
            Knobs.Int("members", rows < 20_000 ? 5 : 1),
            options.Rounds ?? UsualRounds,
            options.Rounds is null,
            atoms / classes / (UsualRounds * (UsualRounds + 1) / 2),
            Knobs.Int("cand", 128),
            Knobs.Get("share", 0.7),
            Knobs.Get("nu", 0.4));
    }

    /// <summary>The parts into which rows are dealt, one held out by each member; 0 if no row can be spared.</summary>
    public static int Folds(int rows, int members) =>
        rows < 50 ? 0 : Knobs.Int("folds", members > 1 ? members : Math.Max(20, rows / 10_000));

    public static TrainingSettings Read(BinaryReader reader) => new(
        reader.ReadInt64(),
        reader.ReadBoolean(),
        reader.ReadInt32(),
        reader.ReadInt32(),
        reader.ReadBoolean(),
        reader.ReadDouble(),
        reader.ReadInt32(),
        reader.ReadDouble(),
        reader.ReadDouble());

    /// <summary>Early rounds are short, so that a model comes soon and a noisy table is not overrun.</summary>
    public int AtomsInRound(int round) => (int)Math.Ceiling(AtomsPerRound * Math.Min(round, UsualRounds));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Seed);
        writer.Write(Exact);
        writer.Write(Members);
        writer.Write(MostRounds);
        writer.Write(StopsItself);
        writer.Write(AtomsPerRound);
        writer.Write(Candidates);
        writer.Write(RowShare);
        writer.Write(Shrinkage);
    }
}
