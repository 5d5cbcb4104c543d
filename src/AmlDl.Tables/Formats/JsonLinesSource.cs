using System.Text.Json;
using System.Text.RegularExpressions;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;
using AmlDl.Tables.Reading;

namespace AmlDl.Tables.Formats;

/// <summary>
/// Records of JSON Lines, an object on each line. The keys of the first lines are the columns, and those of an inner
/// object are named like <c>address.city</c>.
/// </summary>
internal sealed partial class JsonLinesSource : RecordSource
{
    private const int SampleLines = 10_000;
    private const int SampleCharacters = 1 << 24;
    private const int MostColumns = 100_000;

    private readonly TextLines lines;
    private readonly Queue<(int Line, string Text)> sample = new();
    private readonly OrderedDictionary<string, JsonElement> cells = [];
    private readonly Tally lateKeys = new();
    private readonly Tally comments = new();

    public JsonLinesSource(TextLines lines)
        : base(lines.Name)
    {
        this.lines = lines;
        var keys = new OrderedDictionary<string, bool>();
        for (var size = 0; sample.Count < SampleLines && size < SampleCharacters && NextLine() is { } text;)
        {
            sample.Enqueue((lines.Line, text));
            size += text.Length;
            Visit(text, lines.Line, (key, value) =>
                keys[key] = keys.GetValueOrDefault(key) || value.ValueKind != JsonValueKind.Null);
        }

        if (keys.Count is 0 or > MostColumns)
        {
            throw new InputException(
                $"found {Phrase.Count(keys.Count, "key")}, wanted 1 to {Phrase.Number(MostColumns)}", new(Name));
        }

        // An inner object that is null on some lines is no column of its own.
        var parents = keys.Keys.Select(key => key[..Math.Max(0, key.LastIndexOf('.'))]).ToHashSet();
        Columns = [.. keys.Keys.Where(key => keys[key] || !parents.Contains(key))];
        foreach (var column in Columns)
        {
            cells[column] = default;
        }
    }

    public override IReadOnlyList<string> Columns { get; }

    public override long ExpectedRecords => lines.ExpectedLines;

    public override IEnumerable<Diagnostic> Warnings =>
    [
        .. lines.Warnings,
        .. comments.Warn(Name, count => $"skipped {Phrase.Count(count, "comment line")}"),
        .. lateKeys.Warn(Name, count => $"skipped {Phrase.Count(count, "value")} under keys that the first lines "
            + $"lack, such as '{lateKeys.Example}'"),
    ];

    public static bool Starts(string sample)
    {
        var text = sample.AsSpan().TrimStart();
        while (IsRemark(text) && text.IndexOfAny('\r', '\n') is >= 0 and var next)
        {
            text = text[next..].TrimStart();
        }

        var end = text.IndexOfAny('\r', '\n');
        return text is ['{', .. var rest] && rest.TrimStart(' ') is ['"', ..]
            && (end < 0 || text[..end].TrimEnd() is [.., '}']);
    }

    public override bool Read(Record record)
    {
        var (line, text) = sample.TryDequeue(out var first) ? first : (0, NextLine());
        if (text is null)
        {
            return false;
        }

        record.Start(line > 0 ? line : lines.Line);
        Visit(text, record.Line, (key, value) => Set(key, value, record.Line), then: () =>
        {
            for (var column = 0; column < cells.Count; column++)
            {
                Add(cells.GetAt(column).Value, record);
                cells.SetAt(column, default);
            }
        });
        return true;
    }

    public override void Dispose() => lines.Dispose();

    private static void Add(JsonElement value, Record record)
    {
        var text = value.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => "",
            JsonValueKind.String => value.GetString()!,
            _ => value.GetRawText(),
        };
        var isCode = text.Length > CodeText.MostExactDigits && CodeText.IsDigits(text);
        if (value.ValueKind == JsonValueKind.Number && !isCode && NumberText.TryParsePlain(text, out var number))
        {
            record.Add(number);
        }
        else
        {
            record.Add(text, isQuoted: value.ValueKind == JsonValueKind.String);
        }
    }

    // The parser limits the depth, and so this recursion.
    private static void Flatten(JsonElement fields, string prefix, Action<string, JsonElement> visit)
    {
        foreach (var field in fields.EnumerateObject())
        {
            if (field.Value.ValueKind == JsonValueKind.Object)
            {
                Flatten(field.Value, $"{prefix}{field.Name}.", visit);
            }
            else
            {
                visit(prefix + field.Name, field.Value);
            }
        }
    }

    private static bool IsRemark(ReadOnlySpan<char> line) => line is ['#' or '`', ..] or ['/', '/', ..];

    // Python writes NaN and Infinity, which JSON does not have.
    private static string AsJson(string text) =>
        text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal)
            ? StringOrOddNumber().Replace(
                text, found => found.Value switch { ['"', ..] => found.Value, "NaN" => "null", _ => $"\"{found}\"" })
            : text;

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|NaN|-?Infinity")]
    private static partial Regex StringOrOddNumber();

    private string? NextLine()
    {
        while (lines.MoveNext())
        {
            var text = lines.Current.Span.Trim().TrimStart('\uFEFF');
            if (!text.IsEmpty && !IsRemark(text))
            {
                return text.ToString();
            }

            comments.Add(lines.Line, text is [] or ['`', ..] ? 0 : 1);
        }

        return null;
    }

    private void Set(string key, JsonElement value, int line)
    {
        if (cells.IndexOf(key) is >= 0 and var column)
        {
            cells.SetAt(column, value);
        }
        else if (value.ValueKind != JsonValueKind.Null)
        {
            lateKeys.Add(line, 1, key);
        }
    }

    /// <summary>Visits the fields of a line. They can be read until <paramref name="then"/> has run.</summary>
    private void Visit(string text, int line, Action<string, JsonElement> visit, Action? then = null)
    {
        try
        {
            using var document = JsonDocument.Parse(AsJson(text));
            Flatten(document.RootElement, "", visit);
            then?.Invoke();
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var column = (int?)(failure as JsonException)?.BytePositionInLine + 1 ?? 1;
            throw new InputException(
                "found text that is not one JSON object, wanted one on each line", new(Name, line, column), failure);
        }
    }
}
