namespace AmlDl.Learning.Training;

/// <summary>The amounts that steer training. They follow from the table's size, by one recipe for all tables.</summary>
/// <param name="Seed">The user's seed.</param>
/// <param name="Exact">Whether atoms must meet every row of their class.</param>
/// <param name="Rows">The rows of the table.</param>
/// <param name="Classes">The classes that it has rows of.</param>
/// <param name="AskedRounds">The user's number of rounds, or null.</param>
internal sealed record TrainingSettings(long Seed, bool Exact, int Rows, int Classes, int? AskedRounds)
{
    public const int UsualRounds = 32;

    /// <summary>The parts of the table, if these rows are one of several. It stays in its process.</summary>
    public int Parts { get; init; } = 1;

    /// <summary>
    /// Models trained side by side. The union of several is steadier than one and wastes no row, which matters less,
    /// and costs more, the more rows and classes there are.
    /// </summary>
    public int Members => Exact ? 2 : Math.Clamp(300 / Classes, 1, MembersForRows);

    /// <summary>The first members, which each hold out one fold.</summary>
    public int TestedMembers => Exact ? 1 : Members;

    /// <summary>
    /// The first of the members whose atoms make the model. Exact atoms must have seen every row, so there the member
    /// that holds rows out only shows when to stop.
    /// </summary>
    public int FirstKeptMember => Exact ? 1 : 0;

    /// <summary>The parts into which the rows are dealt. A lone member needs 3,000 to 10,000 held out.</summary>
    public int Folds => Exact ? 5 : Math.Max(Math.Clamp(Rows / 3_000, 10, 20), Rows / 10_000);

    public int MostRounds => AskedRounds ?? UsualRounds;

    /// <summary>Rounds that are kept whatever the held-out rows say; a handful of those is mostly noise.</summary>
    public int LeastRounds => AskedRounds ?? (Rows < 50 ? UsualRounds / 2 : 3);

    public int MostConditions => (int)Math.Clamp(Math.Log2(Rows) / 2, 4, 8);

    private int MembersForRows => Rows switch
    {
        <= 2_000 => 10,
        <= 10_000 => 5,
        <= 25_000 => 3,
        _ => 1,
    };

    public static TrainingSettings Read(BinaryReader reader) => new(
        reader.ReadInt64(),
        reader.ReadBoolean(),
        reader.ReadInt32(),
        reader.ReadInt32(),
        reader.ReadInt32() is > 0 and var rounds ? rounds : null);

    /// <summary>
    /// The atoms that one item grows. Rounds lengthen steadily, so that a model comes soon and a noisy table is not
    /// overrun. The total stops growing with the rows at some point, so that time stays in proportion to them.
    /// That point comes sooner for a part, whose atoms are joined with those of the others.
    /// </summary>
    public int AtomsInRound(int round)
    {
        var forRows = 200 * Math.Sqrt(Math.Clamp(Rows, 50, 62_500 / Math.Min(Parts, 4)));
        var ofMember = forRows * Math.Sqrt(Math.Clamp(Classes / 10.0, 1, 9)) / Math.Pow(Members, 0.6);
        var share = Math.Min(round, UsualRounds) / (UsualRounds * (UsualRounds + 1) / 2.0);
        return (int)Math.Ceiling(ofMember * share / Classes);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Seed);
        writer.Write(Exact);
        writer.Write(Rows);
        writer.Write(Classes);
        writer.Write(AskedRounds ?? 0);
    }
}
