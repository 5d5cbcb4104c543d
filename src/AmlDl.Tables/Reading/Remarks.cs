namespace AmlDl.Tables.Reading;

/// <summary>Tells comments, and the notes under a table, from its rows.</summary>
internal static class Remarks
{
    private const int MostComments = 10_000;

    private static readonly string[] Captions = ["Source:", "Sources:", "Note:", "Notes:", "Footnotes:", "©"];

    /// <summary>How many of the first records are comments. A header may start with <c>#</c> too.</summary>
    /// <param name="records">The records of the file, none of them blank.</param>
    /// <param name="hasHeader">Whether one of them names the columns.</param>
    public static int CountComments(IEnumerable<Record> records, bool hasHeader)
    {
        var marked = records.TakeWhile(IsMarked).Take(MostComments).ToList();
        var below = records.Skip(marked.Count).Take(20).ToList();
        if (marked.Count == 0 || below.Count == 0)
        {
            return 0;
        }

        var width = below.CountBy(record => record.Count).MaxBy(group => group.Value).Key;
        var headerFollows = !HasValues(below[0]) && below.Exists(HasValues);
        var endsInHeader = hasHeader && !headerFollows && marked[^1].Count == width && !HasValues(marked[^1]);
        var above = marked.Take(marked.Count - (endsInHeader ? 1 : 0));
        return above.TakeWhile(record => IsSpaced(record) || record.Count < width).Count();
    }

    /// <summary>Whether a record among rows of <paramref name="width"/> cells is a comment.</summary>
    public static bool IsComment(Record record, int width) => IsMarked(record) && (IsSpaced(record)
        ? record.Count != width || (record[0].Length > 2 && record[0][0] == '#' && !HasValues(record) && width != 2)
        : record.Count == 1 && width > 1);

    /// <summary>Whether a record could be the first of the notes under a table.</summary>
    /// <param name="record">A record that is not blank.</param>
    /// <param name="holdsValues">For each column, whether it has values, among which a word is out of place.</param>
    public static bool IsNote(Record record, bool[] holdsValues)
    {
        var text = record[0];
        if (record.Width > 1 && !record.FollowsGap && text is not ([.., ':'] or ['*' or '†', ..]))
        {
            return false;
        }

        var filled = record.Filled().Take(3).ToList();
        var first = record[filled[0]].ToString();
        var isOutOfPlace = filled[0] >= holdsValues.Length || holdsValues[filled[0]];
        var isLabelled = Array.Exists(Captions, word => first.StartsWith(word, StringComparison.OrdinalIgnoreCase))
            || (first is [.., ':'] or ['*' or '†', ..] && (isOutOfPlace || record.FollowsGap));
        var standsApart = first is ['(', .., ')'] || (first.Contains(' ')
            ? record.FollowsGap || isOutOfPlace
            : record.FollowsGap && record.Count < holdsValues.Length);
        return (filled.Count <= 2 && isLabelled) || (IsProse(record) && standsApart);
    }

    /// <summary>Whether a record is one cell of words, which after a note is more of it.</summary>
    public static bool IsProse(Record record) =>
        record.Filled().Count() == 1 && !HasValues(record) && !Cell.IsMissing(record[record.Width - 1]);

    private static bool IsMarked(Record record) =>
        record[0] is ['#' or '%' or '|', ..] or ['/', '/', ..] && !record.IsQuoted(0) && !Cell.IsMissing(record[0]);

    // "#12" and "#ff0000" are cells.
    private static bool IsSpaced(Record record) => record[0] is [_] or [_, ' ' or '\t' or '#' or '/' or '!', ..];

    private static bool HasValues(Record record) => record.Filled().Any(cell => Cell.IsValue(record[cell]));
}
