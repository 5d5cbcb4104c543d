using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Protocol;

/// <summary>Reads what a <see cref="Packer"/> wrote. Damage gives an <see cref="InvalidDataException"/>.</summary>
internal ref struct Unpacker(ReadOnlySpan<byte> bytes, int offset = 0)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Offset { get; private set; } = offset;

    public readonly bool IsAtEnd => Offset >= bytes.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Number()
    {
        var number = 0U;
        for (var shift = 0; shift < 7 * Packer.MostBytesInNumber && !IsAtEnd; shift += 7)
        {
            var group = bytes[Offset++];
            number |= (uint)(group & 0x7F) << shift;
            if (group < 0x80)
            {
                return number;
            }
        }

        throw Damage("a number does not end");
    }

    public ulong Word()
    {
        var isWhole = BinaryPrimitives.TryReadUInt64LittleEndian(bytes[Offset..], out var word);
        Offset += sizeof(ulong);
        return isWhole ? word : throw Damage("a word does not end");
    }

    /// <summary>
    /// Reads a set into <paramref name="room"/>, and gives its size. The kernel does not check its indexes, so every
    /// member is checked here to be below the bound.
    /// </summary>
    public int Set(ref int[] room, int bound)
    {
        var size = Number();
        SetList.Grow(ref room, size <= bytes.Length - Offset ? size : throw Damage("a set is longer than its bytes"));
        var member = 0;
        foreach (ref var place in room.AsSpan(0, (int)size))
        {
            var gap = Number();
            member += (int)(gap >> 1) ^ -(int)(gap & 1);
            place = (uint)member < (uint)bound ? member : throw Damage("a member is out of range");
        }

        return (int)size;
    }

    private static InvalidDataException Damage(string message) => new(message);
}
