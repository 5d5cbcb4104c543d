using System.Globalization;

namespace AmlDl.Language.Values;

/// <summary>
/// Floats in decimal, as Python writes them. Rounding works on the exact value, and a tie goes to even.
/// </summary>
internal static class FloatText
{
    // No float has more significant decimal digits than this format shows.
    private const string Exact = "E770";

    /// <summary>The <c>repr</c>: the fewest digits that read back as the same float.</summary>
    public static string Shortest(double value)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
        }

        var digits = Digits.Of(Math.Abs(value), "R");
        var text = digits.Point is > -4 and <= 16
            ? digits.Fixed(Math.Max(1, digits.Text.Length - digits.Point))
            : digits.Scientific(digits.Text.Length - 1);
        return double.IsNegative(value) ? "-" + text : text;
    }

    /// <summary>Format <c>f</c> of a finite value that is not negative. The decimals may be fewer than none.</summary>
    public static string Fixed(double size, int decimals)
    {
        var digits = Digits.Of(size, Exact);
        return digits.Round(digits.Point + decimals).Fixed(Math.Max(0, decimals));
    }

    /// <summary>Format <c>e</c>.</summary>
    public static string Scientific(double size, int decimals) =>
        Digits.Of(size, Exact).Round(decimals + 1).Scientific(decimals);

    /// <summary>Format <c>g</c>; or the format without a letter, which keeps one decimal at least.</summary>
    public static string General(double size, int precision, bool keepsZeros, bool keepsDecimal)
    {
        precision = Math.Max(1, precision);
        var digits = Digits.Of(size, Exact).Round(precision);
        var shown = keepsZeros ? precision : Math.Max(1, digits.Text.Length);
        return digits.Point > -4 && digits.Point <= precision - (keepsDecimal ? 1 : 0)
            ? digits.Fixed(Math.Max(keepsDecimal ? 1 : 0, shown - digits.Point))
            : digits.Scientific(shown - 1);
    }

    /// <summary>Significant digits without zeros at either end, and how many of them stand before the point.</summary>
    private sealed record Digits(string Text, int Point)
    {
        public static Digits Of(double size, string format)
        {
            var parts = size.ToString(format, CultureInfo.InvariantCulture).Split('E');
            var point = parts[0].IndexOf('.') is >= 0 and var found ? found : parts[0].Length;
            var all = parts[0].Replace(".", "", StringComparison.Ordinal);
            var text = all.TrimStart('0');
            var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
            return Trimmed(text, point + exponent - (all.Length - text.Length));
        }

        public Digits Round(int count)
        {
            if (count >= Text.Length || count < 0)
            {
                return count < 0 ? Trimmed("", 1) : this;
            }

            var isTie = Text[count] == '5' && Text.Length == count + 1;
            var isOdd = count > 0 && Text[count - 1] % 2 == 1;
            if (isTie ? !isOdd : Text[count] < '5')
            {
                return Trimmed(Text[..count], Point);
            }

            var kept = Text[..count].TrimEnd('9');
            return kept.Length == 0 ? new Digits("1", Point + 1) : new Digits(kept[..^1] + (char)(kept[^1] + 1), Point);
        }

        public string Fixed(int decimals)
        {
            var whole = Math.Max(1, Point);
            var all = (new string('0', whole - Point) + Text).PadRight(whole + decimals, '0');
            return decimals == 0 ? all : all.Insert(whole, ".");
        }

        public string Scientific(int decimals) => new Digits(Text, 1).Fixed(Math.Max(0, decimals))
            + (Point < 1 ? "e-" : "e+") + Math.Abs(Point - 1).ToString("00", CultureInfo.InvariantCulture);

        private static Digits Trimmed(string text, int point) =>
            text.TrimEnd('0') is { Length: > 0 } trimmed ? new Digits(trimmed, point) : new Digits("", 1);
    }
}
