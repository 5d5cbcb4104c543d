using System.IO.Compression;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Files;
using Google.Protobuf;

namespace AmlDl.Cluster.Partitions;

/// <summary>
/// Reads and writes whole parts. One that is a stream may have any length, and only a few of its pieces are in memory.
/// </summary>
internal static class PartContent
{
    public static void Write(this IParts parts, string part, byte[] bytes)
    {
        // Most parts are one piece, and a copy of each would be large garbage.
        if (bytes.Length <= parts.PieceBytes)
        {
            parts.Put(part, 0, Piece.Of(bytes, count: 1));
        }
        else
        {
            parts.Write(part, stream => stream.Write(bytes));
        }
    }

    public static void Write(this IParts parts, string part, Action<Stream> write)
    {
        // The first piece says how many there are, so it goes last.
        ReadOnlyMemory<byte> first = default;
        var count = 0;
        var isSound = true;
        using var writer = new BlockWriter(parts.PieceBytes, Take);
        write(writer);
        Take(writer.Rest);
        parts.Put(part, 0, Piece.Of(first, count));

        void Take(ReadOnlyMemory<byte> data)
        {
            if (count == 0)
            {
                first = data;
            }
            else if (isSound)
            {
                // A compressor that is disposed of after a failure still writes, and not what a second attempt would.
                isSound = false;
                parts.Put(part, count, Piece.Of(data, count: 0));
                isSound = true;
            }

            count++;
        }
    }

    /// <summary>Writes a message of any size.</summary>
    public static void WriteMessage(this IParts parts, string part, IMessage message) =>
        parts.Write(part, stream => Fragments.Write(message, stream, parts.PieceBytes));

    /// <summary>Writes a message with Brotli. Atoms are much alike, and often shrink to a tenth.</summary>
    public static void WritePacked(this IParts parts, string part, IMessage message) => parts.Write(part, stream =>
    {
        using var packer = new BufferedStream(new BrotliStream(stream, CompressionLevel.Fastest, true), 1 << 16);
        Fragments.Write(message, packer, parts.PieceBytes);
    });

    public static byte[] Read(this IParts parts, string part)
    {
        using var stream = parts.Open(part);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>A stream that knows its length.</summary>
    public static Stream Open(this IParts parts, string part)
    {
        var first = parts.Get(part, 0);
        var end = first.Count - 1;
        var last = end == 0 ? first : parts.Get(part, end);
        return new BlockReader(
            index => (index == 0 ? first : index == end ? last : parts.Get(part, index)).Data.Memory,
            ((long)end * first.Data.Length) + last.Data.Length);
    }

    public static TMessage ReadMessage<TMessage>(this IParts parts, string part)
        where TMessage : IMessage, new() => Fragments.Read<TMessage>(parts.Open(part));

    public static TMessage ReadPacked<TMessage>(this IParts parts, string part)
        where TMessage : IMessage, new() =>
        Fragments.Read<TMessage>(new BrotliStream(parts.Open(part), CompressionMode.Decompress));
}
