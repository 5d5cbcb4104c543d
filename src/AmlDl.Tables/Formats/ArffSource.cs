using System.Globalization;
using System.Text;
using AmlDl.Tables.Reading;

namespace AmlDl.Tables.Formats;

/// <summary>Records of Weka's ARFF: a declaration for each column, and then rows that are full or sparse.</summary>
internal sealed class ArffSource : RecordSource
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly TextLines lines;
    private readonly List<string> names = [];

    /// <summary>For each column, its first category, which a sparse row means by leaving it out; or null.</summary>
    private readonly List<string?> firstCategories = [];

    public ArffSource(TextLines lines)
        : base(lines.Name)
    {
        this.lines = lines;
        while (NextLine(out var rest))
        {
            var keyword = Token(ref rest, " \t").Text;
            if (keyword.Equals("@data", AnyCase) && names.Count > 0)
            {
                return;
            }

            if (keyword.Equals("@attribute", AnyCase))
            {
                Declare(rest);
            }
            else if (!keyword.Equals("@relation", AnyCase))
            {
                throw new InputException($"found '{keyword}' in the head of ARFF, wanted @attribute", lines.Place);
            }
        }

        throw new InputException("the ARFF file ends before its line @data", new SourceLocation(Name));
    }

    public override char? Separator => ',';

    public override IReadOnlyList<string> Columns => names;

    public override long ExpectedRecords => lines.ExpectedLines;

    public override IEnumerable<Diagnostic> Warnings => lines.Warnings;

    public static bool Starts(string sample)
    {
        foreach (var line in sample.AsSpan().EnumerateLines())
        {
            if (line.TrimStart() is not ([] or ['%', ..]) and var first)
            {
                return first.StartsWith("@relation ", AnyCase) || first.StartsWith("@relation\t", AnyCase);
            }
        }

        return false;
    }

    public override bool IsCategorical(int column) => firstCategories[column] is not null;

    public override bool Read(Record record)
    {
        if (!NextLine(out var rest))
        {
            return false;
        }

        record.Start(lines.Line);
        if (rest is ['{', .. var entries, '}'])
        {
            ReadSparse(entries.Trim(), record);
            return true;
        }

        while (rest is not ([] or ['%', ..]))
        {
            Add(Token(ref rest, ",\t%"), record);
        }

        return true;
    }

    public override void Dispose() => lines.Dispose();

    // Only a bare question mark is missing, so a category NA is a value.
    private static void Add((string Text, bool IsQuoted) cell, Record record) =>
        record.Add(cell is ("?", false) ? "" : cell.Text, isQuoted: true);

    private bool NextLine(out ReadOnlySpan<char> line)
    {
        line = [];
        while (line is [] or ['%', ..] && lines.MoveNext())
        {
            line = lines.Current.Span.Trim();
        }

        return line is not ([] or ['%', ..]);
    }

    private void Declare(ReadOnlySpan<char> rest)
    {
        names.Add(Token(ref rest, " \t{").Text);
        if (rest.StartsWith("relational", AnyCase))
        {
            throw new InputException($"the attribute '{names[^1]}' is a table within the table", lines.Place);
        }

        var categories = rest.TrimStart('{').TrimStart();
        firstCategories.Add(rest is ['{', ..] ? Token(ref categories, ",}").Text : null);
    }

    private void ReadSparse(ReadOnlySpan<char> rest, Record record)
    {
        while (record.Count < names.Count || !rest.IsEmpty)
        {
            var position = rest.IsEmpty ? null : Token(ref rest, " \t").Text;
            var column = names.Count;
            if (position is not null
                && !(int.TryParse(position, CultureInfo.InvariantCulture, out column)
                    && column >= record.Count && column < names.Count))
            {
                throw new InputException(
                    $"found '{position}' in a sparse row, wanted rising positions below {names.Count}", lines.Place);
            }

            while (record.Count < column)
            {
                record.Add(firstCategories[record.Count] ?? "0", isQuoted: true);
            }

            if (position is not null)
            {
                Add(Token(ref rest, ","), record);
            }
        }
    }

    /// <summary>Takes a bare or quoted word off the text, with the blanks and the comma after it.</summary>
    private (string Text, bool IsQuoted) Token(ref ReadOnlySpan<char> rest, string ends)
    {
        var isQuoted = rest is ['\'' or '"', ..];
        var length = rest.IndexOfAny(ends) is >= 0 and var end ? end : rest.Length;
        var text = isQuoted ? Unquote(rest, out length) : rest[..length].TrimEnd().ToString();
        rest = rest[length..].TrimStart();
        rest = rest is [',', .. var after] ? after.TrimStart() : rest;
        return (text, isQuoted);
    }

    private string Unquote(ReadOnlySpan<char> text, out int length)
    {
        var word = new StringBuilder();
        for (length = 1; length < text.Length; length++)
        {
            if (text[length] == text[0])
            {
                length++;
                return word.ToString();
            }

            var isEscape = text[length] == '\\' && length + 1 < text.Length;
            var letter = text[isEscape ? ++length : length];
            word.Append(isEscape ? letter switch { 'n' => '\n', 't' => '\t', _ => letter } : letter);
        }

        throw new InputException($"a cell starts with a quote ({text[0]}), and no quote ends that cell", lines.Place);
    }
}
