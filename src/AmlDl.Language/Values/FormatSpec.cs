using System.Globalization;
using System.Text;

namespace AmlDl.Language.Values;

/// <summary>
/// Python's format specification: <c>[[fill]align][sign][z][#][0][width][grouping][.precision][type]</c>.
/// </summary>
internal sealed record FormatSpec
{
    private const char Unset = '\0';

    public string? Fill { get; init; }

    public char Align { get; init; }

    public char Sign { get; init; }

    public bool HidesNegativeZero { get; init; }

    public bool IsAlternate { get; init; }

    public bool PadsWithZeros { get; init; }

    public long Width { get; init; }

    public char Grouping { get; init; }

    /// <summary>The precision, or -1.</summary>
    public long Precision { get; init; } = -1;

    /// <summary>The least number of digits of an integer, which only <c>%</c> formatting can ask for.</summary>
    public long LeastDigits { get; init; }

    public char Type { get; init; }

    private string Filler => Fill ?? (PadsWithZeros ? "0" : " ");

    public static string Format(object value, string spec, Budget budget) =>
        spec.Length == 0 ? Printer.Str(value, budget) : Parse(spec).Apply(value, budget);

    /// <summary>Reads digits at <paramref name="at"/>, giving -1 if there are none.</summary>
    public static long ReadCount(string text, ref int at)
    {
        long count = -1;
        for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
        {
            count = Math.Min((Math.Max(count, 0) * 10) + text[at] - '0', uint.MaxValue);
        }

        return count;
    }

    public string Apply(object value, Budget budget)
    {
        budget.Characters(Math.Max(Math.Max(Width, LeastDigits), value is string ? 0 : Precision));
        budget.Spend(value is double ? 400 : 40);
        if (Value.IsInteger(value, out var integer) && Type is Unset or 'd' or 'n' or 'b' or 'o' or 'x' or 'X' or 'c')
        {
            var suits = Precision < 0 && !HidesNegativeZero && !(Type == 'c' && (Sign != Unset || IsAlternate));
            return suits ? FormatInteger(integer) : throw Value.Mismatch(value, "a float for this format");
        }

        if (Value.IsNumber(value, out var number)
            && Type is Unset or 'e' or 'E' or 'f' or 'F' or 'g' or 'G' or 'n' or '%')
        {
            return FormatFloat(number);
        }

        if (Value.IsNumber(value, out _) || Type is not (Unset or 's'))
        {
            throw Value.Mismatch(value, $"a value that suits the format '{Type}'");
        }

        if (Sign != Unset || Grouping != Unset || IsAlternate || HidesNegativeZero || Align == '=')
        {
            throw Value.Mismatch(value, "a number for this format");
        }

        var text = Printer.Str(value, budget);
        var isCut = Precision >= 0 && Precision < CodePoints.Count(text);
        return Pad("", isCut ? text[..CodePoints.Offset(text, (int)Precision)] : text, Align == Unset ? '<' : Align);
    }

    private static FormatSpec Parse(string spec)
    {
        var fillLength = char.IsSurrogatePair(spec, 0) ? 2 : 1;
        var at = spec.Length > fillLength && spec[fillLength] is '<' or '>' or '^' or '=' ? fillLength : 0;
        char Take(string choices) => at < spec.Length && choices.Contains(spec[at]) ? spec[at++] : Unset;
        var hasPoint = false;
        var parsed = new FormatSpec
        {
            Fill = at > 0 ? spec[..at] : null,
            Align = Take("<>^="),
            Sign = Take("+- "),
            HidesNegativeZero = Take("z") != Unset,
            IsAlternate = Take("#") != Unset,
            PadsWithZeros = Take("0") != Unset,
            Width = ReadCount(spec, ref at),
            Grouping = Take(",_"),
            Precision = (hasPoint = Take(".") != Unset) ? ReadCount(spec, ref at) : -1,
            Type = Take("bcdeEfFgGnosxX%"),
        };
        var groupsBadly = parsed is { Grouping: ',', Type: 'b' or 'o' or 'x' or 'X' }
            or { Grouping: not Unset, Type: 'c' or 'n' };
        return at == spec.Length && hasPoint == parsed.Precision >= 0 && !groupsBadly
            ? parsed
            : throw new InputException($"found the format {Printer.Brief(spec)}, wanted one such as '>8' or ',.2f'");
    }

