using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables;

internal enum ColumnKind : byte
{
    Number,
    Date,
    Category,
    Time,
    Month,
}

internal static class ColumnKinds
{
    /// <summary>The kind's name in reports and messages.</summary>
    public static string Name(this ColumnKind kind) => kind switch
    {
        ColumnKind.Number => "number",
        ColumnKind.Date => "date",
        ColumnKind.Time => "time",
        ColumnKind.Month => "month",
        _ => "category",
    };
}

/// <summary>One column of a table. It never changes.</summary>
internal abstract class Column(string name, ColumnKind kind)
{
    public string Name => name;

    public ColumnKind Kind => kind;

    public ColumnTraits Traits { get; private protected set; }

    public abstract Cell CellAt(int row);

    /// <summary>The column with just these rows, in this order.</summary>
    public abstract Column Select(int[] rows);

    public Column With(ColumnTraits traits)
    {
        var copy = (Column)MemberwiseClone();
        copy.Traits = traits;
        return copy;
    }

    public static Column Read(BinaryReader reader)
    {
        var name = reader.ReadString();
        var kind = (ColumnKind)reader.ReadBelow((int)ColumnKind.Month + 1);
        return kind == ColumnKind.Category
            ? new CategoryColumn(name, reader.ReadList(reader.ReadString), reader.ReadArray<int>())
            : reader.ReadBoolean() ? new NumberColumn(name, reader.ReadArray<byte>())
            : new NumberColumn(name, reader.ReadArray<double>(), kind);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(name);
        writer.Write7BitEncodedInt((int)kind);
        WriteCells(writer);
    }

    private protected abstract void WriteCells(BinaryWriter writer);

    private protected static T[] Pick<T>(T[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);
}

/// <summary>Ordered values, with NaN for a missing cell. Whole numbers from 0 to 255 take a byte each.</summary>
internal sealed class NumberColumn : Column
{
    private readonly ArraySegment<double> values;

    public NumberColumn(string name, byte[] bytes)
        : base(name, ColumnKind.Number)
    {
        Bytes = bytes;
    }

    public NumberColumn(string name, ArraySegment<double> cells, ColumnKind kind = ColumnKind.Number)
        : base(name, kind)
    {
        Bytes = kind == ColumnKind.Number ? AsBytes(cells) : null;
        values = Bytes is null ? cells : default;
    }

    /// <summary>The cells, if they all fit a byte.</summary>
    public byte[]? Bytes { get; }

    public int Length => Bytes?.Length ?? values.Count;

    public double this[int row] => Bytes is not null ? Bytes[row] : values[row];

    /// <summary>The warning for cells that were counted as not numbers, if any were.</summary>
    public static IEnumerable<Diagnostic> WarnOfStrays(Tally strays, string file, string column, ColumnKind kind) =>
        strays.Warn(file, count =>
            $"column '{column}' holds {kind.Name()}s, but for {Phrase.Count(count, "cell")} such as "
            + $"'{strays.Example}', read as missing; if it holds categories, name it in --categorical when learning");

    public override Cell CellAt(int row) => Cell.Of(Kind, this[row]);

    public override Column Select(int[] rows) => Bytes is not null
        ? new NumberColumn(Name, Pick(Bytes, rows)) { Traits = Traits }
        : new NumberColumn(Name, Array.ConvertAll(rows, row => values[row]), Kind) { Traits = Traits };

    private protected override void WriteCells(BinaryWriter writer)
    {
        writer.Write(Bytes is not null);
        if (Bytes is not null)
        {
            writer.WriteArray(Bytes);
        }
        else
        {
            writer.WriteSpan<double>(values);
        }
    }

