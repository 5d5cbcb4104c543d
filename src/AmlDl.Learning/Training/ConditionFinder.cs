using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>Rows with what each says about a new atom.</summary>
/// <param name="Rows">The row at each place.</param>
/// <param name="Values">
/// For each place, <paramref name="Width"/> vectors. Their numbers are the slope of the loss, its curvature, and then
/// the row's part in each direction in which the weights that there are can already move.
/// </param>
/// <param name="Width">The vectors of a row.</param>
internal sealed record ScannedRows(int[] Rows, Vector128<float>[] Values, int Width);

/// <summary>A condition to add, and the gain of the atom with it, less what the condition costs to read.</summary>
internal readonly record struct FoundCondition(CodeTest Test, double Merit);

/// <summary>
/// Finds a column's best conditions by adding up the rows of each code. An atom's gain is its squared slope, over the
/// curvature that the weights there are do not explain: twice the fall in loss if all of them were fitted again.
/// </summary>
internal sealed class ConditionFinder(CodedRows rows)
{
    /// <summary>Taking in missing cells costs as much as so many names.</summary>
    public const int NamesOfMissing = 4;

    // Sums of floats cannot tell less than this share of a curvature from nothing.
    private const float LeastUnexplained = 0.003f;

    private readonly byte[] order = new byte[HistogramKernel.Bins];
    private readonly float[] means = new float[HistogramKernel.Bins];
    private Vector128<float>[] sums = [];
    private Vector128<float>[] totals = [];
    private int width;
    private int sign;
    private FoundCondition bestLow;
    private FoundCondition bestHigh;

    /// <summary>Added to every curvature.</summary>
    public float Ridge { get; init; }

    /// <summary>What each further name in a set costs.</summary>
    public float NameCost { get; set; }

    /// <summary>For each coding, how many names each of its thresholds costs; null if they cost nothing.</summary>
    public float[][]? ThresholdCosts { get; init; }

    public int MostNames { get; init; } = Coding.MostThresholds;

    /// <summary>Of more thresholds than this, an evenly spread choice is tried.</summary>
    public int MostThresholds { get; init; } = Coding.MostThresholds;

    /// <summary>Decides that choice.</summary>
    public int Phase { get; set; }

    private Span<Vector128<float>> Nothing => totals.AsSpan(0, width);

    private Span<Vector128<float>> Present => totals.AsSpan(width, width);

    private Span<Vector128<float>> All => totals.AsSpan(2 * width, width);

    private Span<Vector128<float>> Running => totals.AsSpan(3 * width, width);

