using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AmlDl.Learning.Features;

/// <summary>Adds up a few vectors for each row, by the row's code. The width is the same on every processor.</summary>
internal static class HistogramKernel
{
    public const int Bins = 256;

    /// <summary>Moves the places whose rows meet a condition to the front, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Keep(Span<int> places, ReadOnlySpan<int> rows, ReadOnlySpan<byte> codes, CodeTest test)
    {
        Span<byte> passes = stackalloc byte[Bins];
        for (var code = 0; code < Bins; code++)
        {
            passes[code] = test.Holds((byte)code) ? (byte)1 : (byte)0;
        }

        var kept = 0;
        foreach (var place in places)
        {
            places[kept] = place;
            kept += passes[codes[rows[place]]];
        }

        return kept;
    }

    /// <summary>
    /// Fills the histograms of two codings. Neighbouring rows often share a code, and while the processor waits for one
    /// sum it can make the other.
    /// </summary>
    /// <param name="places">The places of the rows to add.</param>
    /// <param name="rows">The row at each place.</param>
    /// <param name="values">For each place, <paramref name="width"/> vectors.</param>
    /// <param name="width">The vectors of a row, and of a bin.</param>
    /// <param name="codes">For each of the two codings, the code of every row.</param>
    /// <param name="sums">The bins of the first coding, then those of the second. They are added to.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        ReadOnlySpan<int> places,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Vector128<float>> values,
        int width,
        (byte[] First, byte[] Second) codes,
        Span<Vector128<float>> sums)
    {
        var (firstCodes, secondCodes) = codes;
        ref var firstSums = ref MemoryMarshal.GetReference(sums[..(2 * Bins * width)]);
        ref var secondSums = ref Unsafe.Add(ref firstSums, Bins * width);
        ref var allValues = ref MemoryMarshal.GetReference(values[..(rows.Length * width)]);
        if (width == 1)
        {
            foreach (var place in places)
            {
                var row = rows[place];
                var value = Unsafe.Add(ref allValues, place);
                Unsafe.Add(ref firstSums, firstCodes[row]) += value;
                Unsafe.Add(ref secondSums, secondCodes[row]) += value;
            }

            return;
        }

        foreach (var place in places)
        {
            var row = rows[place];
            ref var own = ref Unsafe.Add(ref allValues, place * width);
            ref var first = ref Unsafe.Add(ref firstSums, firstCodes[row] * width);
            ref var second = ref Unsafe.Add(ref secondSums, secondCodes[row] * width);
            nuint i = 0;
            for (; i + 2 <= (nuint)width; i += 2)
            {
                var two = Unsafe.As<Vector128<float>, Vector256<float>>(ref Unsafe.Add(ref own, i));
                Unsafe.As<Vector128<float>, Vector256<float>>(ref Unsafe.Add(ref first, i)) += two;
                Unsafe.As<Vector128<float>, Vector256<float>>(ref Unsafe.Add(ref second, i)) += two;
            }

            if (i < (nuint)width)
            {
                Unsafe.Add(ref first, i) += Unsafe.Add(ref own, i);
                Unsafe.Add(ref second, i) += Unsafe.Add(ref own, i);
            }
        }
    }
}
