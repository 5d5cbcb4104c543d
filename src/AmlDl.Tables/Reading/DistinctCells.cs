using System.Runtime.InteropServices;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>The cells of a column, each distinct one kept once.</summary>
/// <param name="keptRows">The most rows to keep. The cells of later ones are only counted.</param>
/// <param name="expectedRows">A guess at the rows that will be kept, or 0.</param>
internal sealed class DistinctCells(int keptRows, int expectedRows)
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> bare = NewLookup();
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> quoted = NewLookup();
    private readonly Dictionary<double, int> stored = [];
    private readonly GrowingColumn<int> rows = new(expectedRows);

    public List<Entry> Entries { get; } = [];

    /// <summary>For each row, the position of its entry.</summary>
    public ReadOnlySpan<int> Rows => rows.Items;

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

    /// <summary>The same for a text. Only after the rows that are kept may it stand for several cells.</summary>
    public int Add(ReadOnlySpan<char> text, bool isQuoted, int line, int times = 1)
    {
        var lookup = isQuoted ? quoted : bare;
        if (lookup.TryGetValue(text, out var code))
        {
            return Count(ref code, added: null, times);
        }

        var entry = new Entry(text.ToString(), isQuoted, null, line);
        lookup.Dictionary[entry.Text] = Entries.Count;
        return Count(ref code, entry, times);
    }

    /// <summary>For each row, the value of its entry.</summary>
    public T[] Spread<T>(T[] valueOfEntry)
    {
        var codes = Rows;
        var values = new T[codes.Length];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = valueOfEntry[codes[row]];
        }

        return values;
    }

    /// <summary>Forgets the newest entry, which no row that is kept may have.</summary>
    public Entry RemoveLast()
    {
        var entry = Entries[^1];
        Entries.RemoveAt(Entries.Count - 1);
        _ = entry.Stored is { } number ? stored.Remove(number) : (entry.IsQuoted ? quoted : bare).Remove(entry.Text);
        return entry;
    }

    /// <param name="cells">Says which cells are missing.</param>
    /// <param name="countMissing">Takes each spelling of a missing cell, with the number of its rows.</param>
    public CategoryColumn ToCategories(CellReader cells, Action<ReadOnlySpan<char>, int> countMissing)
    {
        var texts = Entries.ConvertAll(entry =>
            cells.Missing.IsMissing(entry.Text, entry.IsQuoted, entry.Line) ? null : Accents.Composed(entry.Text));
        var (names, codes) = CategoryIndex.Unite(texts, cells.Edition);
        var marks = new string?[Entries.Count];
        foreach (var (code, entry) in Entries.Index().Where(entry => texts[entry.Index] is null))
        {
            countMissing(entry.Text, entry.Count);
            marks[code] = cells.Missing.IsCertain(entry.Text, entry.IsQuoted) ? null : entry.Text;
        }

        var numbers = new double[cells.Missing.IsOfLabels ? names.Length : 0];
        for (var i = 0; i < codes.Length && numbers.Length > 0; i++)
        {
            if (codes[i] >= 0)
            {
                numbers[codes[i]] = Entries[i].Stored ?? cells.NumberOf(Entries[i].Text);
            }
        }

        return new CategoryColumn(cells.Name, names, Spread(codes))
        {
            Numbers = numbers,
            Marks = Array.TrueForAll(marks, mark => mark is null) ? [] : Spread(marks),
        };
    }

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> NewLookup() =>
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private int Count(ref int code, Entry? added, int times = 1)
    {
        if (added is not null)
        {
            code = Entries.Count;
            Entries.Add(added);
        }

        Entries[code].Count += times;
        if (rows.Count < keptRows)
        {
            rows.Add(code);
        }

        return added is null ? -1 : code;
    }

    /// <summary>A cell with the line on which it first stood. It may have been stored as a number.</summary>
    public sealed record Entry(string Text, bool IsQuoted, double? Stored, int Line)
    {
        public int Count { get; set; }
    }
}
