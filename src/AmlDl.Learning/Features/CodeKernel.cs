using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AmlDl.Learning.Features;

/// <summary>
/// Tests a <see cref="CodeTest"/> on 32 rows at a time. A mask has a byte for each row, 255 or 0. Every span's length
/// is a multiple of <see cref="Block"/>.
/// </summary>
internal static class CodeKernel
{
    public const int Block = 128;

    /// <summary>The greatest weight of a row, so that four of them add up within a byte.</summary>
    public const int MostWeight = 63;

    /// <summary>The most rows in one <see cref="Sum"/>, whose lanes have 16 bits.</summary>
    public const int MostSummed = 128 * Block;

    /// <summary>The rows of one <see cref="Select"/>, whose mask fills eight registers.</summary>
    public const int Tile = 256;

    public static int Padded(int rows) => (rows + Block - 1) / Block * Block;

    /// <summary>Clears the byte of each row whose code fails the condition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Restrict(Span<byte> mask, ReadOnlySpan<byte> codes, CodeTest condition)
    {
        var masks = MemoryMarshal.Cast<byte, Vector256<byte>>(mask);
        var blocks = MemoryMarshal.Cast<byte, Vector256<byte>>(codes)[..masks.Length];
        if (condition.Set is { } set)
        {
            var bits = Vector256.Create(set.Bits);
            var powers = Vector256.Create(0x8040_2010_0804_0201UL).AsByte();
            for (var i = 0; i < masks.Length; i++)
            {
                var bit = Vector256.ShuffleNative(powers, blocks[i] & Vector256.Create((byte)7));
                masks[i] &= Vector256.Equals(Vector256.ShuffleNative(bits, blocks[i] >>> 3) & bit, bit);
            }

            return;
        }

        var test = new RangeTest(condition);
        for (var i = 0; i < masks.Length; i++)
        {
            masks[i] &= test.Holds(blocks[i]);
        }
    }

    /// <summary>Marks the rows of a tile that meet all the conditions; false if there are none.</summary>
    /// <param name="mask">A byte for each row of the tile.</param>
    /// <param name="tile">The tile's codes, for one coding after another.</param>
    /// <param name="ranges">The conditions.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Select(Span<byte> mask, ReadOnlySpan<byte> tile, ReadOnlySpan<CodeTest> ranges)
    {
        var all = Vector256<byte>.AllBitsSet;
        var (m0, m1, m2, m3, m4, m5, m6, m7) = (all, all, all, all, all, all, all, all);
        var hasSets = false;
        foreach (var range in ranges)
        {
            if (range.Set is not null)
            {
                hasSets = true;
                continue;
            }

            var test = new RangeTest(range);
            ref var code = ref MemoryMarshal.GetReference(tile.Slice(range.Coding * Tile, Tile));
            m0 &= test.Holds(Vector256.LoadUnsafe(ref code, 0));
            m1 &= test.Holds(Vector256.LoadUnsafe(ref code, 32));
            m2 &= test.Holds(Vector256.LoadUnsafe(ref code, 64));
            m3 &= test.Holds(Vector256.LoadUnsafe(ref code, 96));
            m4 &= test.Holds(Vector256.LoadUnsafe(ref code, 128));
            m5 &= test.Holds(Vector256.LoadUnsafe(ref code, 160));
            m6 &= test.Holds(Vector256.LoadUnsafe(ref code, 192));
            m7 &= test.Holds(Vector256.LoadUnsafe(ref code, 224));
        }

        var masks = MemoryMarshal.Cast<byte, Vector256<byte>>(mask)[..8];
        (masks[0], masks[1], masks[2], masks[3]) = (m0, m1, m2, m3);
        (masks[4], masks[5], masks[6], masks[7]) = (m4, m5, m6, m7);
        var isAny = (m0 | m1 | m2 | m3 | m4 | m5 | m6 | m7) != Vector256<byte>.Zero;
        return isAny && (!hasSets || RestrictToSets(mask[..Tile], tile, ranges));
    }

    /// <summary>The total weight of the rows whose code is in the range, which must be no set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Sum(ReadOnlySpan<byte> weights, ReadOnlySpan<byte> codes, CodeTest range)
    {
        var test = new RangeTest(range);
        ref var weight = ref MemoryMarshal.GetReference(weights);
        ref var code = ref MemoryMarshal.GetReference(codes[..weights.Length]);
        var total = Vector256<ushort>.Zero;
        for (nuint i = 0; i + Block <= (nuint)weights.Length; i += Block)
        {
            var four = (test.Holds(Vector256.LoadUnsafe(ref code, i)) & Vector256.LoadUnsafe(ref weight, i))
                + (test.Holds(Vector256.LoadUnsafe(ref code, i + 32)) & Vector256.LoadUnsafe(ref weight, i + 32))
                + (test.Holds(Vector256.LoadUnsafe(ref code, i + 64)) & Vector256.LoadUnsafe(ref weight, i + 64))
                + (test.Holds(Vector256.LoadUnsafe(ref code, i + 96)) & Vector256.LoadUnsafe(ref weight, i + 96));
            total += (four.AsUInt16() & Vector256.Create((ushort)0xFF)) + (four.AsUInt16() >>> 8);
        }

        return (int)Vector256.Sum((total.AsUInt32() & Vector256.Create(0xFFFFu)) + (total.AsUInt32() >>> 16));
    }

    /// <summary>Copies the codes of some rows, in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<byte> codes, ReadOnlySpan<int> rows, Span<byte> gathered)
    {
        gathered = gathered[..rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            gathered[i] = codes[rows[i]];
        }
    }

    // Apart from the ranges, whose loop must make no call if it is to keep the mask in registers.
    private static bool RestrictToSets(Span<byte> mask, ReadOnlySpan<byte> tile, ReadOnlySpan<CodeTest> conditions)
    {
        foreach (var condition in conditions)
        {
            if (condition.Set is not null)
            {
                Restrict(mask, tile.Slice(condition.Coding * Tile, Tile), condition);
            }
        }

        return mask.Contains(byte.MaxValue);
    }

    // AVX2 compares signed bytes only, so both sides are moved down by 128.
    private readonly struct RangeTest(CodeTest range)
    {
        private readonly Vector256<byte> shift = Vector256.Create((byte)(range.First + 128));
        private readonly Vector256<sbyte> bound = Vector256.Create((sbyte)(range.Extent - 128));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<byte> Holds(Vector256<byte> codes) =>
            Vector256.LessThanOrEqual((codes - shift).AsSByte(), bound).AsByte();
    }
}
