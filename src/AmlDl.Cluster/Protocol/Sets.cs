using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

/// <summary>
/// Nearly all that travels is sets. As a repeated field each member would be handled anew by every hop and checkpoint,
/// so they are packed once, here, and everything between copies bytes.
/// </summary>
internal sealed partial class Sets
{
    private const int MostBytesInNumber = 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Sets Of(SetList list)
    {
        var bytes = new byte[list.Count + list.MemberCount];
        var length = 0;
        for (var i = 0; i < list.Count; i++)
        {
            var set = list[i];
            SetList.Grow(ref bytes, length + ((set.Length + 1L) * MostBytesInNumber));
            Write(bytes, ref length, (uint)set.Length);
            var previous = 0;
            foreach (var member in set)
            {
                var gap = member - previous;
                Write(bytes, ref length, (uint)((gap << 1) ^ (gap >> 31)));
                previous = member;
            }
        }

        return new Sets { Packed = UnsafeByteOperations.UnsafeWrap(bytes.AsMemory(0, length)) };
    }

    public static Sets Of(params IEnumerable<int[]> sets)
    {
        var list = new SetList();
        foreach (var set in sets)
        {
            list.Add(set);
        }

        return Of(list);
    }

    /// <summary>These sets, and then those of <paramref name="more"/>.</summary>
    public Sets Concat(Sets more) =>
        new() { Packed = UnsafeByteOperations.UnsafeWrap(Chunk.Concatenate([Packed, more.Packed])) };

    /// <summary>The kernel does not check its indexes, so every member is checked here to be below the bound.</summary>
    /// <exception cref="InvalidDataException">One is not, or the bytes end inside a set.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SetList Unpack(int bound = int.MaxValue)
    {
        var bytes = Packed.Span;
        var list = new SetList();
        int[] set = [];
        for (var next = 0; next < bytes.Length;)
        {
            var size = Read(bytes, ref next);
            SetList.Grow(ref set, size <= bytes.Length - next ? size : throw Damage("a set is longer than its bytes"));
            var member = 0;
            for (var i = 0; i < size; i++)
            {
                var gap = Read(bytes, ref next);
                member += (int)(gap >> 1) ^ -(int)(gap & 1);
                set[i] = (uint)member < (uint)bound ? member : throw Damage("a member is out of range");
            }

            list.Add(set.AsSpan(0, (int)size));
        }

        return list;
    }

    private static InvalidDataException Damage(string message) => new(message);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(byte[] bytes, ref int length, uint number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes[length++] = (byte)(number | 0x80);
        }

        bytes[length++] = (byte)number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Read(ReadOnlySpan<byte> bytes, ref int next)
    {
        var number = 0U;
        for (var shift = 0; shift < 7 * MostBytesInNumber && next < bytes.Length; shift += 7)
        {
            var group = bytes[next++];
            number |= (uint)(group & 0x7F) << shift;
            if (group < 0x80)
            {
                return number;
            }
        }

        throw Damage("a number does not end");
    }
}
