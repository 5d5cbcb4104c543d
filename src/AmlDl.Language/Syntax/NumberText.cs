using System.Globalization;

namespace AmlDl.Language.Syntax;

/// <summary>
/// Reads numbers as Python spells them. An integer past 64 bits throws <see cref="OverflowException"/>.
/// </summary>
internal static class NumberText
{
    public static LimitException TooLarge() =>
        new("an integer passes the limit of 64 bits (about 9.2e18); use a float for larger numbers");

    /// <summary>The value of a literal, or null if it is malformed.</summary>
    public static object? Literal(string text) =>
        (object?)Integer(text, 0) ?? (text.AsSpan().IndexOfAny('.', 'e', 'E') >= 0 ? Float(text) : null);

    /// <summary>What <c>int(text, radix)</c> gives, or null. Radix 0 goes by the prefix.</summary>
    public static long? Integer(string text, int radix)
    {
        var digits = text.AsSpan().Trim();
        var sign = digits is ['-', ..] ? -1 : 1;
        digits = digits is ['-' or '+', ..] ? digits[1..] : digits;
        var prefixed = digits is ['0', var letter, ..] ? RadixOf(letter) : 0;
        if (prefixed != 0 && (radix == 0 || radix == prefixed))
        {
            radix = prefixed;
            digits = digits[2..] is ['_', ..] ? digits[3..] : digits[2..];
        }
        else if (radix == 0 && digits is ['0', ..] && digits.ContainsAnyExcept('0', '_'))
        {
            return null;
        }

        radix = radix == 0 ? 10 : radix;
        for (var i = 0; i < digits.Length; i++)
        {
            if (DigitOf(digits[i]) >= radix && !IsSeparator(digits, i, radix))
            {
                return null;
            }
        }

        long value = 0;
        foreach (var digit in digits)
        {
            value = digit == '_' ? value : checked((value * radix) + (sign * DigitOf(digit)));
        }

        return digits.IsEmpty ? null : value;
    }

    /// <summary>What <c>float(text)</c> gives, or null.</summary>
    public static double? Float(string text)
    {
        text = text.Trim();
        var sign = text is ['-', ..] ? -1 : 1;
        var digits = text is ['-' or '+', ..] ? text[1..] : text;
        if (digits is [not ('.' or (>= '0' and <= '9')), ..])
        {
            return digits.ToUpperInvariant() switch
            {
                "INF" or "INFINITY" => sign * double.PositiveInfinity,
                "NAN" => double.NaN,
                _ => null,
            };
        }

        for (var i = 0; i < digits.Length; i++)
        {
            if (digits[i] == '_' && !IsSeparator(digits, i, 10))
            {
                return null;
            }
        }

        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var plain = digits.Replace("_", "", StringComparison.Ordinal);
        return double.TryParse(plain, Style, CultureInfo.InvariantCulture, out var value) ? sign * value : null;
    }

    private static bool IsSeparator(ReadOnlySpan<char> digits, int i, int radix) => digits[i] == '_'
        && i > 0 && i + 1 < digits.Length && DigitOf(digits[i - 1]) < radix && DigitOf(digits[i + 1]) < radix;

    private static int RadixOf(char letter) => letter switch
    {
        'x' or 'X' => 16,
        'o' or 'O' => 8,
        'b' or 'B' => 2,
        _ => 0,
    };

    private static int DigitOf(char c) =>
        char.IsAsciiDigit(c) ? c - '0' : char.IsAsciiLetter(c) ? (c | 0x20) - 'a' + 10 : int.MaxValue;
}
