using System.Collections;
using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables;
using AmlDl.Tables.Formats;
using AmlDl.Tables.Reading;

namespace AmlDl;

/// <summary>Rows to learn from or to classify. A table never changes, so threads may share it.</summary>
public sealed class Table
{
    internal Table(string name, IReadOnlyList<Column> columns, CategoryColumn? labels, int[] lines)
    {
        Name = name;
        Columns = columns;
        Labels = labels;
        Lines = lines;
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => Lines.Length;

    /// <summary>The names of the columns, without the target and those that were ignored.</summary>
    public IReadOnlyList<string> ColumnNames => [.. Columns.Select(column => column.Name)];

    /// <summary>The name of the column of classes, or null if none was asked for.</summary>
    public string? Target => Labels?.Name;

    /// <summary>What was skipped or guessed when the file was read.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; private set; } = [];

    /// <summary>The file's name as messages show it.</summary>
    internal string Name { get; }

    internal IReadOnlyList<Column> Columns { get; }

    internal CategoryColumn? Labels { get; }

    /// <summary>Each row's line in its file, or an image's number from 1.</summary>
    internal int[] Lines { get; }

    internal ImageShape? Image { get; init; }

    /// <summary>Cells that go from the file to the output of predictions untouched.</summary>
    internal IReadOnlyList<(string Name, List<string> Cells)> Copied { get; init; } = [];

    internal TableReading Reading { get; init; } = TableReading.Usual;

    /// <summary>How many cells of its columns were missing in each spelling, the commonest first.</summary>
    internal IReadOnlyList<KeyValuePair<string, long>> MissingWords { get; init; } = [];

    /// <summary>
    /// Reads delimited text, Excel, Parquet, JSON Lines, ARFF or IDX, packed or not. With a target, rows that have no
    /// label are left out, and a warning counts them.
    /// </summary>
    /// <exception cref="LimitException">The file unpacks to more than the limit.</exception>
    /// <exception cref="InputException">The file is not a table, or lacks a column that the options name.</exception>
    public static Table Load(string path, TableOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(new InputFile(path), options ?? new TableOptions(), null, cancellation);
    }

    /// <summary>
    /// Makes a table of columns in memory. A cell is a number, a bool, a date, a time, an enum or text, which is read
    /// as in a file; null and NaN are missing.
    /// </summary>
    /// <exception cref="InputException">The columns differ in length, or lack one that the options name.</exception>
    public static Table FromColumns(IEnumerable<(string Name, IEnumerable Cells)> columns, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return FromMemory(ObjectSource.OfColumns([.. columns]), options ?? new TableOptions(), null);
    }

    /// <summary>
    /// Makes a table of rows in memory: objects, whose public properties are the columns, or dictionaries. Their cells
    /// are as in <see cref="FromColumns"/>.
    /// </summary>
    /// <exception cref="InputException">The rows lack a column that the options name.</exception>
    public static Table FromRows<TRow>(IEnumerable<TRow> rows, TableOptions? options = null)
        where TRow : notnull
    {
        ArgumentNullException.ThrowIfNull(rows);
        return FromMemory(ObjectSource.OfRows([.. rows.Cast<object>()]), options ?? new TableOptions(), null);
    }

    /// <summary>The first <paramref name="count"/> rows, or all if there are fewer.</summary>
    public Table Take(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Select([.. Enumerable.Range(0, Math.Min(count, RowCount))]);
    }

    /// <summary>The rows in an order that depends on <paramref name="seed"/> alone.</summary>
    public Table Shuffle(long seed) => Select(ShuffledRows(seed));

    /// <summary>Deals the rows at random into two tables, each with its share of every class, and shuffled.</summary>
    /// <param name="testShare">The share of rows for the second table, from 0 to 1.</param>
    /// <param name="seed">The same seed gives the same tables.</param>
    public (Table Train, Table Test) Split(double testShare, long seed)
    {
        if (testShare is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(testShare), testShare, "A share is from 0 to 1.");
        }

        var places = PlacesByClass(seed);
        bool IsTest(int row) => (long)(((places[row] + 1) * testShare) + 0.5) > (long)((places[row] * testShare) + 0.5);
        var rows = ShuffledRows(seed);
        return (Select([.. rows.Where(row => !IsTest(row))]), Select([.. rows.Where(IsTest)]));
    }

