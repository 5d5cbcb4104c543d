using System.Globalization;
using System.Text.RegularExpressions;

namespace AmlDl.Tables.Cells;

/// <summary>Times of day and durations. As in spreadsheets, their number is in days, so noon is 0.5.</summary>
internal static partial class TimeText
{
    public const double SecondsPerDay = Cell.SecondsPerDay;

    private const int LongestTime = 48;

    /// <summary>Reads <c>18:30</c>, <c>6:30 PM</c>, <c>1 day, 2:03:04</c>, <c>1h 30m</c> or <c>PT90M</c>.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="minutesFirst">Whether <c>59:30</c> is minutes and seconds, as beside <c>1:02:03</c>.</param>
    /// <param name="days">The time.</param>
    public static bool TryParse(ReadOnlySpan<char> text, bool minutesFirst, out double days)
    {
        var size = text is ['-', .. var rest] ? rest : text;
        var seconds = size.Length > LongestTime || size is not [(>= '0' and <= '9') or 'P', _, ..] ? double.NaN
            : size.Contains(':') ? SecondsWithColons(size, minutesFirst)
            : SecondsWithUnits(size);

        // pandas writes an hour ago as "-1 days +23:00:00", where the sign belongs to the days alone.
        if (size.Length < text.Length)
        {
            seconds = size.Contains('d') && size.Contains(':')
                ? seconds - (2 * SecondsPerDay * Math.Floor(seconds / SecondsPerDay))
                : -seconds;
        }

        days = seconds / SecondsPerDay;
        return !double.IsNaN(days);
    }

    /// <summary>Hours and minutes, with the seconds unless they are zero.</summary>
    public static string Format(double days)
    {
        if (!(Math.Abs(days) < 1e6))
        {
            return NumberText.Format(days);
        }

        var (minutes, micros) = Math.DivRem((long)Math.Round(Math.Abs(days) * SecondsPerDay * 1e6), 60_000_000);
        var seconds = micros == 0 ? "" : (micros / 1e6).ToString("\\:00.######", CultureInfo.InvariantCulture);
        return $"{(days < 0 ? "-" : "")}{minutes / 60:00}:{minutes % 60:00}{seconds}";
    }

    private static double SecondsWithColons(ReadOnlySpan<char> text, bool minutesFirst)
    {
        // The days end where the hours begin: "2 days 03:00:00" from Python, or "2.03:00:00" from .NET.
        var hoursStart = text[..text.IndexOf(':')].LastIndexOfAnyExceptInRange('0', '9') + 1;
        if (hoursStart > 0)
        {
            var digits = text.IndexOfAnyExceptInRange('0', '9');
            return text[digits..hoursStart].Trim(" ,+") is "day" or "days" or "d" or "."
                ? (Number(text[..digits]) * SecondsPerDay) + SecondsOfClock(text[hoursStart..], minutesFirst: false)
                : double.NaN;
        }

        if (text is [.., 'A' or 'a' or 'P' or 'p', 'M' or 'm'])
        {
            const double HalfDay = SecondsPerDay / 2;
            var clock = SecondsOfClock(text[..^2].TrimEnd(), minutesFirst: false);
            return clock < HalfDay + 3600 ? (clock % HalfDay) + (text[^2] is 'P' or 'p' ? HalfDay : 0) : double.NaN;
        }

        return SecondsOfClock(text.EndsWith(" UTC") ? text[..^4] : text.TrimEnd('Z'), minutesFirst);
    }

    private static double SecondsOfClock(ReadOnlySpan<char> text, bool minutesFirst)
    {
        var colon = text.IndexOf(':');
        var first = colon is > 0 and <= 8 ? Number(text[..colon]) : double.NaN;
        return text[(colon + 1)..] switch
        {
            [< '6', _] pair => ((first * 60) + Number(pair)) * (minutesFirst ? 1 : 60),
            [< '6', _, '.', _, ..] seconds => (first * 60) + Number(seconds),
            ([< '6', _, ':', < '6', _] or [< '6', _, ':', < '6', _, '.', _, ..]) and var rest =>
                (first * 3600) + (Number(rest[..2]) * 60) + Number(rest[3..]),
            _ => double.NaN,
        };
    }

    private static double SecondsWithUnits(ReadOnlySpan<char> text)
    {
        if (!char.IsAsciiLetter(text[^1]) || !Units().IsMatch(text))
        {
            return double.NaN;
        }

        var groups = Units().Match(text.ToString()).Groups;
        double Of(string unit) => groups[unit].Success ? Number(groups[unit].ValueSpan) : 0;
        return (Of("d") * SecondsPerDay) + (Of("h") * 3600) + (Of("m") * 60) + Of("s");
    }

    private static double Number(ReadOnlySpan<char> digits) =>
        digits is [>= '0' and <= '9', ..] && NumberText.TryParsePlain(digits, out var number) ? number : double.NaN;

    [GeneratedRegex(
        """
        ^( ((?<d>[0-9.]+)\ ?(d|days?),?\ ?)? ((?<h>[0-9.]+)\ ?(h|hrs?|hours?),?\ ?)?
           ((?<m>[0-9.]+)\ ?(m|mins?|minutes?),?\ ?)? ((?<s>[0-9.]+)\ ?(s|secs?|seconds?))?
         | P ((?<d>[0-9]+)D)? (T(?=[0-9]) ((?<h>[0-9.]+)H)? ((?<m>[0-9.]+)M)? ((?<s>[0-9.]+)S)?)? )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Units();
}
