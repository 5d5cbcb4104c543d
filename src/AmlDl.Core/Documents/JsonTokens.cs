using System.Text;
using System.Text.Json;

namespace AmlDl.Core.Documents;

/// <summary>Reads JSON of any size token by token through a small window, and knows the place of each token.</summary>
internal ref struct JsonTokens
{
    private readonly Stream stream;
    private readonly string name;
    private readonly int longestToken;
    private byte[] window = new byte[1 << 16];
    private int length;
    private Utf8JsonReader reader;

    // What has passed out of the window: whole lines, and the start of the line that the window begins in.
    private int linesBefore;
    private long bytesBefore;
    private long charactersBefore;

    public JsonTokens(Stream utf8, string name, Limits limits)
    {
        stream = utf8;
        this.name = name;
        longestToken = limits.MaxSourceBytes;
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        reader = new Utf8JsonReader([], isFinalBlock: false, new JsonReaderState(options));
    }

    public readonly JsonTokenType Type => reader.TokenType;

    /// <summary>Moves to the next token, or says that the text has ended.</summary>
    public bool Read()
    {
        while (!reader.Read())
        {
            if (reader.IsFinalBlock)
            {
                return false;
            }

            Refill();
        }

        return true;
    }

    /// <summary>Moves to the next item or property, or says that the list or object has ended.</summary>
    public bool ReadMember() => Read() && Type is not (JsonTokenType.EndArray or JsonTokenType.EndObject);

    /// <summary>Passes over the value of the current property.</summary>
    public void SkipValue()
    {
        var depth = reader.CurrentDepth;
        do
        {
            Read();
        }
        while (reader.CurrentDepth > depth || Type is JsonTokenType.StartArray or JsonTokenType.StartObject);
    }

    public readonly bool Is(ReadOnlySpan<byte> text) => reader.ValueTextEquals(text);

    public void Expect(JsonTokenType type, string wanted)
    {
        if (Type != type)
        {
            throw Unexpected(wanted);
        }
    }

    public string Text()
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw new InputException("found half of a surrogate pair, wanted Unicode text", Location());
        }
    }

    /// <summary>A whole number from zero up. Some writers spell 3 as 3.0.</summary>
    public int Natural(string wanted)
    {
        Expect(JsonTokenType.Number, wanted);
        if (reader.TryGetInt32(out var number) && number >= 0)
        {
            return number;
        }

        return reader.TryGetDouble(out var real) && double.IsInteger(real) && real is >= 0 and <= int.MaxValue
            ? (int)real
            : throw Unexpected(wanted);
    }

    public readonly InputException Unexpected(string wanted)
    {
        var text = Encoding.UTF8.GetString(reader.ValueSpan[..Math.Min(40, reader.ValueSpan.Length)]);
        var found = Type switch
        {
            JsonTokenType.StartArray => "a list",
            JsonTokenType.StartObject => "an object",
            JsonTokenType.String => $"\"{text}\"",
            _ => text,
        };
        return new InputException($"found {found}, wanted {wanted}", Location());
    }

    /// <summary>The place of the current token.</summary>
    public readonly SourceLocation Location() => Locate((int)reader.TokenStartIndex);

    /// <summary>The parser's complaint, in our form.</summary>
    public readonly InputException Explain(JsonException failure)
    {
        var lineStart = 0;
        for (var line = linesBefore; line < failure.LineNumber; line++)
        {
            lineStart += window.AsSpan(lineStart..length).IndexOf((byte)'\n') + 1;
        }

        var position = lineStart + (failure.BytePositionInLine ?? 0) - (lineStart == 0 ? bytesBefore : 0);
        var offset = (int)Math.Clamp(position, 0, length);
        Rune.DecodeFromUtf8(window.AsSpan(offset..length), out var found, out _);
        var message = found.Value switch
        {
            _ when offset == length => "found the end of the file, wanted more JSON; the file may be cut short",
            '\u2018' or '\u2019' or '\u201C' or '\u201D' => $"found the curly quote {found}, wanted a straight one",
            '\u00A0' => "found a non-breaking space, wanted a plain one in JSON",
            _ => $"this is not valid JSON: {failure.Message.Split(" LineNumber:")[0].TrimEnd('.')}",
        };
        return new InputException(message, Locate(offset), failure);
    }

    private readonly SourceLocation Locate(int offset)
    {
        var before = window.AsSpan(0, offset);
        var lineStart = before.LastIndexOf((byte)'\n') + 1;
        var hidden = lineStart == 0 ? charactersBefore : 0;
        var column = hidden + Encoding.UTF8.GetCharCount(before[lineStart..]) + 1;
        var rest = window.AsSpan(lineStart..length);
        var line = rest.IndexOfAny("\r\n"u8) is var end and >= 0 ? rest[..end] : rest;
        return new SourceLocation(
            name,
            linesBefore + before.Count((byte)'\n') + 1,
            (int)Math.Min(column, int.MaxValue),
            hidden == 0 ? Encoding.UTF8.GetString(line) : null);
    }

    private void Refill()
    {
        var passed = window.AsSpan(0, (int)reader.BytesConsumed);
        var lineStart = passed.LastIndexOf((byte)'\n') + 1;
        linesBefore += passed.Count((byte)'\n');
        bytesBefore = (lineStart == 0 ? bytesBefore : 0) + passed.Length - lineStart;
        charactersBefore = (lineStart == 0 ? charactersBefore : 0) + Encoding.UTF8.GetCharCount(passed[lineStart..]);
        window.AsSpan(passed.Length..length).CopyTo(window);
        length -= passed.Length;
        if (length > longestToken)
        {
            throw LimitException.Passed("bytes in one JSON value", longestToken, "--max-source-bytes", Locate(0));
        }

        if (length == window.Length)
        {
            Array.Resize(ref window, (int)Math.Min(2L * length, Array.MaxLength));
        }

        var room = window.AsSpan(length);
        var read = stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        length += read;
        reader = new Utf8JsonReader(window.AsSpan(0, length), isFinalBlock: read < room.Length, reader.CurrentState);
    }
}
