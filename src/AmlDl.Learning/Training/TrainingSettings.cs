using AmlDl.Core.Files;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>How the members of a team grow their atoms.</summary>
internal enum Growth : byte
{
    /// <summary>By the <see cref="AtomGrower"/>, which may compare two columns.</summary>
    Drawn,

    /// <summary>By the <see cref="ScanGrower"/>, on single columns.</summary>
    Scanned,

    /// <summary>By the <see cref="ExactGrower"/>.</summary>
    Exact,
}

/// <summary>The amounts that steer training. They follow from the table's size, by one recipe for all tables.</summary>
/// <param name="Seed">The user's seed.</param>
/// <param name="Exact">Whether atoms must meet every row of their class.</param>
/// <param name="Rows">The rows of the table.</param>
/// <param name="Classes">The classes that it has rows of; 1 for a number.</param>
/// <param name="AskedRounds">The user's number of rounds, or null.</param>
internal sealed record TrainingSettings(long Seed, bool Exact, int Rows, int Classes, int? AskedRounds)
{
    public const int UsualRounds = 32;

    /// <summary>Of fewer rows, those that are held out can judge nothing.</summary>
    public const int HandfulOfRows = 50;

    /// <summary>The parts of the table, if these rows are one of several. It stays in its process.</summary>
    public int Parts { get; init; } = 1;

    /// <summary>One team, or two that are held against each other on the same rows.</summary>
    public Growth[] Teams { get; init; } = [Exact ? Growth.Exact : Growth.Drawn];

    /// <summary>Whether each of two classes grows atoms, though those of one serve both.</summary>
    public bool GrowsBothClasses { get; init; } = true;

    /// <summary>For a card, its most atoms or <see cref="LearnOptions.AutoSize"/>, and their conditions.</summary>
    public (int Size, int Conditions)? Card { get; init; }

    /// <summary>Whether the model is only to teach a card. It stays in its process.</summary>
    public bool Teaches { get; init; }

    /// <summary>
    /// Whether one team goes alone at a fast pace, as for images, exact atoms and a handful of rows. Other teams take
    /// shorter steps, move the head start with each, and have their atoms pruned.
    /// </summary>
    public bool IsBrisk => Teams is [Growth.Drawn or Growth.Exact];

    /// <summary>
    /// The models that a team trains side by side, each without one fold. The union of several is steadier than one and
    /// wastes no row, which matters less, and costs more, the more rows and classes there are.
    /// </summary>
    public int Members => Exact ? 2 : Math.Clamp(300 / Classes, 1, MembersForRows);

    /// <summary>The folds that are held out, each by the member of its number.</summary>
    public int TestedFolds => Exact ? 1 : Members;

    /// <summary>
    /// The first of the members whose atoms make the model. Exact atoms must have seen every row, so there the member
    /// that holds rows out only shows when to stop.
    /// </summary>
    public int FirstKeptMember => Exact ? 1 : 0;

    /// <summary>The parts into which the rows are dealt. A lone member needs 3,000 to 10,000 held out.</summary>
    public int Folds => Exact ? 5
        : IsBrisk ? Math.Max(Math.Clamp(Rows / 3_000, 10, 20), Rows / 10_000)
        : Math.Max(Card is not null || MembersForRows == 5 ? 5 : 10, Rows / 10_000);

    public int MostRounds => AskedRounds ?? (Teaches ? 12 : UsualRounds);

    /// <summary>Rounds that are kept whatever the held-out rows say.</summary>
    public int LeastRounds => AskedRounds ?? (Rows < HandfulOfRows ? UsualRounds / 2 : 3);

    /// <summary>Rounds without a gain after which a team stops.</summary>
    public int Patience => IsBrisk ? 5 : IsLarge ? 2 : 3;

    public int MostConditions => (int)Math.Clamp(Math.Log2(Rows) / 2, 4, 8);

    // So many rows leave less to chance, which allows longer steps and less patience.
    private bool IsLarge => Rows > 10_000;

    private int MembersForRows => Rows switch
    {
        <= 2_000 => Card is null && (IsBrisk || Classes > 1) ? 10 : 5,
        <= 10_000 => Card is null ? 5 : 3,
        <= 25_000 => Card is not null ? 1 : IsBrisk ? 3 : 2,
        <= 100_000 => Card is null && !IsBrisk ? 2 : 1,
        _ => 1,
    };

    public static TrainingSettings For(LearnOptions options, Schema schema, int rows, int classes)
    {
        var hasDirections = options.Increasing.Count + options.Decreasing.Count > 0;
        return new TrainingSettings(options.Seed, options.Exact, rows, classes, options.Rounds)
        {
            Parts = options.Part.Count,
            Teams = options.Exact ? [Growth.Exact]
                : options.Size is not null ? [Growth.Scanned]
                : (schema.Image is not null || rows < HandfulOfRows) && !hasDirections ? [Growth.Drawn]
                : [Growth.Scanned, Growth.Drawn],
            GrowsBothClasses = options.Exact || (rows < HandfulOfRows && !hasDirections),
            Card = options.Size is { } size ? (size, options.Conditions) : null,
        };
    }

    public static TrainingSettings Read(BinaryReader reader, int version)
    {
        var settings = new TrainingSettings(
            reader.ReadInt64(),
            reader.ReadBoolean(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32() is > 0 and var rounds ? rounds : null);
        return version == 1 ? settings : settings with
        {
            Teams = reader.ReadArray<Growth>(),
            GrowsBothClasses = reader.ReadBoolean(),
            Card = (reader.ReadInt32(), reader.ReadInt32()) is (_, > 0) card ? card : null,
        };
    }

    /// <summary>
    /// The atoms that one item grows. Rounds lengthen steadily, so that a model comes soon and a noisy table is not
    /// overrun. The total stops growing with the rows at some point, so that time stays in proportion to them.
    /// That point comes sooner for a part, whose atoms are joined with those of the others.
    /// </summary>
    public int AtomsInRound(int round, Growth growth)
    {
        var forRows = 200 * Math.Sqrt(Math.Clamp(Rows, 50, 62_500 / Math.Min(Parts, 4)));
        var ofMember = forRows * Math.Sqrt(Math.Clamp(Classes / 10.0, 1, 9)) / Math.Pow(Members, 0.6);
        var share = Math.Min(round, UsualRounds) / (UsualRounds * (UsualRounds + 1) / 2.0);
        if (IsBrisk)
        {
            return (int)Math.Ceiling(ofMember * share / Classes);
        }

        // Drawn atoms are cheap, and are the better ones for many classes, or for the logic in a small table.
        var isFavoured = growth == Growth.Drawn && (Classes > 2 || (Classes == 2 && Rows <= 2_000));
        var pace = isFavoured ? 1 : IsLarge ? 0.3 : 0.5;

        // A member's first round must be a fair model by itself, or the held-out rows would slight the union.
        return Math.Max(4, (int)Math.Ceiling(pace * ofMember * share / (Classes == 2 ? 1 : Classes)));
    }

    /// <summary>The share of a Newton step that an atom gets as its weight.</summary>
    public double Shrinkage(Growth growth) => growth == Growth.Scanned
        ? (IsLarge ? 0.25 : 0.2)
        : (IsBrisk || Classes > 2 ? 0.4 : 0.3);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Seed);
        writer.Write(Exact);
        writer.Write(Rows);
        writer.Write(Classes);
        writer.Write(AskedRounds ?? 0);
        writer.WriteArray(Teams);
        writer.Write(GrowsBothClasses);
        writer.Write(Card?.Size ?? 0);
        writer.Write(Card?.Conditions ?? 0);
    }
}
