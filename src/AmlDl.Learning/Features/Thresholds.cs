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
    /// <param name="isRound">Whether a threshold may move a little to become rounder.</param>
    public static double[] For(Feature feature, NumberColumn[] columns, int[] rows, int most, bool isRound = false)
    {
        var values = Tally(feature, columns, rows);
        var kind = feature.KindOver(columns[feature.Column].Kind);
        var gaps = Gaps(values, most);
        var thresholds = new List<double>();
        foreach (var (i, gap) in gaps.Index())
        {
            // A round threshold may lie in any gap that is nearer to this one than to the next that is cut.
            var first = isRound && i > 0 ? (gaps[i - 1] + gap + 2) / 2 : gap;
            var last = isRound && i + 1 < gaps.Count ? (gap + gaps[i + 1]) / 2 : gap;
            var (low, high) = (values[first].Value, values[last + 1].Value);
            var isPlain = isRound && kind == ColumnKind.Number && double.IsFinite(high - low);
            if ((isPlain ? Roundest(low, high) : Within(low, high, kind)) is { } cut)
            {
                thresholds.Add(cut);
            }
        }

        return [.. thresholds];
    }

    /// <summary>The double that prints as <paramref name="number"/> cut to so many significant digits.</summary>
    public static double Rounded(double number, int digits) =>
        double.Parse(number.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The double that prints as the number cut to so many decimals, which may be negative.</summary>
    public static double Round(double number, int decimals) => decimals switch
    {
        < 0 => (Math.Round(number / Math.Pow(10, -decimals)) * Math.Pow(10, -decimals)) + 0.0,
        <= 15 => Math.Round(number, decimals) + 0.0,
        _ => number,
    };

    /// <summary>The gaps to cut, each as the position of the value below it.</summary>
    private static List<int> Gaps(List<(double Value, int Count)> values, int most)
    {
        var gaps = new List<int>();
        long rowsLeft = values.Sum(value => value.Count);
        long gathered = 0;
        for (var i = 0; i + 1 < values.Count && gaps.Count < most; i++)
        {
            gathered += values[i].Count;
            var cutsLeft = most - gaps.Count;
            var roomForEveryGap = values.Count - 1 - i <= cutsLeft;
            var isFull = ((2 * gathered) + values[i + 1].Count) * (cutsLeft + 1) >= 2 * rowsLeft;
            if (roomForEveryGap || isFull)
            {
                gaps.Add(i);
                rowsLeft -= gathered;
                gathered = 0;
            }
        }

        return gaps;
    }

    /// <summary>The roundest number from the lower value up to the higher, and of those the most central.</summary>
    private static double Roundest(double low, double high)
    {
        var middle = (low / 2) + (high / 2);
        var coarsest = -(int)Math.Ceiling(Math.Log10(Math.Max(Math.Abs(low), Math.Abs(high))));
        for (var decimals = coarsest; decimals <= coarsest + 15; decimals++)
        {
            double[] near = [Round(middle, decimals), Round(low, decimals), Round(2 * middle, decimals) / 2];
            if (Array.FindIndex(near, number => number >= low && number < high) is >= 0 and var found)
            {
                return near[found];
            }
        }

        return low;
    }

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
        const double SecondsPerDay = Cell.SecondsPerDay;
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
