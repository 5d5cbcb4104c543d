using System.Globalization;

namespace AmlDl.Tables.Reading;

/// <summary>
/// The first cells of a column, for as long as they are whole numbers from 0 to 255 in their shortest spelling. Pixels,
/// flags and counts often are to the end, and then take a byte each and no look-up.
/// </summary>
/// <param name="keptRows">The most rows to keep. The cells of later ones are only counted.</param>
/// <param name="expectedRows">A guess at the rows that will be kept, or 0.</param>
internal sealed class LeadingBytes(int keptRows, int expectedRows)
{
    private readonly GrowingColumn<byte> bytes = new(expectedRows);
    private int[]? laterCells;

    public byte[] ToArray() => bytes.Items.ToArray();

    /// <summary>Adds cells up to the first that is no byte, and counts them.</summary>
    public int Add(ReadOnlySpan<Record> records, int column)
    {
        var first = bytes.Count;
        var values = bytes.Extend(records.Length);
        var row = 0;
        for (; row < values.Length && ByteIn(records[row], column) is >= 0 and <= byte.MaxValue and var value; row++)
        {
            values[row] = (byte)value;
        }

        foreach (var value in values[Math.Min(row, keptRows - first)..row])
        {
            (laterCells ??= new int[byte.MaxValue + 1])[value]++;
        }

        bytes.Truncate(Math.Min(first + row, keptRows));
        return row;
    }

    /// <summary>Hands the cells on, when one has come that is no byte.</summary>
    public void MoveTo(DistinctCells distinct)
    {
        foreach (var value in bytes.Items)
        {
            distinct.Add(value.ToString(CultureInfo.InvariantCulture), isQuoted: false, line: 0);
        }

        foreach (var (value, count) in (laterCells ?? []).Index().Where(cells => cells.Item > 0))
        {
            distinct.Add(value.ToString(CultureInfo.InvariantCulture), isQuoted: false, line: 0, count);
        }
    }

    private static int ByteIn(Record record, int column)
    {
        if (record.IsStored(column, out var number))
        {
            return number == (byte)number ? (byte)number : -1;
        }

        return record[column] switch
        {
            [>= '0' and <= '9' and var ones] => ones - '0',
            [> '0' and <= '9' and var tens, >= '0' and <= '9' and var ones] => (10 * (tens - '0')) + ones - '0',
            ['1' or '2', >= '0' and <= '9' and var tens, >= '0' and <= '9' and var ones] and [var hundreds, ..] =>
                (100 * (hundreds - '0')) + (10 * (tens - '0')) + ones - '0',
            _ => -1,
        };
    }
}
