using System.Runtime.InteropServices;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>
/// Gathers a column and decides its kind from all its cells. It keeps each distinct text once, and parses it once; a
/// column that proves to have many distinct numbers goes on as numbers alone.
/// </summary>
/// <param name="cells">Reads the cells, and may say what kind the column must have.</param>
/// <param name="column">The column's position in the file.</param>
/// <param name="keptRows">The most rows to keep. Those after them only count towards the kind.</param>
/// <param name="expectedRows">A guess at the rows that will be kept, or 0.</param>
internal sealed class ColumnBuilder(CellReader cells, int column, int keptRows, int expectedRows)
{
    private const int FewTexts = 32;
    private const int MoreTextsThanBytes = 300;
    private const int ManyTexts = 4096;

    private readonly Dictionary<string, long> missingWords = [];
    private readonly GrowingColumn<double> numbers = new(expectedRows);
    private ColumnCensus census = new(cells);
    private DistinctCells? distinct = cells.Kind is null or ColumnKind.Category ? new(keptRows, expectedRows) : null;
    private LeadingBytes? bytes = cells is { Kind: null, TakesPlainWholes: true } ? new(keptRows, expectedRows) : null;
    private Spellings? spellings;

    /// <summary>Once the column is built, how many of its cells were missing in each spelling.</summary>
    public IReadOnlyDictionary<string, long> MissingWords => missingWords;

    /// <summary>Once the column is built, those of its cells that were words among values.</summary>
    public Tally Strays { get; private set; } = new();

    public void Add(ReadOnlySpan<Record> records)
    {
        var row = bytes?.Add(records, column) ?? 0;
        if (bytes is not null && row < records.Length)
        {
            bytes.MoveTo(distinct!);
            bytes = null;
        }

        for (; row < records.Length && distinct is not null; row++)
        {
            AddText(distinct, records[row]);
        }

        AddNumbers(records[row..]);
    }

    public Column Build()
    {
        if (bytes?.ToArray() is [_, ..] all)
        {
            return new NumberColumn(cells.Name, all).With(new(cells.Form));
        }

        if (distinct is not null && cells.Kind is null)
        {
            distinct.Entries.ForEach(census.Add);
            if (census.HoldsValues)
            {
                var values = distinct.Spread(Parse(distinct));
                return new NumberColumn(cells.Name, values, census.KindOfValues).With(new(cells.Form));
            }
        }

        // Measurements stay numbers whatever follows them, but numbers that could be names need not.
        if (distinct is null && (census.HoldsValues || !census.MayHoldCodes))
        {
            var kind = cells.Kind ?? census.KindOfValues;
            return new NumberColumn(cells.Name, numbers.ToSegment(), kind).With(new(cells.Form));
        }

        var categories = distinct?.ToCategories(cells, CountMissing) ?? BackToText();
        var looksLikeNumbers = census.HoldsCodes && census.IsMostlyValues;
        return looksLikeNumbers ? categories.With(new(Form: null, ColumnLook.Codes)) : categories;
    }

    private void AddText(DistinctCells gathered, Record record)
    {
        var code = gathered.Add(record, column);
        if (code is FewTexts or MoreTextsThanBytes or ManyTexts && cells.Kind is null)
        {
            var soFar = new ColumnCensus(cells);
            gathered.Entries.ForEach(soFar.Add);
            var isPlain = soFar.Words == 0 && !cells.IsFirstEdition && (code > FewTexts || !soFar.MayHoldCodes);
            if (soFar.HoldsValues && (isPlain || code == ManyTexts))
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
        var values = numbers.Extend(records.Length);
        for (var row = 0; row < records.Length; row++)
        {
            var record = records[row];
            var isStored = record.IsStored(column, out var stored);
            var text = isStored ? [] : record[column];
            var isMissing = false;
            values[row] = stored;
            if (takesPlain && (isStored || NumberText.TryParsePlain(text, out values[row]))
                && !(census.MayHoldCodes && cells.IsCode(text)))
            {
                census.AddPlain(values[row]);
            }
            else
            {
                var cell = isStored ? cells.Parse(stored) : cells.Parse(text, record.IsQuoted(column), record.Line);
                values[row] = cell.Number;
                isMissing = CountGap(cell, cell.Kind == CellKind.Missing ? record[column] : text, 1, record.Line);
                if (!isMissing)
                {
                    census.Add(cell.Kind, 1, text, stored);
                }
            }

            if (spellings is not null && first + row < keptRows)
            {
                Spell(text, isMissing);
            }
        }

        numbers.Truncate(keptRows);
    }

    private void Spell(ReadOnlySpan<char> text, bool mayBeMissing)
    {
        spellings = census.MayHoldCodes ? spellings : null;
        spellings?.Add(mayBeMissing && (Cell.IsMissing(text) || cells.Missing.Lists(text)) ? [] : text);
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

    private double[] Parse(DistinctCells gathered) => [.. gathered.Entries.Select(entry =>
    {
        var cell = entry.Stored is { } stored
            ? cells.Parse(stored)
            : cells.Parse(entry.Text, entry.IsQuoted, entry.Line);
        CountGap(cell, entry.Text, entry.Count, entry.Line);
        return cell.Number;
    })];

    private void ToNumbers(DistinctCells gathered)
    {
        gathered.Spread(Parse(gathered)).CopyTo(numbers.Extend(gathered.Rows.Length));
        spellings = census.MayHoldCodes ? new Spellings(expectedRows) : null;
        foreach (var code in spellings is null ? [] : gathered.Rows)
        {
            Spell(gathered.Entries[code].Text, mayBeMissing: true);
        }

        distinct = null;
    }

    /// <summary>Spells the numbers out again, when codes have turned up late.</summary>
    private CategoryColumn BackToText()
    {
        var texts = new DistinctCells(keptRows, numbers.Count);
        for (var row = 0; row < numbers.Count; row++)
        {
            texts.Add(spellings!.TextOf(row, numbers.Items[row]), isQuoted: false, line: 0);
        }

        Strays = new Tally();
        foreach (var word in missingWords.Keys.Where(word => Cell.IsMissingNumber(word) && !cells.Missing.Lists(word)))
        {
            missingWords.Remove(word);
        }

        return texts.ToCategories(cells, (_, _) => { });
    }
}