    private string FormatInteger(long value)
    {
        if (Type == 'c')
        {
            return Pad("", CodePoints.Character(value), Align == Unset ? '>' : Align);
        }

        var size = value < 0 ? 0 - (ulong)value : (ulong)value;
        var digits = Type switch
        {
            'b' => Convert.ToString((long)size, 2),
            'o' => Convert.ToString((long)size, 8),
            'x' or 'X' => size.ToString(Type.ToString(), CultureInfo.InvariantCulture),
            _ => size.ToString(CultureInfo.InvariantCulture),
        };
        var isDecimal = Type is Unset or 'd' or 'n';
        var prefix = SignOf(value < 0) + (IsAlternate && !isDecimal ? "0" + Type : "");
        return PadNumber(prefix, digits.PadLeft((int)LeastDigits, '0'), "", isDecimal ? 3 : 4);
    }

    private string FormatFloat(double value)
    {
        var size = Math.Abs(Type == '%' ? value * 100 : value);
        var precision = Precision < 0 ? 6 : (int)Precision;
        var text = Type switch
        {
            _ when !double.IsFinite(size) || (Type == Unset && Precision < 0) => FloatText.Shortest(size),
            'f' or 'F' or '%' => FloatText.Fixed(size, precision),
            'e' or 'E' => FloatText.Scientific(size, precision),
            _ => FloatText.General(size, precision, keepsZeros: IsAlternate, keepsDecimal: Type == Unset),
        };
        var whole = text.AsSpan().IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var isZero = !text.Split('e')[0].AsSpan().ContainsAnyExcept('0', '.');
        var point = IsAlternate && whole > 0 && !text.Contains('.') ? "." : "";
        var rest = point + text[whole..] + (Type == '%' ? "%" : "");
        var sign = SignOf(double.IsNegative(value) && !double.IsNaN(value) && !(isZero && HidesNegativeZero));
        return PadNumber(sign, text[..whole], char.IsUpper(Type) ? rest.ToUpperInvariant() : rest, 3);
    }

    private string SignOf(bool isNegative) => isNegative ? "-" : Sign is '+' or ' ' ? Sign.ToString() : "";

    private string PadNumber(string prefix, string digits, string rest, int groupSize)
    {
        var align = Align != Unset ? Align : PadsWithZeros ? '=' : '>';
        if (Grouping == Unset || digits.Length == 0)
        {
            return Pad(prefix, digits + rest, align);
        }

        // Zeros that pad are grouped like digits.
        var room = align == '=' && Filler == "0" ? Width - prefix.Length - rest.Length : 0;
        digits = digits.PadLeft((int)Math.Max(0, room - ((room - 1) / (groupSize + 1))), '0');
        var grouped = new StringBuilder();
        for (var i = 0; i < digits.Length; i++)
        {
            grouped.Append(Grouping, i > 0 && (digits.Length - i) % groupSize == 0 ? 1 : 0).Append(digits[i]);
        }

        return Pad(prefix, grouped.Append(rest).ToString(), align);
    }

    private string Pad(string prefix, string body, char align)
    {
        var missing = (int)Math.Max(0, Width - prefix.Length - CodePoints.Count(body));
        var before = align == '<' ? 0 : align == '^' ? missing / 2 : missing;
        string Padding(int count) => new StringBuilder().Insert(0, Filler, count).ToString();
        return align == '='
            ? prefix + Padding(missing) + body
            : Padding(before) + prefix + body + Padding(missing - before);
    }
}
