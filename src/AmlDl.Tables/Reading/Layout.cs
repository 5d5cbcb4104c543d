using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>Tells a table's header and data from what people put around them: titles, units and totals.</summary>
internal static class Layout
{
    private const int MostTitleLines = 40;

    /// <summary>Which of the first records, none of them blank, is the header.</summary>
    /// <param name="records">The start of the file.</param>
    /// <param name="knownName">The name of a column that should be there, or null.</param>
    public static int FindHeader(List<Record> records, string? knownName)
    {
        var used = records.Skip(records.Count / 2).TakeLast(50).SelectMany(record => record.Filled()).ToHashSet();
        var wide = Enumerable.Range(0, Math.Min(records.Count, MostTitleLines))
            .Where(i => 2 * records[i].Filled().Count() > Math.Min(used.Count, 2 * used.Count - 2))
            .ToList();
        if (knownName is not null && wide.FindIndex(i => Names(records[i], knownName)) is >= 0 and var named)
        {
            return wide[named];
        }

        // A header names every column in use, but for the first, which may hold the names of rows.
        bool IsFull(int i) => used.All(cell => cell == 0 || !records[i][cell].IsEmpty);
        bool IsWords(int i) => records[i].Filled().All(cell => !Cell.IsValue(records[i][cell]));
        foreach (var i in wide)
        {
            if (IsFull(i))
            {
                var wordsFollowAGap = i + 1 < records.Count && records[i + 1].Line > records[i].Line + 1
                    && IsFull(i + 1) && IsWords(i + 1);
                if (IsWords(i) && (i == wide[0] || HasValuesBelow(records, i)))
                {
                    return i;
                }

                if (!wordsFollowAGap)
                {
                    break;
                }
            }
        }

        return wide.FirstOrDefault();
    }

    /// <summary>Whether a supposed header is mostly numbers, and not simply the columns counted off.</summary>
    public static bool LooksLikeData(Record header)
    {
        var numbers = header.Filled()
            .Select(cell => NumberText.TryParsePlain(header[cell], out var number) ? number : double.NaN)
            .Where(double.IsFinite)
            .ToList();
        var counted = numbers.Count > 2 && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second > pair.First)
            && numbers.All(double.IsInteger);
        return 2 * numbers.Count > header.Width && !counted;
    }

    /// <summary>Whether the first of <paramref name="rows"/> has words over the numbers of all the others.</summary>
    public static bool StartsWithUnits(List<Record> rows)
    {
        if (rows.Count < 3 || rows[0].Filled().Any(cell => Cell.IsValue(rows[0][cell])))
        {
            return false;
        }

        var first = rows[0];
        var below = rows.Skip(1).Take(20).ToList();
        var overNumbers = first.Filled().Count(cell => !Cell.IsMissing(first[cell])
            && !Cell.IsMissingNumber(first[cell])
            && below.Any(row => Cell.IsValue(row[cell]))
            && below.All(row => Cell.IsValue(row[cell]) || Cell.IsMissing(row[cell])));
        return overNumbers > 0 && 2 * overNumbers >= first.Filled().Count() + (overNumbers == 1 ? 1 : 0);
    }

    /// <summary>Whether merged cells of <paramref name="upper"/> name groups of the columns below them.</summary>
    public static bool Groups(Record upper, Record lower)
    {
        bool IsSplit(int cell) => upper[cell].SequenceEqual(upper[cell + 1])
            && !lower[cell + 1].IsEmpty && !lower[cell].SequenceEqual(lower[cell + 1]);

        // Years may be names too, if another column's name stands in that row.
        bool IsOwnName(int cell) => upper[cell].IsEmpty || upper[cell].SequenceEqual(lower[cell]);
        return upper.HasMerges && lower.Line == upper.Line + 1 && upper.Filled().Any(IsSplit)
            && (lower.Filled().All(cell => !Cell.IsValue(lower[cell]))
                || lower.Filled().Any(cell => IsOwnName(cell) && !Cell.IsValue(lower[cell])));
    }

    /// <summary>Whether each row starts with a name of its own that the header has no cell for, as in R.</summary>
    public static bool HasRowNames(Record header, List<Record> rows, char separator) =>
        rows.TrueForAll(row => row.Count == header.Count + 1)
        && rows.Exists(row => row.Width == row.Count || row.Width == header.Width + 1)
        && rows.DistinctBy(row => row[0].ToString()).Count() == rows.Count
        && (separator is ' ' or '\t' || header.IsQuoted(0)
            || (rows.Count > 2 && rows.Index().All(row => row.Item[0].SequenceEqual($"{row.Index + 1}"))));

    /// <summary>Whether a row of a sheet ends in a cell so far from the others that it is no part of a table.</summary>
    public static bool IsFarOff(Record row, Record header) => row.Width > header.Width + row.Filled().Count() + 20;

    /// <summary>Whether the record is the word "Total" followed by numbers alone.</summary>
    public static bool IsTotals(Record record) =>
        record[0].TrimEnd(':') is "Total" or "TOTAL" or "Totals" or "Grand Total" or "Grand total" or "Sum"
        && record.Width > 1
        && record.Filled().Skip(1).All(cell => Cell.IsValue(record[cell]));

    /// <summary>Whether the record is a Markdown code fence, or Excel's line that declares the separator.</summary>
    public static bool IsWrapping(Record record) =>
        (record[0] is ['`', '`', '`', ..] || (record.Line == 1 && record[0].StartsWith("sep="))) && record.Width == 1;

    private static bool Names(Record record, string name) => record.Filled().Any(cell =>
        ColumnIndex.Tidy(record[cell].ToString()).Equals(ColumnIndex.Tidy(name), StringComparison.OrdinalIgnoreCase));

    // In a table of words alone, a first full row below a narrower one is more likely data than a header.
    private static bool HasValuesBelow(List<Record> records, int header) =>
        records.Skip(header + 1).Take(20).Any(record => record.Filled().Any(cell => Cell.IsValue(record[cell])))
        || records[header].Line > records[header - 1].Line + 1;
}
