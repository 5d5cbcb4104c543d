using System.Globalization;
using System.Text;

namespace AmlDl.Core.Text;

/// <summary>Numbers and names as messages show them, the same in every culture.</summary>
internal static class Phrase
{
    private const char LeftToRightOverride = '\u202D';
    private const char RightToLeftOverride = '\u202E';

    /// <summary>A whole number with thousands separators.</summary>
    public static string Number(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A share from 0 to 1 as "96.5%".</summary>
    public static string Percent(double share) => (100 * share).ToString("F1", CultureInfo.InvariantCulture) + "%";

    /// <summary>A number in the user's own units, to about four digits.</summary>
    public static string Amount(double value) => Math.Abs(value) is >= 1000 and < 1e15
        ? value.ToString(Math.Abs(value) < 10_000 ? "F0" : "N0", CultureInfo.InvariantCulture)
        : (value + 0.0).ToString("G4", CultureInfo.InvariantCulture);

    /// <summary>"1 atom" or "2,000 atoms".</summary>
    public static string Count(long count, string singular, string? plural = null) =>
        $"{Number(count)} {(count == 1 ? singular : plural ?? singular + "s")}";

    /// <summary>The first <paramref name="most"/> of <paramref name="count"/> items, and how many follow.</summary>
    public static string List(IEnumerable<string> items, long count, int most, string separator = ", ")
    {
        var shown = string.Join(separator, items.Take(most));
        return count <= most ? shown : $"{shown}{separator}... ({Number(count - most)} more)";
    }

    /// <summary>The user's text with control characters spelled out, so that it cannot steer a terminal.</summary>
    public static string Printable(string text) => Printable(text, kept: "");

    /// <summary>The same, but for the control characters in <paramref name="kept"/>.</summary>
    public static string Printable(string text, string kept)
    {
        StringBuilder? shown = null;
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsControl(text[i]) && !kept.Contains(text[i], StringComparison.Ordinal))
            {
                shown ??= new StringBuilder(text[..i]);
                shown.Append(CultureInfo.InvariantCulture, $"\\x{(int)text[i]:x2}");
            }
            else if (text[i] is LeftToRightOverride or RightToLeftOverride)
            {
                shown ??= new StringBuilder(text[..i]);
                shown.Append(CultureInfo.InvariantCulture, $"\\u{(int)text[i]:x4}");
            }
            else
            {
                shown?.Append(text[i]);
            }
        }

        return shown?.ToString() ?? text;
    }
}
