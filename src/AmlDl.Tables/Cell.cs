using AmlDl.Tables.Cells;

namespace AmlDl.Tables;

internal enum CellKind : byte
{
    Missing,
    Number,
    Date,
    Text,

    /// <summary>A time of day or a duration.</summary>
    Time,

    /// <summary>A month of some year, whose number is that of its first day.</summary>
    Month,
}

/// <summary>The value of one cell.</summary>
/// <param name="Kind">What the cell holds.</param>
/// <param name="Number">The number, or a date or time as a spreadsheet's count of days; otherwise NaN.</param>
/// <param name="Text">The trimmed text of a <see cref="CellKind.Text"/> cell; otherwise null.</param>
internal readonly record struct Cell(CellKind Kind, double Number, string? Text)
{
    public const double SecondsPerDay = 86_400;

    /// <summary>The number of 1970-01-01.</summary>
    public const double UnixEpochInDays = 25_569;

    public static Cell Missing { get; } = new(CellKind.Missing, double.NaN, null);

    public static Cell OfNumber(double number) => new(CellKind.Number, number, null);

    public static Cell OfDate(double days) => new(CellKind.Date, days, null);

    public static Cell OfTime(double days) => new(CellKind.Time, days, null);

    /// <summary>The cell of an ordered column that has this number.</summary>
    public static Cell Of(ColumnKind kind, double number) => double.IsNaN(number) ? Missing : kind switch
    {
        ColumnKind.Date => OfDate(number),
        ColumnKind.Time => OfTime(number),
        ColumnKind.Month => new(CellKind.Month, number, null),
        _ => OfNumber(number),
    };

    /// <summary>The time or the month that the text spells, if it does.</summary>
    public static Cell? OfTimeOrMonth(string text) =>
        text.Contains(':') && TimeText.TryParse(text, minutesFirst: false, out var days) ? OfTime(days)
        : DateText.TryParseMonth(text, out days) ? Of(ColumnKind.Month, days)
        : null;

    public static Cell OfText(string text) => new(CellKind.Text, double.NaN, text);

    /// <summary>The cell of a category, which is a number if its name is one.</summary>
    public static Cell OfCategory(string name) =>
        NumberText.TryParsePlain(name, out var number) ? OfNumber(number) : OfText(name);

    /// <summary>The moment of a date's number, unless it is off the calendar.</summary>
    public static DateTime? MomentOf(double days) => DateText.ToDateTime(days);

    public static Cell OfDate(DateTime moment) => OfDate(DateText.DaysOf(moment));

    /// <summary>The number that a category's name has in an ordered column, if it reads just one way.</summary>
    public static double? NumberOf(string name, ColumnKind kind, ReadingEdition edition)
    {
        if (NumberText.TryParsePlain(name, out var number))
        {
            return number;
        }

        bool IsDate(bool dayFirst, out double days) => DateText.TryParse(DateText.Simplified(name), dayFirst, out days);
        return edition == ReadingEdition.First ? null
            : kind == ColumnKind.Number ? TruthWords.ValueOf(name)
            : kind == ColumnKind.Time ? (TimeText.TryParse(name, minutesFirst: false, out number) ? number : null)
            : DateText.TryParseMonth(name, out number) ? number
            : IsDate(true, out number) && IsDate(false, out var other) && number == other ? number
            : null;
    }

    /// <summary>The cell that <see cref="ToString"/> spells this way: a plain number, an ISO date, or text.</summary>
    public static Cell OfPlain(string text) =>
        NumberText.TryParsePlain(text, out var number) ? OfNumber(number)
        : text is [_, _, _, _, '-', ..] && DateText.TryParse(text, dayFirst: false, out var days) ? OfDate(days)
        : OfText(text);

    /// <summary>Whether <paramref name="text"/> is empty, or one of the usual marks for a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) => text
        is "" or "?" or "NA" or "N/A" or "n/a" or "N/a" or "n.a." or "N.A." or "<NA>" or "\\N"
        or "NaN" or "nan" or "NAN" or "NaT" or "null" or "NULL" or "Null"
        or "#N/A" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NAME?" or "#NUM!" or "#NULL!";

    /// <summary>Whether <paramref name="text"/> means "missing" among numbers, though it could be a category.</summary>
    public static bool IsMissingNumber(ReadOnlySpan<char> text) =>
        text is "-" or "--" or "–" or "—" or "." or ".." or "na" or "None" or "none" or "missing" or "unknown";

    /// <summary>Whether <paramref name="text"/> is a number with either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        NumberText.TryParse(text, decimalComma: false, out _) || NumberText.TryParse(text, decimalComma: true, out _);

    /// <summary>Whether <paramref name="text"/> is a number or a date in any of the ways to read it.</summary>
    public static bool IsValue(ReadOnlySpan<char> text) =>
        IsNumber(text)
        || DateText.TryParse(text, dayFirst: true, out _)
        || DateText.TryParse(text, dayFirst: false, out _);

    /// <summary>The plain form: <c>1234.5</c>, <c>2024-01-31</c>, <c>06:00</c>, the text, or nothing.</summary>
    public override string ToString() => Kind switch
    {
        CellKind.Number => NumberText.Format(Number),
        CellKind.Date => DateText.Format(Number),
        CellKind.Time => TimeText.Format(Number),
        CellKind.Month => DateText.FormatMonth(Number),
        _ => Text ?? "",
    };
}
