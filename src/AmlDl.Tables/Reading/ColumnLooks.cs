namespace AmlDl.Tables.Reading;

/// <summary>
/// Finds the columns of row ids and of free text. Only the first rows count, so that a table which is too large to hold
/// is judged as any other.
/// </summary>
internal static class ColumnLooks
{
    private const int LeastRows = 10;

    /// <summary>How many rows of a table with so many columns are looked at.</summary>
    public static int RowsJudged(int columns) => Math.Clamp((1 << 21) / (columns + 1), 1_000, 20_000);

    /// <summary>Marks the columns that are unfit to learn from.</summary>
    /// <param name="columns">The first rows of the table, or more.</param>
    /// <param name="allRows">The number of rows in the whole table.</param>
    /// <param name="isChosen">Whether the user asked for the column at a position.</param>
    public static void Mark(Column[] columns, long allRows, Func<int, bool> isChosen)
    {
        var rows = (int)Math.Min(allRows, RowsJudged(columns.Length));
        var looks = columns.Select((column, i) => rows < LeastRows || isChosen(i) ? null
            : column is CategoryColumn categories ? LookOf(categories, rows)
            : LookOf((NumberColumn)column, rows, allRows, isFirst: i == 0)).ToArray();

        // Numbers that are all there is to learn from are meant to be learned from.
        var sparesNumbers = Array.TrueForAll(looks, look => look is not null);
        foreach (var (i, column) in columns.Index())
        {
            if (looks[i] is { } look && !(sparesNumbers && column is NumberColumn && !IsNamedAsId(column.Name)))
            {
                columns[i] = column.With(column.Traits with { Look = look });
            }
        }
    }

    private static ColumnLook? LookOf(CategoryColumn column, int rows)
    {
        var present = Array.FindAll(column.Codes[..rows], code => code >= 0);
        var distinct = present.ToHashSet();
        var isProse = distinct.Count >= LeastRows && 2 * distinct.Count > present.Length
            && distinct.Average(code => column.Categories[code].AsSpan().Count(' ') + 1) >= 4;
        return isProse ? ColumnLook.FreeText : distinct.Count >= 0.95 * rows ? ColumnLook.RowIds : null;
    }

    /// <summary>Row ids are whole numbers, all different, that count the rows or are named as ids.</summary>
    private static ColumnLook? LookOf(NumberColumn column, int rows, long allRows, bool isFirst)
    {
        var seen = new HashSet<double>();
        var rising = true;
        for (var row = 0; row < rows; row++)
        {
            if (column.Kind != ColumnKind.Number || !double.IsInteger(column[row]) || !seen.Add(column[row]))
            {
                return null;
            }

            rising &= row == 0 || column[row] > column[row - 1];
        }

        // A short table may well have one row for each age, each year, or each x from 0 to 50.
        var (least, most) = (seen.Min(), seen.Max());
        var isLong = rows > 200;
        var startsLikeACount = least <= 1 && (rows > 100 || column.Name == "column1");
        var isDense = least >= 0 && most - least < 1.5 * allRows;
        var counts = isDense ? startsLikeACount || most > 3000 || isLong : rising && isFirst && isLong;
        return IsNamedAsId(column.Name) ? ColumnLook.RowIds
            : IsNamedAsTime(column.Name) ? null
            : counts ? ColumnLook.RowIds
            : isDense && rising ? ColumnLook.Counting
            : null;
    }

    private static bool IsNamedAsId(string name) => name is [.., >= 'a' and <= 'z', 'I', 'd' or 'D']
        || WordsOf(name) is [.., "ID" or "KEY" or "INDEX" or "NO" or "NR" or "NUMBER" or "#"]
            or ["ROW" or "ROWNAMES" or "SERIAL"] or ["ID" or "UNNAMED:", _];

    private static bool IsNamedAsTime(string name) => Array.Exists(WordsOf(name), word => word.TrimEnd('S')
        is "AGE" or "YEAR" or "MONTH" or "WEEK" or "DAY" or "HOUR" or "MINUTE" or "SECOND" or "TIME" or "TIMESTAMP");

    private static string[] WordsOf(string name) =>
        name.ToUpperInvariant().Split([' ', '_', '.', '-'], StringSplitOptions.RemoveEmptyEntries);
}
