using System.Text;
using AmlDl.Core.Files;

namespace AmlDl.Tables.Tests;

/// <summary>Reads a file's rows as one line of text, with the warnings.</summary>
internal static class SampleRows
{
    public static RowReader Open(byte[] bytes, TableOptions options) =>
        new(new InputFile("t.csv", new MemoryStream(bytes)), options);

    public static (string Cells, List<string> Warnings) Read(string text, TableOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public static (string Cells, List<string> Warnings) Read(byte[] bytes, TableOptions options = null)
    {
        using var reader = Open(bytes, options);
        var rows = new List<string> { string.Join('|', reader.Columns) };
        while (reader.Read())
        {
            rows.Add(string.Join('|', Enumerable.Range(0, reader.Columns.Count).Select(column => reader[column])));
        }

        return (string.Join(" / ", rows), [.. reader.Warnings.Select(warning => warning.ToString())]);
    }
}
