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
/// <param name="keptRows">The most rows to keep. Those after them only count towards the kind.</param>
internal sealed class ColumnBuilder(CellReader cells, int column, int keptRows)
{
    private const int ManyTexts = 4096;

    private readonly Dictionary<string, long> missingWords = [];
    private ColumnCensus census = new(cells);
    private DistinctCells? distinct = cells.Kind is null or ColumnKind.Category ? new(keptRows) : null;
    private Spellings? spellings;
    private List<double> numbers = [];

    /// <summary>Once the column is built, how many of its cells were missing in each spelling.</summary>
    public IReadOnlyDictionary<string, long> MissingWords => missingWords;

    /// <summary>Once the column is built, those of its cells that were words among values.</summary>
    public Tally Strays { get; private set; } = new();

    public void Add(ReadOnlySpan<Record> records)
    {
        var row = 0;
        for (; row < records.Length && distinct is not null; row++)
        {
            AddText(distinct, records[row]);
        }

        AddNumbers(records[row..]);
    }

    public Column Build()
    {
        if (distinct is not null && cells.Kind is null)
        {
            distinct.Entries.ForEach(census.Add);
            if (census.HoldsValues)
            {
                ToNumbers(distinct);
            }
        }

        if (distinct is null && !census.HoldsCodes)
        {
            var values = numbers.ToArray();
            numbers = [];
            return new NumberColumn(cells.Name, values, cells.Kind ?? census.KindOfValues).With(new(cells.Form));
        }

        var categories = distinct?.ToCategories(cells, CountMissing) ?? BackToText();
        return census.HoldsCodes && census.IsMostlyValues ? categories.With(new(Form: null, ColumnLook.Codes)) : categories;
    }

    private void AddText(DistinctCells gathered, Record record)
    {
        var code = gathered.Add(record, column);
        if (code == ManyTexts && cells.Kind is null)
        {
            var soFar = new ColumnCensus(cells);
            gathered.Entries.ForEach(soFar.Add);
            if (soFar.HoldsValues)
            {
                census = soFar;
                ToNumbers(gathered);
            }
        }
        else if (code > Math.Max(ManyTexts, keptRows) && !IsMissing(gathered.Entries[code].Text))
        {
            // No row that is kept has this text, and a column of ids must not fill the memory.
            census.Add(gathered.RemoveLast());
        }
    }

    private bool IsMissing(string text) =>
        Cell.IsMissing(text) || Cell.IsMissingNumber(text) || cells.Missing.Lists(text);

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
                census.AddPlain(values[row]);
            }
            else
            {
                var cell = isStored ? cells.Parse(stored) : cells.Parse(text, record.IsQuoted(column), record.Line);
                values[row] = cell.Number;
                if (!CountGap(cell, isStored && cell.Kind == CellKind.Missing ? record[column] : text, 1, record.Line))
                {
                    census.Add(cell.Kind, 1, text, stored);
                }
            }

            if (spellings is not null && first + row < keptRows)
            {
                Spell(text);
            }
        }

        CollectionsMarshal.SetCount(numbers, Math.Min(numbers.Count, keptRows));
    }

    private void Spell(ReadOnlySpan<char> text)
    {
        spellings = census.MayHoldCodes ? spellings : null;
        spellings?.Add(Cell.IsMissing(text) || cells.Missing.Lists(text) ? [] : text);
    }

    /// <summary>Counts cells among values that have none, and says whether they are meant to be missing.</summary>
    private bool CountGap(Cell cell, ReadOnlySpan<char> text, int count, int line)
    {
        var isMissing = cell.Kind == CellKind.Missing
            || (cell.Kind == CellKind.Text && (Cell.IsMissingNumber(text) || Cell.IsMissing(text)));
        if (isMissing)
        {
            CountMissing(text, count);
        }
        else if (cell.Text is not null)
        {
            Strays.Add(line, count, cell.Text);
        }

        return isMissing;
    }

    private void CountMissing(ReadOnlySpan<char> text, int times) => CollectionsMarshal.GetValueRefOrAddDefault(
        missingWords.GetAlternateLookup<ReadOnlySpan<char>>(), text, out _) += times;

    private void ToNumbers(DistinctCells gathered)
    {
        var parsed = gathered.Entries.ConvertAll(entry =>
        {
            var cell = entry.Stored is { } stored
                ? cells.Parse(stored)
                : cells.Parse(entry.Text, entry.IsQuoted, entry.Line);
            CountGap(cell, entry.Text, entry.Count, entry.Line);
            return cell.Number;
        });
        numbers = gathered.Rows.ConvertAll(code => parsed[code]);
        spellings = census.MayHoldCodes && gathered.Entries.Count > ManyTexts ? new Spellings() : null;
        for (var row = 0; row < numbers.Count && spellings is not null; row++)
        {
            Spell(gathered.Entries[gathered.Rows[row]].Text);
        }

        distinct = null;
    }

    /// <summary>Spells the numbers out again, when codes have turned up late.</summary>
    private CategoryColumn BackToText()
    {
        var texts = new DistinctCells(keptRows);
        foreach (var (row, number) in numbers.Index())
        {
            texts.Add(spellings!.TextOf(row, number), isQuoted: false, line: 0);
        }

        Strays = new Tally();
        foreach (var word in missingWords.Keys.Where(word => Cell.IsMissingNumber(word) && !cells.Missing.Lists(word)))
        {
            missingWords.Remove(word);
        }

        return texts.ToCategories(cells, (_, _) => { });
    }
}
