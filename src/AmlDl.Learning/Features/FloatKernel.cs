using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace AmlDl.Learning.Features;

/// <summary>
/// Arithmetic on a number for each row, under a mask of <see cref="CodeKernel"/>. The width is eight lanes on every
/// processor, so that sums are rounded alike on all the nodes of a cluster.
/// </summary>
internal static class FloatKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        var left = MemoryMarshal.Cast<float, Vector256<float>>(first);
        var right = MemoryMarshal.Cast<float, Vector256<float>>(second)[..left.Length];
        var even = Vector256<float>.Zero;
        var odd = Vector256<float>.Zero;
        for (var i = 0; i + 1 < left.Length; i += 2)
        {
            even += left[i] * right[i];
            odd += left[i + 1] * right[i + 1];
        }

        return (float)Total(even + odd);
    }

    /// <summary>Adds <paramref name="amount"/> to the score of each row in the mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<float> scores, ReadOnlySpan<byte> mask, float amount)
    {
        var masks = MemoryMarshal.Cast<byte, long>(mask);
        var blocks = MemoryMarshal.Cast<float, Vector256<float>>(scores)[..masks.Length];
        var amounts = Vector256.Create(amount);
        ref var block = ref MemoryMarshal.GetReference(blocks);
        ref var eight = ref MemoryMarshal.GetReference(masks);
        for (nuint i = 0; i + 4 <= (nuint)masks.Length; i += 4)
        {
            Unsafe.Add(ref block, i) += amounts & Widen(Unsafe.Add(ref eight, i));
            Unsafe.Add(ref block, i + 1) += amounts & Widen(Unsafe.Add(ref eight, i + 1));
            Unsafe.Add(ref block, i + 2) += amounts & Widen(Unsafe.Add(ref eight, i + 2));
            Unsafe.Add(ref block, i + 3) += amounts & Widen(Unsafe.Add(ref eight, i + 3));
        }
    }

    /// <summary>Over the rows in the mask, the slope and the curvature of the logistic loss.</summary>
    /// <param name="errors">For each row, 1 or 0 for the class less its probability.</param>
    /// <param name="mask">The rows to add up.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Slope, double Curvature) Sum(ReadOnlySpan<float> errors, ReadOnlySpan<byte> mask)
    {
        var masks = MemoryMarshal.Cast<byte, long>(mask);
        var blocks = MemoryMarshal.Cast<float, Vector256<float>>(errors)[..masks.Length];
        var slope = Vector256<float>.Zero;
        var curvature = Vector256<float>.Zero;
        for (var i = 0; i < masks.Length; i++)
        {
            var error = blocks[i] & Widen(masks[i]);
            slope += error;
            curvature += Vector256.Abs(error) - (error * error);
        }

        return (Total(slope), Total(curvature));
    }

    /// <summary>Updates the errors of the rows in the mask, whose odds have been multiplied by a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleOdds(Span<float> errors, ReadOnlySpan<byte> mask, float factor)
    {
        var masks = MemoryMarshal.Cast<byte, long>(mask);
        var blocks = MemoryMarshal.Cast<float, Vector256<float>>(errors)[..masks.Length];
        var ofOwnRows = Vector256.Create(1 / factor);
        var ofOtherRows = Vector256.Create(factor);
        for (var i = 0; i < masks.Length; i++)
        {
            var error = blocks[i];
            var isOwn = Vector256.GreaterThan(error, Vector256<float>.Zero);
            var scaled = error * Vector256.ConditionalSelect(isOwn, ofOwnRows, ofOtherRows);
            var updated = scaled / (Vector256<float>.One - Vector256.Abs(error) + Vector256.Abs(scaled));
            blocks[i] = Vector256.ConditionalSelect(Widen(masks[i]), updated, error);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Widen(long eightMasks)
    {
        var bytes = Vector128.CreateScalarUnsafe(eightMasks).AsSByte();
        return Avx2.IsSupported
            ? Avx2.ConvertToVector256Int32(bytes).AsSingle()
            : Vector256.WidenLower(Vector128.WidenLower(bytes).ToVector256Unsafe()).AsSingle();
    }

    private static double Total(Vector256<float> lanes)
    {
        var total = 0.0;
        for (var lane = 0; lane < Vector256<float>.Count; lane++)
        {
            total += lanes[lane];
        }

        return total;
    }
}
