using System.Runtime.InteropServices;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>The cells of a column, each distinct one kept once.</summary>
internal sealed class DistinctCells
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> bare = NewLookup();
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> quoted = NewLookup();
    private readonly Dictionary<double, int> stored = [];

    public List<Entry> Entries { get; } = [];

    /// <summary>For each row, the position of its entry.</summary>
    public List<int> Rows { get; } = [];

    /// <summary>Adds a record's cell, and gives the position of its entry if that is new; otherwise -1.</summary>
    public int Add(Record record, int column)
    {
        if (!record.IsStored(column, out var number))
        {
            return Add(record[column], record.IsQuoted(column), record.Line);
        }

        ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(stored, number, out var isKnown);
        return Count(ref code, isKnown ? null : new Entry(record[column].ToString(), false, number, record.Line));
    }

    /// <inheritdoc cref="Add(Record, int)"/>
    public int Add(ReadOnlySpan<char> text, bool isQuoted, int line)
    {
        ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(isQuoted ? quoted : bare, text, out var isKnown);
        return Count(ref code, isKnown ? null : new Entry(text.ToString(), isQuoted, null, line));
    }

    /// <param name="cells">Says which cells are missing.</param>
    /// <param name="countMissing">Takes each spelling of a missing cell, with the number of its rows.</param>
    public CategoryColumn ToCategories(CellReader cells, Action<ReadOnlySpan<char>, int> countMissing)
    {
        var texts = Entries.ConvertAll(entry =>
            cells.Missing.IsMissing(entry.Text, entry.IsQuoted, entry.Line) ? null : Accents.Composed(entry.Text));
        if (!cells.IsFirstEdition)
        {
            UniteTruths(texts);
        }

        var names = CategoryIndex.Sorted(texts.OfType<string>()).DistinctBy(Identity).ToArray();
        var positions = names.Index().ToDictionary(name => Identity(name.Item), name => name.Index);
        var codes = texts.ConvertAll(text => text is null ? -1 : positions[Identity(text)]);
        var marks = new string?[Entries.Count];
        foreach (var (code, entry) in Entries.Index().Where(entry => texts[entry.Index] is null))
        {
            countMissing(entry.Text, entry.Count);
            marks[code] = cells.Missing.IsCertain(entry.Text, entry.IsQuoted) ? null : entry.Text;
        }

        return new CategoryColumn(cells.Name, names, [.. Rows.Select(code => codes[code])])
        {
            Marks = Array.TrueForAll(marks, mark => mark is null) ? [] : [.. Rows.Select(code => marks[code])],
        };
    }

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> NewLookup() =>
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    // A program that has met a missing cell writes the whole number 12 as 12.0.
    private static string Identity(string text) =>
        text.EndsWith(".0", StringComparison.Ordinal) && NumberText.TryParsePlain(text, out _) ? text[..^2] : text;

    // The spellings are taken in a fixed order, so that the order of the rows does not matter.
    private static void UniteTruths(List<string?> texts)
    {
        if (!texts.Exists(text => TruthWords.ValueOf(text) is not null))
        {
            return;
        }

        var truths = new TruthWords();
        foreach (var text in texts.OfType<string>().Order(StringComparer.Ordinal))
        {
            truths.Observe(text);
        }

        for (var i = 0; i < texts.Count; i++)
        {
            texts[i] = truths.WordFor(texts[i]) ?? texts[i];
        }
    }

    private int Count(ref int code, Entry? added)
    {
        if (added is not null)
        {
            code = Entries.Count;
            Entries.Add(added);
        }

        Entries[code].Count++;
        Rows.Add(code);
        return added is null ? -1 : code;
    }

    /// <summary>A cell with the line on which it first stood. It may have been stored as a number.</summary>
    public sealed record Entry(string Text, bool IsQuoted, double? Stored, int Line)
    {
        public int Count { get; set; }
    }
}
