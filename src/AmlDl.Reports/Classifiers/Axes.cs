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
    public static Axis Amount(string name, double size) => new(name, Phrase.Amount, Math.Max(size * 1e-3, 1e-300));
}
