using System.Globalization;

namespace AmlDl.Tables.Cells;

/// <summary>Values of .NET as the cells that a file would hold for them.</summary>
internal static class ValueText
{
    /// <summary>The value as a number, if it is one; but null for whole numbers so long that they are codes.</summary>
    public static double? NumberOf(object? value) => value switch
    {
        double number => number,
        int number => number,
        float number => Widened(number),
        byte or sbyte or short or ushort or uint => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        long number => Exact(number),
        ulong number => Exact(number),
        decimal number => decimal.IsInteger(number) ? Exact((double)number) : (double)number,
        _ => null,
    };

    public static string Of(object? value) => value switch
    {
        DateTime date => DateText.Format(date.Kind == DateTimeKind.Local ? date.ToUniversalTime() : date),
        DateTimeOffset date => DateText.Format(date.UtcDateTime),
        DateOnly date => DateText.Format(date.ToDateTime(TimeOnly.MinValue)),
        TimeOnly time => TimeText.Format(time.ToTimeSpan().TotalDays),
        TimeSpan time => TimeText.Format(time.TotalDays),
        bool truth => truth ? "true" : "false",
        byte[] bytes => Convert.ToHexString(bytes),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>The double that prints as the float does, so that 0.1f is the 0.1 of a text file.</summary>
    public static double Widened(float number)
    {
        Span<char> text = stackalloc char[32];
        number.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
        return NumberText.TryParsePlain(text[..length], out var wide) ? wide : number;
    }

    private static double? Exact(double whole) => Math.Abs(whole) < 1L << 53 ? whole : null;
}
