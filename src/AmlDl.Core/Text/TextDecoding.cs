using System.Text;
using System.Text.Unicode;
using AmlDl.Core.Files;

namespace AmlDl.Core.Text;

/// <summary>
/// The one place where bytes become text. A byte-order mark decides; without one, UTF-16 is known by its zero bytes,
/// valid UTF-8 is UTF-8, and anything else that is not binary is Windows-1252.
/// </summary>
internal static class TextDecoding
{
    public const string SaveAsUtf8 = "save the file as UTF-8";

    private const int SampleBytes = 1 << 16;

    /// <summary>The code page of Western Windows, in which every byte is a character.</summary>
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The encoding with a name such as <c>windows-1251</c>, <c>cp1251</c> or <c>shift_jis</c>.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Encoding Named(string name)
    {
        var plain = name.Trim().ToLowerInvariant();
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return int.TryParse(plain.AsSpan().TrimStart("cp-"), out var page) && page > 3
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(plain is "utf8" or "utf-8-sig" ? "utf-8" : plain);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"there is no encoding '{name}'; wanted one such as windows-1250, cp1251, shift_jis or gbk");
        }
    }

    /// <exception cref="InputException">The bytes are not text; the message says what they seem to be.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        var encoding = EncodingOf(bytes, name, stated: null, out var markLength);
        var body = bytes[markLength..];
        if (encoding is not null)
        {
            return encoding.GetString(body);
        }

        return Encoding.UTF8.GetString(Utf8.IsValid(body) ? body : MixedUtf8Stream.Repair(body, name));
    }

    /// <summary>The text of <paramref name="stream"/> as UTF-8 without a mark. The result owns the stream.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="name">The file's name in messages.</param>
    /// <param name="stated">The encoding that the user named, which only a byte-order mark overrules.</param>
    /// <param name="advice">What to tell the user if the encoding cannot be guessed.</param>
    /// <exception cref="InputException">The stream is not text.</exception>
    public static Stream AsUtf8(Stream stream, string name, Encoding? stated = null, string advice = SaveAsUtf8)
    {
        var peekable = new PeekableStream(stream, SampleBytes);
        try
        {
            var encoding = EncodingOf(peekable.Head, name, stated, out var markLength);
            peekable.Skip(markLength);
            return encoding is null or UTF8Encoding
                ? new MixedUtf8Stream(peekable, name, advice)
                : Encoding.CreateTranscodingStream(peekable, encoding, Encoding.UTF8);
        }
        catch
        {
            peekable.Dispose();
            throw;
        }
    }

    /// <summary>
    /// UTF-16 or UTF-32 if the file is in one of them, or the encoding that was stated; otherwise null.
    /// </summary>
    private static Encoding? EncodingOf(ReadOnlySpan<byte> bytes, string name, Encoding? stated, out int markLength)
    {
        var sample = bytes[..Math.Min(bytes.Length, SampleBytes)];
        (var encoding, markLength) = sample switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (stated ?? UnmarkedUtf16(sample), 0),
        };
        if (encoding is not (UnicodeEncoding or UTF32Encoding) && BinaryKind(sample) is { } kind)
        {
            throw new InputException($"found {kind}, wanted text", new SourceLocation(name));
        }

        return encoding;
    }

    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> sample)
    {
        var pairs = Math.Min(sample.Length / 2, 512);
        var littleEndian = 0;
        var bigEndian = 0;
        for (var i = 0; i < pairs; i++)
        {
            var first = sample[2 * i];
            var second = sample[(2 * i) + 1];
            if (first == 0 && second == 0)
            {
                return null;
            }

            littleEndian += second == 0 && first >= '\t' ? 1 : 0;
            bigEndian += first == 0 && second >= '\t' ? 1 : 0;
        }

        return 2 * littleEndian > pairs ? Encoding.Unicode : 2 * bigEndian > pairs ? Encoding.BigEndianUnicode : null;
    }

    /// <summary>What a file that starts with these bytes seems to be, or null if it may be text.</summary>
    public static string? BinaryKind(ReadOnlySpan<byte> sample) => sample switch
    {
        [0x80, >= 2 and <= 5, ..] => "a Python pickle (Open-AML-Engine saves its models so, also under the name .aml)",
        [0x89, (byte)'A', (byte)'M', (byte)'L', ..] => "an amldl model file",
        [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive (such as an Excel or Word file)",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Office document in the old binary format",
        [0x1F, 0x8B, ..] => "gzip-compressed data",
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "a PNG image",
        [0xFF, 0xD8, 0xFF, ..] => "a JPEG image",
        [0x7F, (byte)'E', (byte)'L', (byte)'F', ..] => "an executable",
        _ when sample.StartsWith("PAR1\u0015"u8) => "a Parquet file",
        _ when sample.StartsWith("%PDF-"u8) => "a PDF document",
        _ when sample.StartsWith(@"{\rtf"u8) => "a rich text (RTF) document",
        _ when sample.Contains((byte)0) => "binary data (it holds zero bytes)",
        _ => null,
    };
}
