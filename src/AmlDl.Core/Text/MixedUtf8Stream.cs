using System.Buffers;
using System.Text;
using System.Text.Unicode;
using AmlDl.Core.Files;

namespace AmlDl.Core.Text;

/// <summary>
/// Passes UTF-8 through, and reads each byte that is not valid UTF-8 as Windows-1252. Deciding byte by byte lets a
/// file be streamed although its first accented letter may come after a gigabyte of ASCII.
/// </summary>
internal sealed class MixedUtf8Stream(Stream source, string name, string advice = TextDecoding.SaveAsUtf8)
    : ForwardStream(source)
{
    private readonly byte[] raw = new byte[1 << 16];
    private ReadOnlyMemory<byte> ready;
    private Range held;
    private int line = 1;

    /// <summary>The first word that was read as Windows-1252, if any was.</summary>
    public Tally Guessed { get; } = new();

    /// <summary>The bytes as valid UTF-8.</summary>
    /// <exception cref="InputException">They are in a code page for another script.</exception>
    public static byte[] Repair(ReadOnlySpan<byte> bytes, string name, string advice = TextDecoding.SaveAsUtf8)
    {
        if (IsAnotherScript(bytes))
        {
            throw new InputException(
                "found text in a legacy code page, such as a Cyrillic or Chinese one, which cannot be identified; "
                + advice,
                new SourceLocation(name));
        }

        var repaired = new ArrayBufferWriter<byte>(bytes.Length + 16);
        var codePage = TextDecoding.Windows1252;
        while (!bytes.IsEmpty)
        {
            if (Rune.DecodeFromUtf8(bytes, out _, out var length) == OperationStatus.Done)
            {
                repaired.Write(bytes[..length]);
            }
            else
            {
                length = 1;
                Encoding.UTF8.GetBytes(codePage.GetString(bytes[..1]), repaired);
            }

            bytes = bytes[length..];
        }

        return repaired.WrittenSpan.ToArray();
    }

    public override int Read(Span<byte> buffer)
    {
        if (ready.IsEmpty)
        {
            Refill();
        }

        var count = Math.Min(buffer.Length, ready.Length);
        ready.Span[..count].CopyTo(buffer);
        ready = ready[count..];
        return count;
    }

    /// <summary>
    /// Western text has accented letters here and there; other scripts have whole words outside ASCII.
    /// </summary>
    private static bool IsAnotherScript(ReadOnlySpan<byte> bytes)
    {
        const int WordBytes = 4;
        ReadOnlySpan<byte> firstWord = [];
        var hasTwoWords = false;
        long balance = 0;
        while (bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is var start and >= 0)
        {
            bytes = bytes[start..];
            var run = bytes.IndexOfAnyInRange((byte)0, (byte)0x7F) is var end and >= 0 ? bytes[..end] : bytes;
            var isWord = run.Length >= WordBytes && !Utf8.IsValid(run);
            balance += isWord ? run.Length : -run.Length;
            hasTwoWords |= isWord && !firstWord.IsEmpty && !run.SequenceEqual(firstWord);
            firstWord = isWord && firstWord.IsEmpty ? run : firstWord;
            bytes = bytes[run.Length..];
        }

        return hasTwoWords && balance > 0;
    }

    private void Refill()
    {
        var carried = raw.AsSpan(held);
        carried.CopyTo(raw);

        // Four new bytes are enough to finish or refute a character that the last read cut in two.
        var read = Source.ReadAtLeast(raw.AsSpan(carried.Length), 4, throwOnEndOfStream: false);
        var length = carried.Length + read;
        var whole = read < 4 ? length : length - UnfinishedTail(raw.AsSpan(0, length));
        held = whole..length;
        var chunk = raw.AsMemory(0, whole);
        ready = Utf8.IsValid(chunk.Span) ? chunk : Repair(chunk.Span, name, advice);
        if (Guessed.Count == 0)
        {
            var sound = ready.Length == whole ? whole : ready.Span.CommonPrefixLength(chunk.Span);
            line += ready.Span[..sound].Count((byte)'\n');
            if (ready.Length > whole)
            {
                Guessed.Add(line, 1, WordAt(ready.Span, sound));
            }
        }
    }

    private static string WordAt(ReadOnlySpan<byte> text, int at)
    {
        var ends = " \t\r\n,;|\""u8;
        var word = text[(text[..at].LastIndexOfAny(ends) + 1)..];
        return Encoding.UTF8.GetString(word.IndexOfAny(ends) is >= 0 and var end ? word[..end] : word);
    }

    private static int UnfinishedTail(ReadOnlySpan<byte> bytes) =>
        Rune.DecodeLastFromUtf8(bytes, out _, out var length) == OperationStatus.NeedMoreData ? length : 0;
}
