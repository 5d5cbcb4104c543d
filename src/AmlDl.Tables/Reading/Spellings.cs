using System.Globalization;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>
/// How the cells of a column of numbers were written, at a byte for most of them. Codes may turn up after a million
/// rows, and then 250.1 and 250.10 must still be two.
/// </summary>
internal sealed class Spellings(int expectedRows)
{
    private const int Longest = 15;

    /// <summary>For each row, sixteen times the length of its text plus its decimals; or 0.</summary>
    private readonly GrowingColumn<byte> shapes = new(expectedRows);
    private readonly Dictionary<int, string> others = [];

    /// <summary>Adds the next row. Its text is empty if the cell is missing, or was stored as a number.</summary>
    public void Add(ReadOnlySpan<char> text)
    {
        var point = text.IndexOfAnyExceptInRange('0', '9');
        var hasShape = text.Length <= Longest
            && (point < 0 || (point > 0 && text[point] == '.' && CodeText.IsDigits(text[(point + 1)..])));
        if (!hasShape)
        {
            others[shapes.Count] = text.ToString();
        }

        shapes.Add(hasShape ? (byte)((16 * text.Length) + (point < 0 ? 0 : text.Length - point - 1)) : (byte)0);
    }

    public string TextOf(int row, double number)
    {
        var (length, decimals) = Math.DivRem((int)shapes.Items[row], 16);
        return others.TryGetValue(row, out var text) ? text
            : double.IsNaN(number) ? ""
            : length == 0 ? NumberText.FormatWhole(number)
            : number.ToString($"F{decimals}", CultureInfo.InvariantCulture).PadLeft(length, '0');
    }
}
