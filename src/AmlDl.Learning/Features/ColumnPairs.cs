using AmlDl.Core;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>
/// Chooses the pairs of columns that conditions may compare. Two columns that move together say little apart, and their
/// difference says what is left, so each column is paired with those most correlated with it. In an image these are
/// its neighbours, and the differences are edges.
/// </summary>
internal static class ColumnPairs
{
    // Bounds the work on a very wide table, where each column is compared only with so many on either side.
    private const int Reach = 1024;

    /// <param name="candidates">The numeric columns to pair.</param>
    /// <param name="columns">The table.</param>
    /// <param name="rows">The rows to look at.</param>
    /// <param name="partners">How many others each column chooses.</param>
    /// <param name="threads">Threads to use; 0 for every core.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static List<Feature> Choose(
        int[] candidates, NumberColumn[] columns, int[] rows, int partners, int threads, CancellationToken cancellation)
    {
        var profiles = Array.ConvertAll(candidates, column => Profile.Of(columns[column], rows));
        var chosen = new (int Other, float Correlation)[candidates.Length][];
        Workers.For(candidates.Length, threads, i => chosen[i] = Closest(profiles, i, partners), cancellation);
        var pairs = chosen
            .SelectMany((closest, i) => closest.Select(partner =>
                (First: Math.Min(i, partner.Other), Second: Math.Max(i, partner.Other), partner.Correlation)))
            .DistinctBy(pair => (pair.First, pair.Second));
        var features = new List<Feature>();
        foreach (var (one, other, correlation) in pairs)
        {
            // The column of larger numbers goes first, so that the factor is not a long fraction.
            var (first, second) = Ratio(profiles[one], profiles[other]) < 1 ? (other, one) : (one, other);
            var ratio = Ratio(profiles[first], profiles[second]);
            if (double.IsNormal(ratio))
            {
                features.Add(new Feature(candidates[first], candidates[second], correlation < 0 ? ratio : -ratio));
            }
        }

        return features;
    }

    private static (int, float)[] Closest(Profile[] profiles, int column, int count)
    {
        var own = profiles[column];
        var start = Math.Max(0, column - Reach);
        var closest = new PriorityQueue<(int, float), (float, int)>();
        for (var other = start; other < Math.Min(profiles.Length, column + Reach); other++)
        {
            if (other != column && profiles[other].Column.Kind == own.Column.Kind)
            {
                var correlation = FloatKernel.Dot(own.Standard, profiles[other].Standard);
                closest.Enqueue((other, correlation), (Math.Abs(correlation), other));
                if (closest.Count > count)
                {
                    closest.Dequeue();
                }
            }
        }

        return [.. closest.UnorderedItems.Select(item => item.Element).Order()];
    }

    /// <summary>The factor that brings the second column to the first one's scale; 1 if they share a scale.</summary>
    private static double Ratio(Profile first, Profile second)
    {
        var ratio = first.Spread / second.Spread;
        var leeway = first.Column.Bytes is not null && second.Column.Bytes is not null ? 2 : 1.25;
        var sameScale = first.Column.Kind != ColumnKind.Number || (ratio <= leeway && ratio >= 1 / leeway);
        return sameScale ? 1 : double.IsNormal(ratio) ? Thresholds.Rounded(ratio, 2) : 0;
    }

    /// <summary>A column's sample, centred and of length one, so that a dot product is a correlation.</summary>
    private sealed record Profile(NumberColumn Column, float[] Standard, double Spread)
    {
        public static Profile Of(NumberColumn column, int[] rows)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var row in rows)
            {
                sum += double.IsFinite(column[row]) ? column[row] : 0;
                count += double.IsFinite(column[row]) ? 1 : 0;
            }

            var centred = Array.ConvertAll(rows, row => double.IsFinite(column[row]) ? column[row] - (sum / count) : 0);
            var length = Math.Sqrt(centred.Sum(value => value * value));
            var standard = new float[CodeKernel.Padded(rows.Length)];
            for (var i = 0; i < centred.Length && double.IsNormal(length); i++)
            {
                standard[i] = (float)(centred[i] / length);
            }

            return new Profile(column, standard, length / Math.Sqrt(Math.Max(1, count)));
        }
    }
}
