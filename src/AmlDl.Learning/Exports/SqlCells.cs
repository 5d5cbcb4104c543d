using System.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Exports;

/// <summary>
/// Reads a cell in SQL as <c>predict</c> would, whether the database holds it typed or as text: to a double, to a
/// category as training spelled it, or to NULL. The engines share no date functions, so dates are taken apart as text.
/// </summary>
internal static class SqlCells
{
    private const string Digits = "'0123456789'";

    private static readonly string[] UsualMissing = ["?", "NA", "N/A", "n/a", "NaN", "nan", "null", "NULL"];

    /// <param name="cell">The column of the user's table.</param>
    /// <param name="input">What it holds.</param>
    /// <param name="part">The part of its date to give.</param>
    /// <param name="schema">Says which words mark a missing cell.</param>
    public static string Read(string cell, Input input, DatePart part, Schema schema)
    {
        var text = $"TRIM(CAST({cell} AS TEXT))";
        var listed = schema.Reading.Missing?.Select(word => word.Trim()).SelectMany(Numerals);
        var marks = input.Kind == ColumnKind.Category
            ? (listed ?? UsualMissing).Except(input.Categories)
            : ["-", ".", .. listed ?? []];
        var isMissing = $"{text} IN ({SqlText.Literals(marks.Prepend("").Distinct())})";
        return input.Kind switch
        {
            ColumnKind.Category => $"CASE WHEN {isMissing} THEN NULL ELSE {Category(text, input, schema)} END",

            // SQLite would cast a word to 0.
            ColumnKind.Number =>
                $"CASE WHEN {isMissing} OR LTRIM({text}, '0123456789+-.eE') <> '' THEN NULL ELSE {AsDouble(cell)} END",
            ColumnKind.Time => $"CASE WHEN {text} LIKE '%:__%' THEN {Time(text)} END",
            ColumnKind.Month => $"CASE WHEN {text} LIKE '____-__%' THEN {Date(text, input.Kind, part)} END",
            _ => $"CASE WHEN {text} LIKE '____-__-__%' THEN {Date(text, input.Kind, part)} END",
        };
    }

    public static string AsDouble(string value) => $"CAST({value} AS DOUBLE PRECISION)";

    /// <summary>A whole number is spelled with and without a fraction, as its column's type has it.</summary>
    private static IEnumerable<string> Numerals(string word) =>
        Cell.OfCategory(word) is { Kind: CellKind.Number } number && double.IsInteger(number.Number)
            ? [word, $"{number}", $"{number}.0"]
            : [word];

    /// <summary>
    /// Text that is no category as it stands may be one in other letter case, or as a number or a truth.
    /// </summary>
    private static string Category(string text, Input input, Schema schema)
    {
        var index = schema.IndexOf(input.Categories);
        var lowered = Array.ConvertAll(input.Categories, name => name.ToLowerInvariant());
        var others =
            from spelling in lowered.SelectMany(Numerals).Union(["true", "false", "1", "0", "1.0", "0.0"])
            let found = index.Find(spelling)
            where found >= 0 && Ascii.IsValid(spelling)
            select $"WHEN {SqlText.Literal(spelling)} THEN {SqlText.Literal(input.Categories[found])}";
        var loosely = others.Any() ? $"CASE LOWER({text}) {string.Join(' ', others)} ELSE {text} END" : text;
        return lowered.Index().All(each => index.Find(each.Item) == each.Index)
            ? loosely
            : $"CASE WHEN {text} IN ({SqlText.Literals(input.Categories)}) THEN {text} ELSE {loosely} END";
    }

    private static string Whole(string text, int start, int length) =>
        $"CAST('0' || SUBSTR({text}, {start}, {length}) AS BIGINT)";

    /// <summary>Hours of any number of digits, minutes, and perhaps seconds.</summary>
    private static string Time(string text)
    {
        var size = $"LTRIM({text}, '-')";
        var rest = $"LTRIM({size}, {Digits})";
        var hours = $"CAST(SUBSTR({size}, 1, LENGTH({size}) - LENGTH({rest})) AS BIGINT)";
        var seconds = $"{hours} * 3600 + {Whole(rest, 2, 2)} * 60 + {AsDouble($"'0' || SUBSTR({rest}, 5)")}";
        return $"CASE WHEN {text} LIKE '-%' THEN -1 ELSE 1 END * ({seconds}) / 86400";
    }

    private static string Date(string text, ColumnKind kind, DatePart part)
    {
        // Years are counted from March, which puts the leap day last.
        var month = Whole(text, 6, 2);
        var year = $"({Whole(text, 1, 4)} - CASE WHEN {month} < 3 THEN 1 ELSE 0 END)";
        var dayOfMonth = kind == ColumnKind.Month ? "1" : Whole(text, 9, 2);
        var daysOfYears = $"{year} * 1461 / 4 - {year} / 100 + {year} / 400";
        var day = $"({daysOfYears} + (153 * (({month} + 9) % 12) + 2) / 5 + {dayOfMonth})";
        var (hour, minute, second) = (Whole(text, 12, 2), Whole(text, 15, 2), Whole(text, 18, 2));
        return part switch
        {
            DatePart.Weekday => $"({day} + 1) % 7 + 1",
            DatePart.Month => month,
            DatePart.Hour => hour,
            _ => $"{AsDouble($"({day} - 693900) * 86400 + {hour} * 3600 + {minute} * 60 + {second}")} / 86400",
        };
    }
}
