using System.Text.RegularExpressions;

namespace AmlDl.Tables.Workbooks;

internal enum Shown
{
    AsNumber,
    AsDate,
    AsDuration,
}

/// <summary>What a format does to a number.</summary>
/// <param name="Shown">What it shows it as.</param>
/// <param name="Digits">The width to which it puts zeros in front, as <c>00000</c> does for postcodes; or 0.</param>
internal readonly record struct NumberFormat(Shown Shown, int Digits = 0);

/// <summary>A workbook stores dates and durations as numbers, and only a cell's format tells them apart.</summary>
internal static partial class NumberFormats
{
    /// <param name="id">The number of the format.</param>
    /// <param name="code">Its pattern, or null for one that Excel has built in.</param>
    public static NumberFormat Of(int id, string? code) => new(
        ShownBy(id, code),
        code is { Length: > 1 and < 30 } && !code.AsSpan().ContainsAnyExcept('0') ? code.Length : 0);

    /// <summary>The value of a stored number, as <see cref="SheetRow"/> holds it.</summary>
    public static object ValueOf(double number, NumberFormat format, bool countsFrom1904)
    {
        // Excel takes 1900 for a leap year, so its first sixty days are one off.
        var days = number + (countsFrom1904 ? 1462 : number is >= 0 and < 60 ? 1 : 0);
        return format.Shown switch
        {
            Shown.AsDate when days is > -657_435 and < 2_958_466 => DateTime.FromOADate(days),
            Shown.AsDuration when Math.Abs(number) < 1e6 => TimeSpan.FromDays(number),
            _ when format.Digits > 0 && number >= 0 && double.IsInteger(number) => new Padded(number, format.Digits),
            _ => number,
        };
    }

    private static Shown ShownBy(int id, string? code)
    {
        if (code is null)
        {
            return id == 46 ? Shown.AsDuration
                : id is (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) ? Shown.AsDate
                : Shown.AsNumber;
        }

        var pattern = Literals().Replace(code, "").Split(';')[0];
        return pattern.Contains('[') ? Shown.AsDuration
            : pattern.ToLowerInvariant().AsSpan().ContainsAny("ymdhs") ? Shown.AsDate
            : Shown.AsNumber;
    }

    // Quoted and escaped text, colours and languages; but not the brackets of elapsed time, as in [h]:mm.
    [GeneratedRegex("""("[^"]*")|[\\_*].|\[(?![hms]+\])[^\]\[]*\]|standard""", RegexOptions.IgnoreCase)]
    private static partial Regex Literals();
}
