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

    // The high first byte and the line ends show at once when a transfer has treated the file as text.
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'A', (byte)'M', (byte)'L', (byte)'M', 13, 10, 26];

    public static bool HasSignature(ReadOnlySpan<byte> head) => head.StartsWith(Signature[..5]);

    public static void Write(Model model, Stream stream)
    {
        using var file = new MemoryStream();
        file.Write(Signature);
        file.Write(new byte[HeaderLength - Signature.Length]);
        using (var content = new BufferedStream(new DeflateStream(file, CompressionLevel.Optimal, leaveOpen: true)))
        {
            ModelContent.Write(model, content);
        }

        var bytes = file.GetBuffer().AsSpan(0, (int)file.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[8..], Version);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[12..], bytes.Length - HeaderLength);
        stream.Write(bytes);
        stream.Write(Crc32.Hash(bytes));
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

        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        var length = CheckEnvelope(copy.GetBuffer().AsSpan(0, (int)copy.Length), file);
        try
        {
            var packed = new MemoryStream(copy.GetBuffer(), HeaderLength, length);
            using var content = new BufferedStream(new DeflateStream(packed, CompressionMode.Decompress));
            return ModelContent.Read(content);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or FormatException)
        {
            throw Refusal(file, $"the model file is corrupt: {failure.Message}");
        }
    }

    private static int CheckEnvelope(ReadOnlySpan<byte> bytes, InputFile file)
    {
        if (bytes.Length < HeaderLength + ChecksumLength)
        {
            throw Refusal(file, $"the model file is truncated: it ends after {Phrase.Count(bytes.Length, "byte")}");
        }

        if (!bytes.StartsWith(Signature))
        {
            throw Refusal(file, "the model file is corrupt: its signature was changed, as by a transfer in text mode");
        }

        var version = BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]);
        var stated = BinaryPrimitives.ReadInt64LittleEndian(bytes[12..]);
        var length = bytes.Length - HeaderLength - ChecksumLength;
        var isWhole = Crc32.Hash(bytes[..^ChecksumLength]).AsSpan().SequenceEqual(bytes[^ChecksumLength..]);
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
