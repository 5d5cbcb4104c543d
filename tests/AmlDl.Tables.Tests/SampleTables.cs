using System.Buffers.Binary;
using System.Text;
using AmlDl.Core.Files;

namespace AmlDl.Tables.Tests;

/// <summary>Small tables, and assertions on what is said of them.</summary>
internal static class SampleTables
{
    public static Table Iris { get; } =
        Table.Load(Repository.PathOf("programs", "iris.csv"), new TableOptions { Target = "species" });

    public static Table Parse(string csv, TableOptions options = null) => Table.Load(
        new InputFile("t.csv", new MemoryStream(Encoding.UTF8.GetBytes(csv))),
        options ?? new TableOptions { Target = "class" },
        null,
        CancellationToken.None);

    public static Table Generate(string header, int rows, int seed, Func<Random, FormattableString> row)
    {
        var random = new Random(seed);
        var lines = Enumerable.Range(0, rows).Select(_ => FormattableString.Invariant(row(random)));
        return Parse(string.Join('\n', lines.Prepend(header)));
    }

    /// <summary>Columns of every kind, with missing cells, and three classes that depend on them all.</summary>
    public static Table Mixed(int rows, int seed, double noise = 0) =>
        Generate("size,load,colour,count,day,class", rows, seed, random =>
        {
            var size = Math.Round(random.NextDouble() * 10, 2);
            var load = random.Next(8) == 0 ? (double?)null : Math.Round(size + (random.NextDouble() * 4) - 2, 1);
            var colour = new[] { "red", "green", "blue", "" }[random.Next(4)];
            var day = new DateTime(2024, 1, 1).AddDays(random.Next(300));
            var label = colour == "red" && day.Month > 3 ? "a" : load is null || load > size ? "b" : "c";
            label = random.NextDouble() < noise ? "abc".Substring(random.Next(3), 1) : label;
            return $"{size},{load},{colour},{random.Next(5)},{day:yyyy-MM-dd},{label}";
        });

    public static byte[] Idx(byte[] values, params int[] sizes)
    {
        var header = new byte[4 + (4 * sizes.Length)];
        (header[2], header[3]) = (8, (byte)sizes.Length);
        for (var i = 0; i < sizes.Length; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4 + (4 * i)), sizes[i]);
        }

        return [.. header, .. values];
    }

    public static string TextOf(Table table) => string.Join(' ', Enumerable.Range(0, table.RowCount)
        .Select(row => string.Join(',', table.Columns.Select(column => TextAt(column, row)))));

    public static string TextAt(Column column, int row) =>
        column is CategoryColumn names && names.Codes[row] is >= 0 and var code
            ? names.Categories[code]
            : column.CellAt(row).ToString();

    public static void AssertSays(string part, IEnumerable<Diagnostic> diagnostics) =>
        Assert.Contains(part, string.Join('\n', diagnostics), StringComparison.Ordinal);

    public static void AssertRefused(string part, Func<object> action) =>
        AssertSays(part, Assert.Throws<InputException>(action).Diagnostics);
}
