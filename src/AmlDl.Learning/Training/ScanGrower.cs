using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AmlDl.Core;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>
/// Grows atoms on single columns. A conjunction starts empty, and takes the best condition on some random columns for
/// as long as that clearly raises its gain. Unlike the <see cref="AtomGrower"/> it weighs all rows of a column at once,
/// which finds sets of categories and the thresholds that few rows are beyond.
/// </summary>
internal sealed class ScanGrower
{
    private const int SampleRows = 8192;
    private const int AtomsPerSample = 16;
    private const int MostConditions = 5;

    // What one atom sees, so that atoms differ: of the rows if they are too few to be sampled, and of the columns.
    private const double RowShare = 0.7;
    private const double ColumnShare = 0.4;
    private const int MostColumns = 48;
    private const int MostThresholds = 64;

    // A further condition must raise the gain by this factor, and a further name by this much of what chance gains.
    private const double LeastRise = 1.05;
    private const double NameCost = 0.7;

    private readonly CodedRows rows;
    private readonly int mostConditions;
    private readonly ClassFit fit;
    private readonly SeededRandom random;
    private readonly ConditionFinder finder;
    private readonly List<FoundCondition> found = [];
    private readonly List<int> favourites;
    private readonly int[] codings;

    /// <summary>The rows of the sample, each with the number of rows that it stands for.</summary>
    private readonly List<(int Row, float Times)> sample = [];
    private readonly ScannedRows scanned;

    /// <summary>The places of the rows that meet the conditions so far.</summary>
    private readonly int[] live;

    public ScanGrower(CodedRows rows, int mostConditions, ClassFit fit, int[] favourites, SeededRandom random)
    {
        this.rows = rows;
        this.mostConditions = Math.Min(mostConditions, MostConditions);
        this.fit = fit;
        this.random = random;
        this.favourites = [.. favourites];
        finder = new ConditionFinder(rows) { MostThresholds = MostThresholds, Ridge = fit.Ridge };
        codings = [.. Enumerable.Range(0, rows.SingleCount)];
        live = new int[Math.Min(SampleRows, fit.RowCount) + 2];
        scanned = new ScannedRows(new int[live.Length], new Vector128<float>[live.Length], Width: 1);
    }

    public void Grow(int atomCount, CancellationToken cancellation)
    {
        for (var atom = 0; atom < atomCount; atom++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (atom == 0 || (atom % AtomsPerSample == 0 && fit.RowCount > SampleRows))
            {
                Draw();
            }

            if (GrowOne() is { Length: > 0 } conditions && fit.TryAdd(conditions))
            {
                favourites.AddRange(conditions.Select(test => test.Coding));
            }
        }
    }

    // A row's chance rises with its error and its curvature, and one that is drawn against the odds counts for more.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw()
    {
        float SizeOf(int row) => Math.Abs(fit.SlopeAt(row)) + (0.3f * fit.CurvatureAt(row));
        var total = 0.0;
        for (var row = 0; row < fit.RowCount; row++)
        {
            total += SizeOf(row);
        }

        var certain = fit.RowCount <= SampleRows ? 1e-20f : Math.Max(1e-20f, (float)(total / SampleRows));
        var sum = random.NextDouble() * certain;
        sample.Clear();
        for (var row = 0; row < fit.RowCount; row++)
        {
            var size = float.MinNative(SizeOf(row), certain);
            sum += size;
            if (sum >= certain)
            {
                sum -= certain;
                sample.Add((row, certain / size));
            }
        }
    }

    /// <summary>Takes a share of the sample, and gives the number of its rows and the gain that chance gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, double Noise) Weigh()
    {
        var (count, kept) = (0, fit.RowCount > SampleRows ? 256 : (uint)(RowShare * 256));
        var (places, values) = (scanned.Rows, scanned.Values);
        ulong bits = 0;
        var total = Vector128<float>.Zero;
        var i = 0;
        foreach (var (row, times) in CollectionsMarshal.AsSpan(sample))
        {
            bits = i++ % 8 == 0 ? random.NextBits() : bits >> 8;
            var slope = times * fit.SlopeAt(row);
            places[count] = row;
            values[count] = Vector128.Create(slope, times * fit.CurvatureAt(row), slope * slope, 0);
            count += (byte)bits < kept ? 1 : 0;
        }

        foreach (var value in values.AsSpan(0, count))
        {
            total += value;
        }

        // The head start moves with every atom, and takes up the mean error.
        var curvature = total[1] + finder.Ridge;
        var shift = Vector128.Create(-total[0] / curvature, 0, 1 / MathF.Sqrt(curvature), 0);
        for (var place = 0; place < count; place++)
        {
            values[place] = (values[place] * Vector128.Create(1f, 1f, 0f, 0f)) + (values[place][1] * shift);
            live[place] = place;
        }

        return (count, total[2] / curvature);
    }

    private CodeTest[] GrowOne()
    {
        var (count, noise) = Weigh();
        finder.NameCost = (float)(NameCost * noise);
        var conditions = new List<CodeTest>();
        var gain = 0.0;
        while (conditions.Count < mostConditions && count > 1)
        {
            found.Clear();
            finder.Phase = random.Next();
            finder.Find(scanned, live.AsSpan(0, count), SomeCodings(), rows.SignOf(conditions) ?? 0, found);
            var best = found.Count == 0 ? default : found.MaxBy(candidate => candidate.Merit);
            if (best.Merit <= gain * LeastRise)
            {
                break;
            }

            // The two sides of a first condition gain alike, and either may be worth narrowing.
            var other = found.Find(side => side.Test.Coding == best.Test.Coding && side != best);
            var test = gain == 0 && other.Merit > 0.8 * best.Merit && random.Next(2) == 0 ? other.Test : best.Test;
            gain = best.Merit;
            conditions.Add(test);
            count = HistogramKernel.Keep(live.AsSpan(0, count), scanned.Rows, rows[test.Coding], test);
        }

        return [.. conditions];
    }

    // An even number, since they are added up in twos.
    private ReadOnlySpan<int> SomeCodings()
    {
        var wanted = 2 * (int)Math.Ceiling(ColumnShare * codings.Length / 2);
        var count = Math.Min(Math.Min(wanted, MostColumns), codings.Length);

        // Columns that have served get more chances, which finds the few that matter in a wide table.
        var favoured = wanted > MostColumns && favourites.Count > 0 ? count / 2 : 0;
        for (var i = 0; i < count; i++)
        {
            var other = i < favoured ? Array.IndexOf(codings, favourites[random.Next(favourites.Count)], i) : -1;
            other = other >= 0 ? other : random.Next(i, codings.Length);
            (codings[i], codings[other]) = (codings[other], codings[i]);
        }

        return codings.AsSpan(0, count);
    }
}
