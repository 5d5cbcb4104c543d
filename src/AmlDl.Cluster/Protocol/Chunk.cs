using System.IO.Hashing;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Chunk
{
    /// <summary>Heartbeats share a connection with chunks, and must not wait long behind one.</summary>
    public const int MostBytes = 256 << 10;

    public const int MostInMessage = int.MaxValue / MostBytes;

    public bool IsWhole =>
        Count is > 0 and <= MostInMessage && (uint)Index < Count && Crc32.HashToUInt32(Data.Span) == Checksum;

    public static Chunk[] Split(string call, IMessage message, string node = "")
    {
        var bytes = message.ToByteArray();
        var chunks = new Chunk[Math.Max(1, (int)(((long)bytes.Length + MostBytes - 1) / MostBytes))];
        for (var i = 0; i < chunks.Length; i++)
        {
            var data = bytes.AsMemory(i * MostBytes, Math.Min(MostBytes, bytes.Length - (i * MostBytes)));
            chunks[i] = new Chunk
            {
                Call = call,
                Index = i,
                Count = chunks.Length,
                Checksum = Crc32.HashToUInt32(data.Span),
                Data = UnsafeByteOperations.UnsafeWrap(data),
                Manifest = Manifests.Of(message),
                Release = Protocol.Release.Current,
                Node = node,
            };
        }

        return chunks;
    }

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
