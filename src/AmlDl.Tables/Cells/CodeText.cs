namespace AmlDl.Tables.Cells;

/// <summary>The shapes of codes, which name things though they may look like numbers or like missing cells.</summary>
internal static class CodeText
{
    /// <summary>With more digits than these, two whole numbers can be the same double.</summary>
    public const int MostExactDigits = 15;

    public static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>Digits with a zero in front, as in <c>042</c>.</summary>
    public static bool IsPadded(ReadOnlySpan<char> text) => text is ['0', _, ..] && IsDigits(text);

    /// <summary>A number with capitals, as in <c>V57.1</c> or <c>85123A</c>.</summary>
    public static bool IsLettered(ReadOnlySpan<char> text)
    {
        var start = text.IndexOfAnyExceptInRange('A', 'Z');
        return start is > 0 and <= 3
            ? char.IsAsciiDigit(text[^1]) && NumberText.TryParsePlain(text[start..], out _)
            : text is [.. var digits, >= 'A' and <= 'Z' and not ('K' or 'M')] && IsDigits(digits);
    }

    /// <summary>A few capitals, as in <c>DE</c> or <c>APAC</c>.</summary>
    public static bool IsCapitals(ReadOnlySpan<char> text) =>
        text.Length <= 5 && !text.ContainsAnyExceptInRange('A', 'Z');

    /// <summary>Whether a number could be a code, as 250.01 is and a measurement such as -0.731 is not.</summary>
    public static bool MayBeCode(double number) =>
        double.IsNaN(number) || (number >= 0 && (double.IsInteger(number) || Math.Round(number, 2) == number));
}
