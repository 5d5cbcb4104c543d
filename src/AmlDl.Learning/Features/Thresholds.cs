using System.Globalization;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>
/// Places thresholds so that about equally many rows lie between neighbours. Each is a short decimal near the middle of
/// a gap between two values, which is the fairest guess for new rows and the easiest to read.
/// </summary>
internal static class Thresholds
{
    private static readonly int[] RoundSeconds = [86_400, 3600, 900, 300, 60, 10, 1];

    /// <param name="feature">The value to cut.</param>
    /// <param name="columns">The table.</param>
    /// <param name="rows">The rows to look at.</param>
    /// <param name="most">The greatest number of thresholds.</param>
    public static double[] For(Feature feature, NumberColumn[] columns, int[] rows, int most)
    {
        var values = Tally(feature, columns, rows);
        var kind = feature.KindOver(columns[feature.Column].Kind);
        var thresholds = new List<double>();
        long rowsLeft = values.Sum(value => value.Count);
        long gathered = 0;
        for (var i = 0; i + 1 < values.Count && thresholds.Count < most; i++)
        {
            gathered += values[i].Count;
            var cutsLeft = most - thresholds.Count;
            var roomForEveryGap = values.Count - 1 - i <= cutsLeft;
            var isFull = ((2 * gathered) + values[i + 1].Count) * (cutsLeft + 1) >= 2 * rowsLeft;
            if ((roomForEveryGap || isFull) && Within(values[i].Value, values[i + 1].Value, kind) is { } cut)
            {
                thresholds.Add(cut);
                rowsLeft -= gathered;
                gathered = 0;
            }
        }

        return [.. thresholds];
    }

    /// <summary>The double that prints as <paramref name="number"/> cut to so many significant digits.</summary>
    public static double Rounded(double number, int digits) =>
        double.Parse(number.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double? Within(double low, double high, ColumnKind kind)
    {
        if (double.IsNegativeInfinity(low))
        {
            return high > -1e300 ? Math.Min(-1, 2 * Math.Floor(Math.Min(high, 0))) : null;
        }

        if (double.IsPositiveInfinity(high))
        {
            return low;
        }

        var middle = (low / 2) + (high / 2);
        foreach (var moment in kind == ColumnKind.Number ? [] : RoundMoments(middle, kind))
        {
            if (moment >= low && moment < high)
            {
                return moment;
            }
        }

        if (high - low <= 2 && double.IsInteger(low) && double.IsInteger(high) && middle < high)
        {
            return middle;
        }

        for (var digits = 1; digits <= 15; digits++)
        {
            var rounded = Rounded(middle, digits);
            if (Math.Abs(rounded - middle) <= (high / 4) - (low / 4) && rounded >= low && rounded < high)
            {
                return rounded;
            }
        }

        return low;
    }

    /// <summary>The round dates or times on either side of one, the roundest first.</summary>
    private static IEnumerable<double> RoundMoments(double days, ColumnKind kind)
    {
        const double SecondsPerDay = 86_400;
        if (kind == ColumnKind.Month && Cell.MomentOf(days) is { } moment)
        {
            yield return Cell.OfDate(moment.Date.AddDays(1 - moment.Day)).Number;
        }

        foreach (var step in RoundSeconds)
        {
            var below = Math.Floor(days * SecondsPerDay / step) * step;
            yield return below / SecondsPerDay;
            yield return (below + step) / SecondsPerDay;
        }
    }

    /// <summary>The distinct values in rising order, each with its number of rows.</summary>
    private static List<(double Value, int Count)> Tally(Feature feature, NumberColumn[] columns, int[] rows)
    {
        if (feature.IsOfBytes(columns))
        {
            var first = columns[feature.Column].Bytes!;
            var second = feature.IsPair ? columns[feature.Other].Bytes : null;
            var counts = new int[511];
            foreach (var row in rows)
            {
                counts[255 + first[row] - (second is null ? 0 : second[row])]++;
            }

            return [.. counts.Select((count, i) => (i - 255.0, count)).Where(value => value.count > 0)];
        }

        var sorted = Array.ConvertAll(rows, row => feature.ValueAt(columns, row));
        Array.Sort(sorted);
        var values = new List<(double Value, int Count)>();
        foreach (var value in sorted.Where(value => !double.IsNaN(value)))
        {
            // Sums that differ only by rounding are one value; a threshold between them would be noise.
            var slack = feature.IsPair && double.IsFinite(value) ? 1e-12 * Math.Max(1e-3, Math.Abs(value)) : 0;
            if (values.Count > 0 && value <= values[^1].Value + slack)
            {
                values[^1] = (value, values[^1].Count + 1);
            }
            else
            {
                values.Add((value, 1));
            }
        }

        return values;
    }
}
