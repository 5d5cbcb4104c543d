using System.Runtime.InteropServices;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>
/// Gathers a column and decides its kind from all its cells. It keeps each distinct text once, and parses it once; a
/// column that proves to have thousands of distinct numbers goes on as numbers alone.
/// </summary>
/// <param name="cells">Reads the cells, and may say what kind the column must have.</param>
/// <param name="column">The column's position in the file.</param>
/// <param name="strays">Counts the cells of an ordered column that are not values.</param>
internal sealed class ColumnBuilder(CellReader cells, int column, Tally strays)
{
    private const int ManyTexts = 4096;

    private readonly long[] cellsOfKind = new long[Enum.GetValues<CellKind>().Length];

    /// <summary>The cells among <see cref="numbers"/> whose text the number does not tell: words and codes.</summary>
    private readonly List<(int Row, int Line, string Text, bool IsStray)> oddCells = [];

    private readonly Dictionary<string, long> missingWords = [];
    private DistinctCells? distinct = cells.Kind is null or ColumnKind.Category ? new() : null;
    private List<double> numbers = [];

    /// <summary>Once the column is built, how many of its cells were missing in each spelling.</summary>
    public IReadOnlyDictionary<string, long> MissingWords => missingWords;

    public void Add(ReadOnlySpan<Record> records)
    {
        var row = 0;
        for (; row < records.Length && distinct is not null; row++)
        {
            if (distinct.Add(records[row], column) == ManyTexts && HoldsValues(distinct))
            {
                ToNumbers(distinct);
            }
        }

        AddNumbers(records[row..]);
    }

    public Column Build()
    {
        if (distinct is not null && HoldsValues(distinct))
        {
            ToNumbers(distinct);
        }
        else if (distinct is null && cells.Kind is null && AreCodes(oddCells.Select(odd => (odd.Text, 1)), numbers))
        {
            distinct = BackToText();
        }

        if (distinct is not null)
        {
            missingWords.Clear();
            return distinct.ToCategories(cells, CountMissing);
        }

        foreach (var odd in oddCells.Where(odd => odd.IsStray))
        {
            strays.Add(odd.Line, 1, odd.Text);
        }

        var values = numbers.ToArray();
        numbers = [];
        return new NumberColumn(cells.Name, values, KindOfValues()) { Form = cells.Form };
    }

    private void AddNumbers(ReadOnlySpan<Record> records)
    {
        var takesPlain = cells.TakesPlainNumbers;
        var first = numbers.Count;
        CollectionsMarshal.SetCount(numbers, first + records.Length);
        var values = CollectionsMarshal.AsSpan(numbers)[first..];
        for (var row = 0; row < records.Length; row++)
        {
            var record = records[row];
            var isStored = record.IsStored(column, out var stored);
            var text = isStored ? [] : record[column];
            if (takesPlain && NumberText.TryParsePlain(text, out values[row]) && !cells.IsCode(text))
            {
                cellsOfKind[(int)CellKind.Number]++;
                continue;
            }

            var cell = isStored ? cells.Parse(stored) : cells.Parse(text, record.IsQuoted(column), record.Line);
            values[row] = cell.Number;
            Count(cell, text, first + row, record.Line);
        }
    }

    private void Count(Cell cell, ReadOnlySpan<char> text, int row, int line)
    {
        cellsOfKind[(int)cell.Kind]++;
        if (cell.Kind == CellKind.Missing || Cell.IsMissingNumber(text) || (cell.Text is not null && Cell.IsMissing(text)))
        {
            CountMissing(text, 1);
        }
        else if (cell.Text is not null || (cells.Kind is null && cells.IsCode(text)))
        {
            oddCells.Add((row, line, cell.Text ?? text.ToString(), IsStray: cell.Text is not null));
        }
    }

    private void CountMissing(ReadOnlySpan<char> text, int times) => CollectionsMarshal.GetValueRefOrAddDefault(
        missingWords.GetAlternateLookup<ReadOnlySpan<char>>(), text, out _) += times;

    private ColumnKind KindOfValues()
    {
        long Of(CellKind kind) => cellsOfKind[(int)kind];
        return Of(CellKind.Time) > Of(CellKind.Number) ? ColumnKind.Time
            : Of(CellKind.Date) + Of(CellKind.Month) <= Of(CellKind.Number) ? ColumnKind.Number
            : Of(CellKind.Date) > 0 ? ColumnKind.Date
            : ColumnKind.Month;
    }

    private bool HoldsValues(DistinctCells gathered)
    {
        if (cells.Kind is not null)
        {
            return false;
        }

        var present = gathered.Entries.FindAll(
            entry => !Cell.IsMissing(entry.Text) && !Cell.IsMissingNumber(entry.Text) && !cells.Missing.Lists(entry.Text));
        var valued = present.FindAll(entry => entry.Stored is not null || cells.IsValue(entry.Text));
        var values = valued.Sum(entry => (long)entry.Count);
        var words = present.Sum(entry => (long)entry.Count) - values;

        // Doors of "2", "3", "4" and "5 or more" are categories; prices with an "ask us" among them are numbers.
        var isOrdered = words == 0 ? values > 0 : (values >= 19 * words || (valued.Count > 12 && values > words));
        var plain = valued.Select(entry => NumberText.TryParsePlain(entry.Text, out var number) ? number : -1);
        return isOrdered
            && !AreCodes(present.Where(entry => entry.Stored is null).Select(entry => (entry.Text, entry.Count)), plain)
            && (cells.IsFirstEdition || !present.TrueForAll(entry => TruthWords.IsTruth(entry.Text)) || words == 0);
    }

    /// <summary>One cell such as <c>V57</c> may be a slip, but two are a system.</summary>
    private bool AreCodes(IEnumerable<(string Text, int Count)> texts, IEnumerable<double> values)
    {
        var signs = texts.Sum(cell => cells.IsCode(cell.Text) ? 2L : CodeText.IsLettered(cell.Text) ? cell.Count : 0);
        return signs >= 2 && !cells.IsFirstEdition && KindOfValues() == ColumnKind.Number
            && values.All(CodeText.MayBeCode);
    }

    private void ToNumbers(DistinctCells gathered)
    {
        var parsed = gathered.Entries.ConvertAll(entry =>
            entry.Stored is { } stored ? cells.Parse(stored) : cells.Parse(entry.Text, entry.IsQuoted, entry.Line));
        numbers.Capacity = gathered.Rows.Count;
        foreach (var code in gathered.Rows)
        {
            var entry = gathered.Entries[code];
            Count(parsed[code], entry.Stored is null ? entry.Text : "", numbers.Count, entry.Line);
            numbers.Add(parsed[code].Number);
        }

        distinct = null;
    }

    /// <summary>Spells the numbers out again, when codes have turned up late. The others had one spelling.</summary>
    private DistinctCells BackToText()
    {
        var texts = new DistinctCells();
        var odd = oddCells.ToDictionary(cell => cell.Row, cell => cell.Text);
        foreach (var (row, number) in numbers.Index())
        {
            var plain = double.IsNaN(number) ? "" : NumberText.FormatWhole(number).PadLeft(cells.Format.PaddedWidth, '0');
            texts.Add(odd.GetValueOrDefault(row, plain), isQuoted: false, line: 0);
        }

        return texts;
    }
}
