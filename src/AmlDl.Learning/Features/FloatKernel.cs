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

    /// <summary>The slope and the curvature of the loss, over the rows in the mask and over the others.</summary>
    /// <param name="errors">For each row, its target less its prediction; or 1 or 0 less its probability.</param>
    /// <param name="weights">How much each row counts.</param>
    /// <param name="mask">The rows to add up.</param>
    /// <param name="isSquared">Whether the loss is the squared error, and not the logistic one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ((double Slope, double Curvature) Inside, (double Slope, double Curvature) Outside) Sum(
        ReadOnlySpan<float> errors, ReadOnlySpan<float> weights, ReadOnlySpan<byte> mask, bool isSquared)
    {
        var masks = MemoryMarshal.Cast<byte, long>(mask);
        var blocks = MemoryMarshal.Cast<float, Vector256<float>>(errors)[..masks.Length];
        var counts = MemoryMarshal.Cast<float, Vector256<float>>(weights)[..masks.Length];
        var (slopeIn, curvatureIn) = (Vector256<float>.Zero, Vector256<float>.Zero);
        var (slopeOut, curvatureOut) = (Vector256<float>.Zero, Vector256<float>.Zero);
        for (var i = 0; i < masks.Length; i++)
        {
            var (error, weight, isIn) = (blocks[i], counts[i], Widen(masks[i]));
            var slope = weight * error;
            var curvature = isSquared ? weight : weight * (Vector256.Abs(error) - (error * error));
            slopeIn += slope & isIn;
            curvatureIn += curvature & isIn;
            slopeOut += Vector256.AndNot(slope, isIn);
            curvatureOut += Vector256.AndNot(curvature, isIn);
        }

        return ((Total(slopeIn), Total(curvatureIn)), (Total(slopeOut), Total(curvatureOut)));
    }

    /// <summary>Updates the errors after the scores of the rows in the mask, and of the others, have moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Move(Span<float> errors, ReadOnlySpan<byte> mask, float inside, float outside, bool isSquared)
    {
        var masks = MemoryMarshal.Cast<byte, long>(mask);
        var blocks = MemoryMarshal.Cast<float, Vector256<float>>(errors)[..masks.Length];
        var ofInside = Vector256.Create(isSquared ? inside : (float)Math.Exp(inside));
        var ofOutside = Vector256.Create(isSquared ? outside : (float)Math.Exp(outside));
        for (var i = 0; i < masks.Length; i++)
        {
            var (error, change) = (blocks[i], Vector256.ConditionalSelect(Widen(masks[i]), ofInside, ofOutside));
            if (isSquared)
            {
                blocks[i] = error - change;
                continue;
            }

            // The factor multiplies the odds of being right for the class's own rows, and of being wrong for others.
            var isOwn = Vector256.GreaterThan(error, Vector256<float>.Zero);
            var wrong = Vector256.ConditionalSelect(isOwn, error, error * change);
            var right = Vector256<float>.One - Vector256.Abs(error);
            blocks[i] = wrong / (Vector256.ConditionalSelect(isOwn, right * change, right) + Vector256.Abs(wrong));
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
