using System.Text;
using AmlDl.Tables.Reading;

namespace AmlDl.Tables.Formats;

/// <summary>
/// Records of CSV, TSV and their kin. Sep finds the lines and separators, and quotes are handled here: Sep lets a quote
/// in the middle of a cell (<c>5" pipe</c>) swallow the rows below, where spreadsheets take it as a letter.
/// </summary>
internal sealed class DelimitedSource : RecordSource
{
    private const int LongestCell = 1 << 24;

    private readonly TextLines lines;
    private readonly char separator;
    private readonly StringBuilder quoted = new();

    public DelimitedSource(TextLines lines, TableOptions options)
        : base(lines.Name)
    {
        this.lines = lines;
        RefuseMarkup(lines.Sample.AsSpan().TrimStart());
        separator = options.Separator ?? SeparatorGuess.Of(lines.Sample, options.Edition);
        if (separator is '"' or '\r' or '\n')
        {
            throw new InputException("a quote or a line break cannot be the separator", new SourceLocation(Name));
        }

        lines.Separator = SeparatorGuess.Candidates.Contains(separator) ? separator : ',';
    }

    public override char? Separator => separator;

    public override long ExpectedRecords => lines.ExpectedLines;

    public override IEnumerable<Diagnostic> Warnings => lines.Warnings;

    public override bool Read(Record record)
    {
        if (!lines.MoveNext())
        {
            return false;
        }

        if (lines.Separator != separator || !TryCut(record))
        {
            record.Start(lines.Line);
            Split(lines.Current.Span, record);
        }

        return true;
    }

    public override void Dispose() => lines.Dispose();

    private void RefuseMarkup(ReadOnlySpan<char> start)
    {
        var (kind, wanted) = start switch
        {
            ['{', '"' or '\r' or '\n', ..] or ['[', '{' or '[' or '\r' or '\n', ..] =>
                ("JSON", "as JSON Lines, it has one object on each line"),
            ['<', '?' or '!', ..] => ("XML or HTML", "such as CSV or Excel"),
            _ => (start.StartsWith("<html", StringComparison.OrdinalIgnoreCase) ? "HTML" : null, "such as CSV"),
        };
        if (kind is not null)
        {
            throw new InputException($"found {kind}, wanted a table ({wanted})", new SourceLocation(Name));
        }
    }

    /// <summary>Takes the cells as Sep cut them, unless a quoted one holds a separator, a quote or a break.</summary>
    private bool TryCut(Record record)
    {
        var row = lines.Current;
        var hasQuotes = row.Span.Contains('"');
        record.Start(lines.Line, row.Span);
        for (int cell = 0, start = 0, count = row.ColCount; cell < count; cell++)
        {
            var text = row[cell].Span;
            if (!hasQuotes || !text.Contains('"'))
            {
                record.Cut(start, text.Length);
            }
            else if (text is ['"', .. var inner, '"'] && !inner.Contains('"'))
            {
                record.Cut(start + 1, inner.Length, isQuoted: true);
            }
            else
            {
                return false;
            }

            start += text.Length + 1;
        }

        return true;
    }

    private void Split(ReadOnlySpan<char> rest, Record record)
    {
        var byBlanks = separator == ' ';
        while (true)
        {
            rest = byBlanks ? rest.TrimStart(" \t") : rest;
            if (byBlanks && rest.IsEmpty)
            {
                return;
            }

            var isQuoted = rest.TrimStart(' ') is ['"', ..];
            var opening = lines.Line;
            if (isQuoted)
            {
                rest = ReadToClosingQuote(rest.TrimStart(' ')[1..]);
            }

            var end = byBlanks ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
            var tail = end < 0 ? rest : rest[..end];
            if (isQuoted && lines.Line > opening && !tail.IsWhiteSpace())
            {
                throw UnclosedQuote(opening);
            }

            record.Add(isQuoted ? quoted.Append(tail).ToString() : tail, isQuoted);
            if (end < 0)
            {
                return;
            }

            rest = rest[(end + 1)..];
        }
    }

    /// <summary>Gathers a quoted cell, over as many lines as it takes, and returns what follows it.</summary>
    private ReadOnlySpan<char> ReadToClosingQuote(ReadOnlySpan<char> rest)
    {
        var opening = lines.Line;
        quoted.Clear();
        while (true)
        {
            var quote = rest.IndexOf('"');
            if (quote < 0)
            {
                quoted.Append(rest).Append('\n');
                var goesOn = quoted.Length < LongestCell && lines.MoveNext();
                rest = goesOn ? lines.Current.Span : throw UnclosedQuote(opening);
            }
            else if (rest[(quote + 1)..] is ['"', ..])
            {
                quoted.Append(rest[..(quote + 1)]);
                rest = rest[(quote + 2)..];
            }
            else
            {
                quoted.Append(rest[..quote]);
                return rest[(quote + 1)..];
            }
        }
    }

    private InputException UnclosedQuote(int opening) => new(
        "a cell starts with a quote (\") on this line, and no quote ends that cell", new SourceLocation(Name, opening));
}
