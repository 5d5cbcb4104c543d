using AmlDl.Core;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>
/// The rows on which a few atoms are grown, with the codes of some features packed to fit a core's cache.
/// A row's chance is in proportion to its error, so the sample is mostly hard rows, and an easy row that is drawn
/// stands for many. The class's own rows come first, and the others from <see cref="OthersStart"/>.
/// </summary>
internal sealed class RowSample(CodedRows rows, ClassFit fit, int mostRows, int mostCodings)
{
    // Leaves room for a row's error to grow while the sample is in use.
    private const float HeaviestAtFirst = 48;

    // The heaviest row over the lightest. Weights have six bits, so lighter rows are drawn seldom and count for more.
    private const float WeightRange = 16;

    private readonly int[] members = new int[Capacity(mostRows)];
    private readonly float[] scales = new float[Capacity(mostRows)];
    private readonly byte[] codes =
        GC.AllocateUninitializedArray<byte>(Math.Min(mostCodings, rows.CodingCount) * Capacity(mostRows));

    private readonly int[] starts = new int[mostCodings];
    private readonly List<int> own = [];
    private readonly List<int> others = [];

    public int OthersStart { get; private set; }

    /// <summary>The places in the sample, some of which are padding of weight 0.</summary>
    public int Length { get; private set; }

    /// <summary>The weight that an error of 1 has in this sample.</summary>
    public float UnitWeight { get; private set; }

    /// <summary>The most places in a sample, with the padding of both its parts.</summary>
    public static int Capacity(int mostRows)
    {
        var capacity = CodeKernel.Padded(mostRows) + (2 * CodeKernel.Block);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(capacity, CodeKernel.MostSummed, nameof(mostRows));
        return capacity;
    }

    /// <summary>The sample's codes for the coding at <paramref name="slot"/> of the last draw.</summary>
    public ReadOnlySpan<byte> Codes(int slot) => codes.AsSpan(starts[slot], Length);

    /// <summary>Draws a new sample; false if no row has an error left to speak of.</summary>
    public bool Draw(ReadOnlySpan<int> codings, SeededRandom random)
    {
        var total = 0.0;
        var largest = 0f;
        for (var row = 0; row < fit.RowCount; row++)
        {
            var size = Math.Abs(fit.SlopeAt(row));
            total += size;
            largest = float.MaxNative(largest, size);
        }

        if (largest < 1e-4f)
        {
            return false;
        }

        var certain = Math.Max((float)(total / mostRows), largest / WeightRange);
        Choose(certain, random);
        UnitWeight = HeaviestAtFirst / Math.Max(largest, certain);
        OthersStart = Place(own, 0, certain);
        Length = Place(others, OthersStart, certain);
        Gather(codings);
        return true;
    }

    /// <summary>Weighs the rows by their errors as they are now, leaving out a random share of them.</summary>
    public void Weigh(double keptShare, SeededRandom random, Span<byte> weights)
    {
        var kept = (uint)(keptShare * 256);
        ulong bits = 0;
        for (var i = 0; i < Length; i++)
        {
            bits = i % 8 == 0 ? random.NextBits() : bits >> 8;
            var size = Math.Abs(fit.SlopeAt(members[i]));
            var weight = float.MinNative((size * scales[i]) + 0.5f, CodeKernel.MostWeight);
            weights[i] = (byte)(float.ConvertToIntegerNative<int>(weight) & -((byte)bits < kept ? 1 : 0));
        }
    }

    // One sweep with a running sum, which draws no more rows than their chances add up to.
    private void Choose(float certain, SeededRandom random)
    {
        own.Clear();
        others.Clear();
        var sum = random.NextDouble() * certain;
        for (var row = 0; row < fit.RowCount; row++)
        {
            sum += float.MinNative(Math.Abs(fit.SlopeAt(row)), certain);
            if (sum >= certain)
            {
                sum -= certain;
                (fit.SlopeAt(row) > 0 ? own : others).Add(row);
            }
        }
    }

    // In a narrow table most codings are drawn several times, and share one copy.
    private void Gather(ReadOnlySpan<int> codings)
    {
        var filled = 0;
        for (var slot = 0; slot < codings.Length; slot++)
        {
            var earlier = codings[..slot].IndexOf(codings[slot]);
            starts[slot] = earlier >= 0 ? starts[earlier] : filled;
            if (earlier < 0)
            {
                CodeKernel.Gather(rows[codings[slot]], members.AsSpan(0, Length), codes.AsSpan(filled));
                filled += Length;
            }
        }
    }

    private int Place(List<int> chosen, int start, float certain)
    {
        var end = start + CodeKernel.Padded(chosen.Count);
        scales.AsSpan(start..end).Clear();
        for (var i = 0; i < chosen.Count; i++)
        {
            members[start + i] = chosen[i];
            scales[start + i] = UnitWeight * Math.Max(1, certain / Math.Abs(fit.SlopeAt(chosen[i])));
        }

        return end;
    }
}
