using System.Globalization;

namespace AmlDl.Tables.Cells;

/// <summary>
/// Dates as people write them. A date's number is its days since 30 December 1899, as in spreadsheets, so a column
/// that was saved as serial numbers means the same. A time with a zone is moved to UTC.
/// </summary>
internal static class DateText
{
    private static readonly DateTime Epoch = new(1899, 12, 30, 0, 0, 0, DateTimeKind.Utc);
    private static readonly string[] Times = ["", " H:mm", " H:mm:ss.FFFFFFFK", " h:mm tt", " h:mm:ss tt"];

    private static readonly string[] YearFirst =
        [.. WithTimes("yyyy-M-d", "yyyy/M/d", "yyyy.M.d"), "yyyy-MM-ddTHH:mm:ss.FFFFFFFK", "yyyy-MM-ddTHH:mmK"];

    private static readonly string[] Named = WithTimes(
        "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy");

    private static readonly string[] DayFirst = WithTimes("d/M/yyyy", "d.M.yyyy", "d-M-yyyy", "d/M/yy", "dd.MM.yy");
    private static readonly string[] MonthFirst = WithTimes("M/d/yyyy", "M-d-yyyy", "M/d/yy");

    private static readonly string[] Months = ["yyyy-MM", "yyyy/MM", "yyyy'M'MM", "MM/yyyy", "MM-yyyy"];
    private static readonly string[] NamedMonths = ["MMM yyyy", "MMMM yyyy", "MMM-yyyy", "MMMyyyy"];

    /// <summary>Reads a date. Dates with dots put the day first everywhere, whatever the flag says.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool dayFirst, out double days) =>
        TryParseIso(text, out days) || TryParseExact(text, FormatsFor(text, dayFirst), ref days);

    /// <summary>Reads <c>2020-05</c> or <c>May 2020</c> as the first day of that month.</summary>
    public static bool TryParseMonth(ReadOnlySpan<char> text, out double days)
    {
        days = 0;
        var formats = text.Length is < 7 or > 14 || !char.IsAsciiDigit(text[^1]) ? null
            : char.IsAsciiLetter(text[0]) ? NamedMonths
            : text.Length == 7 ? Months
            : null;

        // Part numbers have this shape too, but seldom such years.
        return TryParseExact(text, formats, ref days) && ToDateTime(days)?.Year is >= 1700 and < 2200;
    }

    /// <summary>
    /// Respells the dates of databases and of SAS as <see cref="TryParse"/> knows them. Other text stays as it is.
    /// </summary>
    public static ReadOnlySpan<char> Simplified(ReadOnlySpan<char> text)
    {
        if (text.Length is < 7 or > 48 || !char.IsAsciiDigit(text[0]))
        {
            return text;
        }

        var digits = text.IndexOfAnyExceptInRange('0', '9');
        if (digits is 1 or 2 && char.IsAsciiLetter(text[digits]) && char.IsAsciiDigit(text[digits + 3]))
        {
            var rest = text[(digits + 3)..];
            var colon = rest.IndexOf(':');
            var yearAndTime = colon < 0 || rest.Contains(' ') ? rest : $"{rest[..colon]} {rest[(colon + 1)..]}";
            return $"{text[..digits]}-{text.Slice(digits, 3)}-{yearAndTime}";
        }

        text = text.EndsWith(" UTC") || text.EndsWith(" GMT") ? text[..^4] : text;
        var zone = text.LastIndexOfAny('+', '-', 'Z') is var sign && sign > text.IndexOf(':') ? sign : text.Length;
        var time = text[..zone].TrimEnd();
        var point = time.LastIndexOf('.');
        var end = point > time.IndexOf(':') ? Math.Min(time.Length, point + 8) : time.Length;
        var lacksMinutes = text.Length - zone == 3;
        return !time.Contains(':') || (end == zone && !lacksMinutes)
            ? text
            : string.Concat(time[..end], text[zone..], lacksMinutes ? ":00" : "");
    }

    /// <summary>The moment to the nearest second, or null if the calendar has none so far off.</summary>
    public static DateTime? ToDateTime(double days) =>
        days >= (DateTime.MinValue - Epoch).TotalDays && days < (DateTime.MaxValue - Epoch).TotalDays - 1
            ? Epoch.AddSeconds(Math.Round(days * TimeText.SecondsPerDay))
            : null;

    public static double DaysOf(DateTime moment) => (moment - Epoch).TotalDays;

    public static string FormatMonth(double days) =>
        ToDateTime(days)?.ToString("yyyy-MM", CultureInfo.InvariantCulture) ?? NumberText.Format(days);

    /// <summary>The ISO form, with the time unless it is midnight.</summary>
    public static string Format(double days) => ToDateTime(days) is { } date ? Format(date) : NumberText.Format(days);

    public static string Format(DateTime date) => date.ToString(
        date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static bool TryParseExact(ReadOnlySpan<char> text, string[]? formats, ref double days)
    {
        const DateTimeStyles Style = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (formats is null
            || !DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, Style, out var date))
        {
            return false;
        }

        days = DaysOf(date);
        return true;
    }

    // Most dates are "2024-01-31" or "2024-01-31 08:30:00", and .NET has a fast path for the second with a T in it.
    public static bool TryParseIso(ReadOnlySpan<char> text, out double days)
    {
        days = 0;
        if (text.Length is not (10 or 19) || text[4] != '-' || (text.Length > 10 && text[10] is not (' ' or 'T')))
        {
            return false;
        }

        Span<char> full = stackalloc char[27];
        "0000-00-00T00:00:00.0000000".CopyTo(full);
        text.CopyTo(full);
        full[10] = 'T';
        var isDate = DateTime.TryParseExact(full, "O", CultureInfo.InvariantCulture, default, out var date);
        days = isDate ? DaysOf(date) : 0;
        return isDate;
    }

    // Trying formats is slow, so the shape of the text picks a few, and for most text none.
    private static string[]? FormatsFor(ReadOnlySpan<char> text, bool dayFirst)
    {
        if (text.Length is < 6 or > 40 || !(char.IsAsciiDigit(text[^1]) || text[^1] is 'Z' or 'M' or 'm'))
        {
            return null;
        }

        var digits = text.IndexOfAnyExceptInRange('0', '9');
        return digits switch
        {
            0 => text.Count(' ') >= 2 && text.ContainsAnyInRange('0', '9') ? Named : null,
            4 => text[4] is '-' or '/' or '.' ? YearFirst : null,
            1 or 2 when char.IsAsciiLetter(text[digits + 1]) => Named,
            1 or 2 when text[digits] == '.' => DayFirst,
            1 or 2 when text[digits] is '/' or '-' => dayFirst ? DayFirst : MonthFirst,
            _ => null,
        };
    }

    private static string[] WithTimes(params string[] dates) =>
        [.. Times.SelectMany(time => dates.Select(date => date + time))];
}
