using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

/// <summary>
/// Nearly all that travels is sets and rows. As repeated fields their members would be handled anew by every hop and
/// checkpoint, so they are packed once, here, and everything between copies bytes.
/// </summary>
internal sealed class Packer(int capacity = 0)
{
    public const int MostBytesInNumber = 5;

    private byte[] bytes = new byte[capacity];

    public int Length { get; private set; }

    public void Number(int number)
    {
        SetList.Grow(ref bytes, (long)Length + MostBytesInNumber);
        Length = Write(bytes, Length, (uint)number);
    }

    public void Word(ulong word)
    {
        SetList.Grow(ref bytes, (long)Length + sizeof(ulong));
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(Length), word);
        Length += sizeof(ulong);
    }

    public void Set(ReadOnlySpan<int> set)
    {
        SetList.Grow(ref bytes, Length + ((set.Length + 1L) * MostBytesInNumber));
        var room = bytes;
        var next = Write(room, Length, (uint)set.Length);
        var previous = 0;
        foreach (var member in set)
        {
            var gap = member - previous;
            next = Write(room, next, (uint)((gap << 1) ^ (gap >> 31)));
            previous = member;
        }

        Length = next;
    }

    /// <summary>Starts again in the same memory, so what <see cref="ToBytes"/> gave must be out of use.</summary>
    public void Clear() => Length = 0;

    public ByteString ToBytes() => UnsafeByteOperations.UnsafeWrap(bytes.AsMemory(0, Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Write(byte[] bytes, int next, uint number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes[next++] = (byte)(number | 0x80);
        }

        bytes[next] = (byte)number;
        return next + 1;
    }
}
