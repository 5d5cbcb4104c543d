using System.Globalization;

namespace AmlDl.Tame.Packages;

/// <summary>Numbers as packages and inputs spell them.</summary>
internal static class Numbers
{
    /// <summary>A finite number in plain or exponent notation.</summary>
    public static double? Plain(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number + 0.0
            : null;

    /// <summary>A constant's number, which may end in <c>k</c> for thousands or <c>m</c> for millions.</summary>
    public static double? WithSuffix(ReadOnlySpan<char> text) => text.Trim() switch
    {
        // An exponent keeps 1.1k exact, where a multiplication would not.
        [.. var digits, 'k' or 'K'] => Plain($"{digits}e3"),
        [.. var digits, 'm' or 'M'] => Plain($"{digits}e6"),
        _ => Plain(text),
    };
}