    /// <summary>Adds each coding's best conditions: one that takes the rows of some codes, and one the rest.</summary>
    /// <param name="scanned">The rows.</param>
    /// <param name="places">Those that meet the conditions so far.</param>
    /// <param name="codings">The codings to try.</param>
    /// <param name="wantedSign">The sign that the atom's weight must have, or 0.</param>
    /// <param name="found">Gets the conditions.</param>
    public void Find(
        ScannedRows scanned,
        ReadOnlySpan<int> places,
        ReadOnlySpan<int> codings,
        int wantedSign,
        List<FoundCondition> found)
    {
        (width, sign) = (scanned.Width, wantedSign);
        var size = HistogramKernel.Bins * width;
        if (sums.Length != 2 * size)
        {
            (sums, totals) = (new Vector128<float>[2 * size], new Vector128<float>[4 * width]);
        }

        for (var i = 0; i < codings.Length; i += 2)
        {
            var (first, second) = (codings[i], codings[Math.Min(i + 1, codings.Length - 1)]);
            HistogramKernel.Add(places, scanned.Rows, scanned.Values, width, (rows[first], rows[second]), sums);
            Search(first, sums.AsSpan(0, size), found);
            if (i + 1 < codings.Length)
            {
                Search(second, sums.AsSpan(size), found);
            }

            Clear(first, sums.AsSpan(0, size));
            Clear(second, sums.AsSpan(size));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<Vector128<float>> sum, ReadOnlySpan<Vector128<float>> more)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += more[i];
        }
    }

    private void Clear(int coding, Span<Vector128<float>> bins)
    {
        bins[..((rows.CutsOf(coding) + 1) * width)].Clear();
        bins[(Coding.Missing * width)..].Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int coding, ReadOnlySpan<Vector128<float>> bins, List<FoundCondition> found)
    {
        Array.Clear(totals);
        (bestLow, bestHigh) = (default, default);
        for (var code = 0; code <= rows.CutsOf(coding); code++)
        {
            Add(Present, bins.Slice(code * width, width));
        }

        var missing = bins[(Coding.Missing * width)..];
        Add(All, Present);
        Add(All, missing);
        if (missing[0][1] > 0)
        {
            var isMissing = new CodeTest(coding, Coding.Missing, 0);
            bestLow = new FoundCondition(isMissing, Gain(Nothing, 1, missing, 0));
            bestHigh = new FoundCondition(isMissing.Opposite, Gain(Nothing, 1, Present, 0));
        }

        if (rows.IsCategory(coding))
        {
            SearchSets(coding, bins);
        }
        else
        {
            SearchThresholds(coding, bins);
        }

        if (bestLow.Merit > 0)
        {
            found.Add(bestLow);
        }

        if (bestHigh.Merit > 0)
        {
            found.Add(bestHigh);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchThresholds(int coding, ReadOnlySpan<Vector128<float>> bins)
    {
        var missing = bins[(Coding.Missing * width)..];
        var (cuts, direction) = (rows.CutsOf(coding), rows.DirectionOf(coding));
        var stride = (cuts + MostThresholds - 1) / MostThresholds;
        var next = stride == 0 ? 0 : Phase % stride;
        var below = Running;
        var isNew = false;
        for (var code = 0; code < cuts; code++)
        {
            var bin = bins.Slice(code * width, width);
            Add(below, bin);
            isNew |= bin[0][1] > 0;
            if (code < next || !isNew)
            {
                continue;
            }

            (next, isNew) = (code + stride, false);
            var cost = NameCost * (ThresholdCosts?[coding][code] ?? 0);
            Offer(ref bestLow, Gain(Nothing, 1, below, -direction) - cost, coding, 0, code);
            Offer(ref bestHigh, Gain(Present, -1, below, direction) - cost, coding, code + 1, Coding.Highest);
            if (missing[0][1] > 0)
            {
                cost += NamesOfMissing * NameCost;
                Offer(ref bestLow, Gain(missing, 1, below, -direction) - cost, coding, Coding.Missing, code);
                Offer(ref bestHigh, Gain(All, -1, below, direction) - cost, coding, code + 1, Coding.Missing);
            }
        }

        static void Offer(ref FoundCondition best, double merit, int coding, int first, int last)
        {
            if (merit > best.Merit)
            {
                best = new FoundCondition(CodeTest.Between(coding, first, last), merit);
            }
        }
    }

    // The best set holds the categories at one end, when they stand in the order of their mean errors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchSets(int coding, ReadOnlySpan<Vector128<float>> bins)
    {
        var count = 0;
        for (var code = 0; code < rows.CutsOf(coding); code++)
        {
            var head = bins[code * width];
            (order[count], means[count]) = ((byte)code, head[0] / (head[1] + Ridge));
            count += head[1] > 0 ? 1 : 0;
        }

        var sorted = order.AsSpan(0, count);
        means.AsSpan(0, count).Sort(sorted);
        for (var end = 0; end < 2; end++)
        {
            Running.Clear();
            var (among, besides) = ((Size: 0, bestLow.Merit), (Size: 0, bestHigh.Merit));
            for (var size = 1; size <= Math.Min(count, MostNames); size++)
            {
                Add(Running, bins.Slice(sorted[size - 1] * width, width));
                var inside = Gain(Nothing, 1, Running, 0) - ((size - 1) * NameCost);
                var outside = Gain(All, -1, Running, 0) - ((size - 0.5f) * NameCost);
                among = inside > among.Merit ? (size, inside) : among;
                besides = outside > besides.Merit ? (size, outside) : besides;
            }

            if (among.Size > 0)
            {
                bestLow = new FoundCondition(CodeTest.Among(coding, sorted[..among.Size]), among.Merit);
            }

            if (besides.Size > 0)
            {
                var others = rows.OtherSide(CodeTest.Among(coding, sorted[..besides.Size]));
                bestHigh = new FoundCondition(others, besides.Merit);
            }

            sorted.Reverse();
        }
    }

    /// <summary>The gain of the rows whose sums are <c>start + factor * part</c>; 0 for the wrong sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Gain(
        ReadOnlySpan<Vector128<float>> start, float factor, ReadOnlySpan<Vector128<float>> part, int ownSign)
    {
        var head = start[0] + (factor * part[0]);
        var (slope, curvature) = (head[0], head[1]);
        var squares = head * head * Vector128.Create(0f, 0f, 1f, 1f);
        for (var i = 1; i < start.Length; i++)
        {
            var more = start[i] + (factor * part[i]);
            squares += more * more;
        }

        var explained = squares[0] + squares[1] + (squares[2] + squares[3]);
        var free = float.MaxNative(curvature - explained, LeastUnexplained * curvature);
        return slope * sign < 0 || slope * ownSign < 0 ? 0 : slope * slope / (free + Ridge);
    }
}
