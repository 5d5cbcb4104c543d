using System.IO.Hashing;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Chunk
{
    /// <summary>A message is counted in units of this many bytes, and a chunk holds one or more of them.</summary>
    public const int Unit = 1 << 10;

    /// <summary>Heartbeats share a connection with chunks, and must not wait long behind one.</summary>
    public const int MostUnits = 256;

    public const int MostBytes = MostUnits * Unit;

    /// <summary>The unit with which the next chunk begins.</summary>
    public int End => Index + UnitsIn(Data.Length);

    public bool IsWhole => (uint)Index < Count && End <= Count && Crc32.HashToUInt32(Data.Span) == Checksum;

    public static int UnitsIn(int bytes) => Math.Max(1, (int)(((long)bytes + Unit - 1) / Unit));

    /// <summary>The message that all of its chunks, in order, make.</summary>
    public static IMessage Join(IReadOnlyList<Chunk> chunks) =>
        Manifests.Parse(
            chunks[0].Manifest,
            chunks is [var only] ? only.Data.Span : Concatenate(chunks.Select(chunk => chunk.Data)));

    public static byte[] Concatenate(IEnumerable<ByteString> stretches)
    {
        ByteString[] all = [.. stretches];
        var bytes = new byte[all.Sum(stretch => stretch.Length)];
        var next = 0;
        foreach (var stretch in all)
        {
            stretch.Span.CopyTo(bytes.AsSpan(next));
            next += stretch.Length;
        }

        return bytes;
    }
}
