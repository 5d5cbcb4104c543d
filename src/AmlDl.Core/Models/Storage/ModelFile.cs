using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Core.Models.Storage;

/// <summary>
/// The envelope of a model file: signature, version, length, compressed content and checksum. It is the same in every
/// version, so that any release can tell a newer file from a damaged one. docs/model-file.md gives the layout.
/// </summary>
internal static class ModelFile
{
    public const uint Version = 1;

    private const int HeaderLength = 20;
    private const int ChecksumLength = 4;
    private const int BlockBytes = 1 << 16;

    // The CRC-32 of any bytes that end in their own.
    private const uint ChecksumOfWholeFile = 0x2144DF1C;

    // The high first byte and the line ends show at once when a transfer has treated the file as text.
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'A', (byte)'M', (byte)'L', (byte)'M', 13, 10, 26];

    public static bool HasSignature(ReadOnlySpan<byte> head) => head.StartsWith(Signature[..5]);

    public static void Write(Model model, Stream stream)
    {
        // The length comes first, and the stream may be a pipe.
        List<ReadOnlyMemory<byte>> blocks = [];
        var length = Keep(blocks, packed =>
        {
            using var content =
                new BufferedStream(new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true));
            ModelContent.Write(model, content);
        });

        var header = new byte[HeaderLength];
        Signature.CopyTo(header);
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(8), Version);
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(12), length);
        stream.Write(header);
        foreach (var block in blocks)
        {
            stream.Write(block.Span);
        }

        stream.Write(ChecksumOf(header, blocks).GetCurrentHash());
    }

    /// <exception cref="InputException">The file is foreign, truncated, corrupt or of a newer version.</exception>
    public static Model Read(InputFile file)
    {
        using var stream = file.Open();
        if (!HasSignature(stream.Head) && !(stream.Head.Length > 0 && Signature.StartsWith(stream.Head)))
        {
            var kind = stream.Head.IsEmpty ? "an empty file" : TextDecoding.BinaryKind(stream.Head) ?? "text";
            throw Refusal(file, $"this is not a model file: found {kind}");
        }

        var header = new byte[HeaderLength];
        List<ReadOnlyMemory<byte>> blocks = [];
        var size = stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false) + Keep(blocks, stream.CopyTo);
        var isWhole = ChecksumOf(header, blocks).GetCurrentHashAsUInt32() == ChecksumOfWholeFile;
        var length = CheckEnvelope(header, size, isWhole, file);
        try
        {
            var packed = new BlockReader(block => blocks[block], length);
            using var content = new BufferedStream(new DeflateStream(packed, CompressionMode.Decompress));
            return ModelContent.Read(content);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or FormatException)
        {
            throw Refusal(file, $"the model file is corrupt: {failure.Message}");
        }
    }

    /// <summary>Keeps what is written, of any length, and counts its bytes.</summary>
    private static long Keep(List<ReadOnlyMemory<byte>> blocks, Action<Stream> write)
    {
        using var writer = new BlockWriter(BlockBytes, blocks.Add);
        write(writer);
        blocks.Add(writer.Rest);
        return ((blocks.Count - 1L) * BlockBytes) + writer.Rest.Length;
    }

    private static Crc32 ChecksumOf(byte[] header, List<ReadOnlyMemory<byte>> blocks)
    {
        var checksum = new Crc32();
        checksum.Append(header);
        foreach (var block in blocks)
        {
            checksum.Append(block.Span);
        }

        return checksum;
    }

    private static long CheckEnvelope(ReadOnlySpan<byte> header, long size, bool isWhole, InputFile file)
    {
        if (size < HeaderLength + ChecksumLength)
        {
            throw Refusal(file, $"the model file is truncated: it ends after {Phrase.Count(size, "byte")}");
        }

        if (!header.StartsWith(Signature))
        {
            throw Refusal(file, "the model file is corrupt: its signature was changed, as by a transfer in text mode");
        }

        var version = BinaryPrimitives.ReadUInt32LittleEndian(header[8..]);
        var stated = BinaryPrimitives.ReadInt64LittleEndian(header[12..]);
        var length = size - HeaderLength - ChecksumLength;
        if (version > Version)
        {
            var doubt = isWhole ? "" : ", or it is corrupt";
            throw Refusal(
                file,
                $"the model file has format version {version}, "
                + $"which is newer than this amldl reads ({Version}){doubt}; update amldl");
        }

        if (stated > length)
        {
            throw Refusal(file, $"the model file is truncated: it lacks {Phrase.Count(stated - length, "byte")}");
        }

        return isWhole && stated == length && version > 0
            ? length
            : throw Refusal(file, "the model file is corrupt: its checksum does not match its content");
    }

    private static InputException Refusal(InputFile file, string message) =>
        new(message, new SourceLocation(file.Name));
}