    private static byte[]? AsBytes(ReadOnlySpan<double> cells)
    {
        foreach (var cell in cells)
        {
            if (cell != (byte)cell)
            {
                return null;
            }
        }

        var bytes = new byte[cells.Length];
        for (var row = 0; row < bytes.Length; row++)
        {
            bytes[row] = (byte)cells[row];
        }

        return bytes;
    }
}

/// <summary>Names of categories. A cell is a position in <see cref="Categories"/>, or -1 when it is missing.</summary>
internal sealed class CategoryColumn(string name, string[] categories, int[] codes) : Column(name, ColumnKind.Category)
{
    public string[] Categories => categories;

    public int[] Codes => codes;

    /// <summary>
    /// For each row, the word such as <c>NA</c> that was taken as missing, since a model may know it as a category;
    /// or null. It is empty if no row has one.
    /// </summary>
    public string?[] Marks { get; init; } = [];

    /// <summary>
    /// For labels, the number that each category spells as its file writes numbers, or NaN. It is empty where the
    /// categories are spelled plainly.
    /// </summary>
    public double[] Numbers { get; init; } = [];

    /// <summary>The same cells as categories, named by their plain forms.</summary>
    public static CategoryColumn Of(NumberColumn column)
    {
        var values = Enumerable.Range(0, column.Length).Select(row => column[row]).ToArray();
        var distinct = values.Where(value => !double.IsNaN(value)).Distinct().Order().ToArray();
        var codes = Array.ConvertAll(values, value => Math.Max(-1, Array.BinarySearch(distinct, value)));
        return new CategoryColumn(column.Name, [.. distinct.Select(Plain)], codes);

        string Plain(double value) => Cell.Of(column.Kind, value).ToString();
    }

    public override Cell CellAt(int row) => codes[row] < 0 ? Cell.Missing : Cell.OfCategory(categories[codes[row]]);

    /// <summary>The number that a category spells, or NaN.</summary>
    public double NumberOf(int code) => Numbers.Length > 0 ? Numbers[code]
        : NumberText.TryParsePlain(categories[code], out var number) ? number
        : double.NaN;

    /// <summary>Each category's place when numbers stand by their size, however spelled, and before text.</summary>
    public int[] Ranks()
    {
        var ranks = new int[categories.Length];
        var rising = Enumerable.Range(0, ranks.Length)
            .OrderBy(code => NumberOf(code) is var number && double.IsNaN(number) ? double.PositiveInfinity : number);
        foreach (var (rank, code) in rising.Index())
        {
            ranks[code] = rank;
        }

        return ranks;
    }

    /// <summary>How many rows each category has.</summary>
    public int[] Counts()
    {
        var counts = new int[categories.Length];
        foreach (var code in codes.Where(code => code >= 0))
        {
            counts[code]++;
        }

        return counts;
    }

    /// <summary>The column in which a word such as <c>NA</c> is a value just if it is a known category.</summary>
    public CategoryColumn WithMarksAsIn(IReadOnlyList<string> known)
    {
        if (Marks.Length == 0 && !Array.Exists(categories, category => Cell.IsMissing(category)))
        {
            return this;
        }

        string[] names = [.. categories.Union(known.Where(category => Cell.IsMissing(category)))];
        var kept = Array.ConvertAll(names, name => !Cell.IsMissing(name) || known.Contains(name));
        var positions = names.Index().ToDictionary(name => name.Item, name => name.Index);
        int CodeAt(int row) => Marks.Length > 0 && Marks[row] is { } mark
            ? positions.GetValueOrDefault(mark, -1)
            : codes[row];
        var recoded = Enumerable.Range(0, codes.Length).Select(CodeAt).Select(at => at >= 0 && kept[at] ? at : -1);
        return new CategoryColumn(Name, names, [.. recoded]);
    }

    public override Column Select(int[] rows) => new CategoryColumn(Name, categories, Pick(codes, rows))
    {
        Marks = Marks.Length == 0 ? [] : Pick(Marks, rows),
        Numbers = Numbers,
        Traits = Traits,
    };

    private protected override void WriteCells(BinaryWriter writer)
    {
        writer.WriteList(categories, writer.Write);
        writer.WriteArray(codes);
    }
}
