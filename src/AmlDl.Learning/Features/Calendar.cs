using System.Globalization;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>What comes round again in a date.</summary>
internal enum DatePart : byte
{
    /// <summary>The value itself.</summary>
    None,

    /// <summary>From 1 for Monday to 7 for Sunday.</summary>
    Weekday,

    /// <summary>From 1 to 12.</summary>
    Month,

    /// <summary>From 0 to 23.</summary>
    Hour,
}

/// <summary>The parts of dates as numbers that conditions can test, and in words.</summary>
internal static class Calendar
{
    private static readonly (DatePart Part, int Days)[] Cycles =
        [(DatePart.Weekday, 7), (DatePart.Month, 365), (DatePart.Hour, 1)];

    /// <summary>The parts of a column that have come round at least once, and so say more than its order.</summary>
    public static IEnumerable<DatePart> PartsOf(ColumnKind kind, double spanInDays) =>
        from cycle in Cycles
        where spanInDays >= cycle.Days
            && (kind == ColumnKind.Date || (kind == ColumnKind.Month && cycle.Part == DatePart.Month))
        select cycle.Part;

    public static double ValueOf(DatePart part, double days) => Cell.MomentOf(days) is not { } moment ? double.NaN
        : part == DatePart.Weekday ? (((int)moment.DayOfWeek + 6) % 7) + 1
        : part == DatePart.Month ? moment.Month
        : moment.Hour;

    /// <summary>A condition with a bound in words, such as <c>weekday(day) in Sat..Sun</c>.</summary>
    public static string Describe(Condition condition, string subject)
    {
        var part = condition.Feature.Part;
        var (least, most) = RangeOf(part);
        var first = (int)Math.Clamp(Math.Floor(condition.Low) + 1, least, most);
        var last = (int)Math.Clamp(Math.Floor(condition.High), least, most);
        return first >= last
            ? $"{subject} {(condition.Negated ? "!=" : "=")} {NameOf(part, first)}"
            : $"{subject} {(condition.Negated ? "not in" : "in")} {NameOf(part, first)}..{NameOf(part, last)}";
    }

    public static (int Least, int Most) RangeOf(DatePart part) =>
        part == DatePart.Weekday ? (1, 7) : part == DatePart.Month ? (1, 12) : (0, 23);

    public static string NameOf(DatePart part, int value) => part switch
    {
        DatePart.Weekday => DateTimeFormatInfo.InvariantInfo.GetAbbreviatedDayName((DayOfWeek)(value % 7)),
        DatePart.Month => DateTimeFormatInfo.InvariantInfo.GetAbbreviatedMonthName(value),
        _ => value.ToString(CultureInfo.InvariantCulture),
    };
}
