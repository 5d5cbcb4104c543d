using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>Counts what the cells of a column are, in memory that does not grow, and says what kind it has.</summary>
internal sealed class ColumnCensus(CellReader cells)
{
    private const int FewValues = 12;

    private readonly long[] cellsOfKind = new long[(int)CellKind.Month + 1];
    private readonly HashSet<string> firstValues = [];
    private long signsOfCodes;
    private bool areAllTruths = !cells.IsFirstEdition;

    /// <summary>Whether every value so far could be a code, as 250.01 can and -0.731 cannot.</summary>
    public bool MayHoldCodes { get; private set; } = cells is { Kind: null, IsFirstEdition: false };

    /// <summary>One cell such as <c>V57</c> may be a slip, but two are a system.</summary>
    public bool HoldsCodes => MayHoldCodes && signsOfCodes >= 2;

    /// <summary>Doors of 2, 4 and "5 or more" are categories; prices with an "ask us" among them are numbers.</summary>
    public bool IsMostlyValues =>
        Values > 0 && (Values >= 19 * Words || (firstValues.Count > FewValues && Values > Words));

    public bool HoldsValues => IsMostlyValues && !HoldsCodes && !(areAllTruths && Words > 0);

    /// <summary>The kind of the column, if it holds values.</summary>
    public ColumnKind KindOfValues =>
        Of(CellKind.Time) > Of(CellKind.Number) ? ColumnKind.Time
        : Of(CellKind.Date) + Of(CellKind.Month) <= Of(CellKind.Number) ? ColumnKind.Number
        : Of(CellKind.Date) > 0 ? ColumnKind.Date
        : ColumnKind.Month;

    public long Words => Of(CellKind.Text);

    private long Values => Of(CellKind.Number) + Of(CellKind.Date) + Of(CellKind.Time) + Of(CellKind.Month);

    /// <summary>Counts the cells that have one text, which has not been parsed.</summary>
    public void Add(DistinctCells.Entry entry)
    {
        var text = entry.Text;
        if (Cell.IsMissing(text) || Cell.IsMissingNumber(text) || cells.Missing.Lists(text))
        {
            return;
        }

        var kind = entry.Stored is null ? cells.KindOf(text) : CellKind.Number;
        areAllTruths &= TruthWords.IsTruth(text);
        if (kind != CellKind.Text && firstValues.Count <= FewValues)
        {
            firstValues.Add(text);
        }

        Add(kind, entry.Count, entry.Stored is null ? text : [], entry.Stored ?? 0);
    }

    /// <summary>Counts cells that are not missing.</summary>
    /// <param name="kind">What they hold.</param>
    /// <param name="count">How many they are.</param>
    /// <param name="text">How they are written; empty for a number that was stored as one.</param>
    /// <param name="stored">That number.</param>
    public void Add(CellKind kind, int count, ReadOnlySpan<char> text, double stored)
    {
        cellsOfKind[(int)kind] += count;
        if (!MayHoldCodes)
        {
            return;
        }

        if (kind == CellKind.Text)
        {
            signsOfCodes += CodeText.IsLettered(text) ? count : 0;
            return;
        }

        MayHoldCodes = (text.IsEmpty || NumberText.TryParsePlain(text, out stored)) && CodeText.MayBeCode(stored);
        signsOfCodes += cells.IsCode(text) ? 2 : 0;
    }

    /// <summary>Counts a number that is written plainly, and is no code for certain.</summary>
    public void AddPlain(double number)
    {
        cellsOfKind[(int)CellKind.Number]++;
        MayHoldCodes = MayHoldCodes && CodeText.MayBeCode(number);
    }

    private long Of(CellKind kind) => cellsOfKind[(int)kind];
}
