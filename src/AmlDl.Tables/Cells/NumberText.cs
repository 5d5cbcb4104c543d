using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace AmlDl.Tables.Cells;

/// <summary>Numbers as people write them: grouped, with either decimal mark, as money or as percentages.</summary>
internal static class NumberText
{
    private const int LongestNumber = 400;
    private const int LongestFastNumber = 32;

    private const NumberStyles PlainStyle =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>The fewest digits that read back as <paramref name="number"/>.</summary>
    public static string Format(double number) => (number + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The same, but without an exponent for a whole number that is exact.</summary>
    public static string FormatWhole(double number) => double.IsInteger(number) && Math.Abs(number) <= 1L << 53
        ? ((long)number).ToString(CultureInfo.InvariantCulture)
        : Format(number);

    /// <summary>Reads a finite number as programs write it: <c>-12.5</c> or <c>1e-3</c>.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double number) =>
        TryParseShort(text, out number) || TryParseLong(text, out number);

    /// <summary>The number of a bound such as <c>&lt;0.5</c>, or else the whole text.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="side">-1 if the value is below the number, 1 if above, and 0 if it may be the number.</param>
    public static ReadOnlySpan<char> WithoutBound(ReadOnlySpan<char> text, out int side)
    {
        (var length, side) = text switch
        {
            ['<' or '>', '=', ..] => (2, 0),
            ['≤' or '≥', ..] => (1, 0),
            ['<', ..] => (1, -1),
            ['>', ..] => (1, 1),
            _ => (0, 0),
        };
        return text[length..].TrimStart();
    }

    /// <summary>The percent or currency sign in a number, or nothing.</summary>
    public static string SignOf(ReadOnlySpan<char> text)
    {
        foreach (var letter in text)
        {
            if (Narrow(letter) == '%' || IsCurrency(letter))
            {
                return Narrow(letter).ToString();
            }
        }

        return "";
    }

    /// <summary>Reads a number whose decimal mark is known. The other mark may only group thousands.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double number)
    {
        if (!decimalComma && TryParsePlain(text, out number))
        {
            return true;
        }

        number = 0;
        if (text.Length is 0 or > LongestNumber || (char.IsAsciiLetter(text[0]) && text[0] is not ('i' or 'I')))
        {
            return false;
        }

        Span<char> narrow = stackalloc char[text.Length];
        for (var i = 0; i < text.Length; i++)
        {
            narrow[i] = Narrow(text[i]);
        }

        var digits = Undress(narrow, out var negative, out var percent);
        if (!TryParseGrouped(digits, decimalComma ? ',' : '.', percent, out number))
        {
            return false;
        }

        number = negative ? -number : number;
        return true;
    }

    // Fifteen digits and their power of ten are both exact doubles, so one division rounds correctly.
    private static bool TryParseShort(ReadOnlySpan<char> text, out double number)
    {
        number = 0;

        // The sign is handled by arithmetic, since a branch on it could not be predicted.
        var signs = text.IsEmpty ? 0 : Unsafe.BitCast<bool, byte>(text[0] == '-');
        var digits = text[signs..];
        if (digits.Length is 0 or > 15 || digits is ".")
        {
            return false;
        }

        long whole = 0;
        long scale = 0;
        foreach (var letter in digits)
        {
            if (char.IsAsciiDigit(letter))
            {
                whole = (whole * 10) + (letter - '0');
                scale *= 10;
            }
            else if (letter == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        number = whole * (1 - (2 * signs)) / (double)Math.Max(scale, 1);
        return true;
    }

    // The library is several times as fast as .NET, but takes a number from the start of any text.
    private static bool TryParseLong(ReadOnlySpan<char> text, out double number)
    {
        number = 0;
        if (text is not [(>= '0' and <= '9') or '-' or '+' or '.', ..])
        {
            return false;
        }

        var isRead = text.Length <= LongestFastNumber && text[0] != '+' && char.IsAsciiDigit(text[^1])
            ? FastDoubleParser.TryParseDouble(text, out var used, out number) && used == text.Length
            : double.TryParse(text, PlainStyle, CultureInfo.InvariantCulture, out number);
        return isRead && double.IsFinite(number);
    }

    private static char Narrow(char letter) => letter switch
    {
        >= '！' and <= '～' => (char)(letter - '！' + '!'),
        '−' or '–' => '-',
        '\u00A0' or '\u202F' or '\u2009' or '\'' or '’' => ' ',
        _ => letter,
    };

    /// <summary>Takes off the sign, in any of its places, and a currency or percent sign.</summary>
    private static ReadOnlySpan<char> Undress(ReadOnlySpan<char> text, out bool negative, out bool percent)
    {
        text = WithoutCurrency(text);
        negative = text is ['(', .., ')'] or ['-', ..] or [.., '-'];
        text = text switch
        {
            ['(', .. var inner, ')'] => inner,
            ['-' or '+', .. var rest] => rest,
            [.. var rest, '-'] => rest,
            _ => text,
        };
        percent = text is [.., '%'];
        return WithoutCurrency(percent ? text[..^1] : text);
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text) => (text switch
    {
        [var first, .. var rest] when IsCurrency(first) => rest,
        [.. var rest, var last] when IsCurrency(last) => rest,
        _ => text,
    }).Trim(' ');

    private static bool IsCurrency(char letter) => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;

    private static bool TryParseGrouped(ReadOnlySpan<char> text, char mark, bool percent, out double number)
    {
        number = double.PositiveInfinity;
        if (text is "inf" or "Inf" or "INF" or "infinity" or "Infinity" or "∞")
        {
            return true;
        }

        var wholeLength = text.IndexOfAny(mark, 'e', 'E') is >= 0 and var end ? end : text.Length;
        var groupMark = mark == '.' ? ',' : '.';
        if (!IsGrouped(text[..wholeLength], groupMark) || text[wholeLength..].Contains(groupMark))
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length + 3];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (i >= wholeLength || char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i] == mark ? '.' : text[i];
            }
        }

        // Moving the point in the text makes 7.3% exactly the number that 0.073 is, which dividing would not.
        var shift = percent ? "e-2" : "";
        shift.CopyTo(plain[length..]);
        return TryParsePlain(plain[..(length + shift.Length)], out number);
    }

    /// <summary>Whether this is digits alone, or digits in threes (or in twos and a three, as in India).</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, char groupMark)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        var separator = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || (separator != groupMark && separator != ' '))
        {
            return false;
        }

        var groups = whole[(first + 1)..];
        foreach (var range in groups.Split(separator))
        {
            var group = groups[range];
            var mayBePair = separator == ',' && range.End.Value < groups.Length;
            if (group.ContainsAnyExceptInRange('0', '9') || !(group.Length == 3 || (group.Length == 2 && mayBePair)))
            {
                return false;
            }
        }

        return true;
    }
}