    internal static Table Load(
        InputFile file, TableOptions options, WantedColumns? wanted, CancellationToken cancellation)
    {
        using var source = TableSource.Open(file, options, wanted);
        return ReadWhole(source, options, cancellation);
    }

    /// <summary>One row in memory, as a model reads it.</summary>
    internal static Table OfRow(object row, WantedColumns wanted) =>
        FromMemory(ObjectSource.OfRows([row]), new TableOptions { Threads = 1 }, wanted);

    private static Table FromMemory(ObjectSource rows, TableOptions options, WantedColumns? wanted)
    {
        using var source = new RecordTableSource(_ => rows, options, wanted);
        return ReadWhole(source, options, CancellationToken.None);
    }

    private static Table ReadWhole(TableSource source, TableOptions options, CancellationToken cancellation)
    {
        var table = source.Read(int.MaxValue, cancellation);
        var warnings = source.Warnings.ToList();
        if (options is { Target: null, Labels: null })
        {
            table = table.With(table.Columns, labels: null, table.Lines);
        }
        else if (table.Labels is { } labels && Array.IndexOf(labels.Codes, -1) is >= 0 and var first)
        {
            var count = Phrase.Count(labels.Codes.Count(code => code < 0), "row");
            warnings.Add(Diagnostic.Warning($"left out {count} with no label in '{labels.Name}'", table.Locate(first)));
            table = table.Where(row => labels.Codes[row] >= 0);
        }

        table.Warnings = warnings;
        return table;
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or of another version.</exception>
    internal static Table Read(Stream stream) => BinaryParts.FromStream(stream, TableBytes.Read);

    /// <inheritdoc cref="Read"/>
    internal static Table FromBytes(byte[] bytes) => Read(new MemoryStream(bytes, writable: false));

    /// <summary>The rows, for a cluster to keep with a job. The warnings are left behind.</summary>
    internal void Write(Stream stream) => BinaryParts.ToStream(stream, writer => TableBytes.Write(writer, this));

    /// <inheritdoc cref="Write"/>
    internal byte[] ToBytes() => BinaryParts.ToBytes(writer => Write(writer.BaseStream));

    /// <summary>A table of the same file, with other cells.</summary>
    internal Table With(IReadOnlyList<Column> columns, CategoryColumn? labels, int[] lines) =>
        new(Name, columns, labels, lines) { Image = Image, Reading = Reading, MissingWords = MissingWords };

    /// <exception cref="InputException">There is no such column; the message suggests one.</exception>
    internal Column Column(string name) => Columns[new ColumnIndex(ColumnNames).Require(name, new(Name))];

    internal SourceLocation Locate(int row) => new(Name, Lines[row]);

    internal Table Where(Func<int, bool> keep) => Select([.. Enumerable.Range(0, RowCount).Where(keep)]);

    /// <summary>
    /// Each row's place when the rows stand class by class, and at random within a class. Taking every n-th place
    /// gives a fair share of every class.
    /// </summary>
    internal int[] PlacesByClass(long seed)
    {
        var places = new int[RowCount];
        var place = 0;
        var ranks = Labels?.Ranks();
        int RankOf(int row) => Labels?.Codes[row] is >= 0 and var code ? ranks![code] : -1;
        foreach (var row in ShuffledRows(~seed).OrderBy(RankOf))
        {
            places[row] = place++;
        }

        return places;
    }

    private Table Select(int[] rows)
    {
        var columns = Columns.Select(column => column.Select(rows));
        var lines = Array.ConvertAll(rows, row => Lines[row]);
        return With([.. columns], (CategoryColumn?)Labels?.Select(rows), lines);
    }

    private int[] ShuffledRows(long seed)
    {
        var rows = Enumerable.Range(0, RowCount).ToArray();
        new SeededRandom(seed).Shuffle(rows);
        return rows;
    }
}
