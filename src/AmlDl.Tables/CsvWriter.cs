using System.Buffers;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables;

/// <summary>Writes CSV in which the user's text can neither run as a formula nor steer a terminal.</summary>
/// <param name="output">Where it goes.</param>
/// <param name="isVerbatim">Whether the user wants text as it is instead, for a program to read.</param>
internal sealed class CsvWriter(TextWriter output, bool isVerbatim = false) : IRowWriter
{
    // Semicolons and tabs are quoted too: a spreadsheet may split at them, which would start a new cell.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private bool rowStarted;

    /// <summary>Writes a cell of text. One that a spreadsheet would calculate gets an apostrophe in front.</summary>
    public void Write(string text)
    {
        var safe = isVerbatim ? text : Phrase.Printable(text, kept: "\n");
        if (safe.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            && !isVerbatim && !NumberText.TryParsePlain(safe, out _))
        {
            safe = "'" + safe;
        }

        var quoted = safe.AsSpan().ContainsAny(NeedQuotes);
        WriteCell(quoted ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe);
    }

    /// <summary>Writes a number in the fewest digits that read back the same; NaN leaves the cell empty.</summary>
    public void Write(double number) => WriteCell(double.IsNaN(number) ? "" : NumberText.Format(number));

    public void EndRow()
    {
        output.Write('\n');
        rowStarted = false;
    }

    public void WriteRow(IEnumerable<string> cells)
    {
        foreach (var cell in cells)
        {
            Write(cell);
        }

        EndRow();
    }

    private void WriteCell(string cell)
    {
        if (rowStarted)
        {
            output.Write(',');
        }

        output.Write(cell);
        rowStarted = true;
    }
}
