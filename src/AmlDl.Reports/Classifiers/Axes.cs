using System.Globalization;
using AmlDl.Core.Text;
using AmlDl.Reports.Drawing;

namespace AmlDl.Reports.Classifiers;

/// <summary>The kinds of axis on the page of a model.</summary>
internal static class Axes
{
    public static Axis Count(string name) => new(name, value => Phrase.Number((long)value), 1);

    public static Axis Percent(string name) => new(name, Phrase.Percent, 0.001);

    public static Axis Decimals(string name) =>
        new(name, value => value.ToString("0.000", CultureInfo.InvariantCulture), 0.001);

    /// <summary>For numbers in the user's own units, none of them much larger than <paramref name="size"/>.</summary>
    public static Axis Amount(string name, double size) => new(name, Amount, Math.Max(size * 1e-3, 1e-300));

    /// <summary>A number to about four digits.</summary>
    public static string Amount(double value) => Math.Abs(value) is >= 1000 and < 1e9
        ? value.ToString(Math.Abs(value) < 10_000 ? "F0" : "N0", CultureInfo.InvariantCulture)
        : (value + 0.0).ToString("G4", CultureInfo.InvariantCulture);
}
