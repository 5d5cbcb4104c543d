using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;
using AmlDl.Tables.Formats;
using AmlDl.Tables.Reading;

namespace AmlDl.Tables;

/// <summary>Streams the rows of a table in any format as typed cells.</summary>
internal sealed class RowReader : IDisposable
{
    private const int SampleCells = 20_000;
    private const int MostSampleCells = 4_000_000;
    private const int MostSampleLetters = 1 << 25;

    private readonly ColumnIndex index;
    private readonly CellReader[] cells;

    /// <exception cref="InputException">The file cannot be read, or holds no table.</exception>
    /// <exception cref="LimitException">It unpacks to more than the limit.</exception>
    public RowReader(InputFile file, TableOptions? options = null)
        : this(RecordSource.Open(file, options ?? new TableOptions()), options ?? new TableOptions())
    {
    }

    /// <summary>Reads from a source, which it then owns.</summary>
    public RowReader(RecordSource source, TableOptions options)
    {
        try
        {
            Name = source.Name;
            Records = new DataRecords(source, options);
            index = new ColumnIndex(Columns);
            var fileFormat = new CellFormat(options.Edition) { HasBareCells = source.Columns is not null };
            cells = [.. Columns.Select(name => new CellReader(name, Name, source.Separator, options, fileFormat))];
            LearnFormats();
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    public string Name { get; }

    /// <summary>The distinct, trimmed names of the columns.</summary>
    public IReadOnlyList<string> Columns => Records.Names;

    public SourceLocation Header => new(Name, Records.HeaderLine);

    /// <summary>The line on which the current row starts.</summary>
    public int Line => Records.Current.Line;

    /// <summary>What was skipped or guessed so far. The list is complete once the last row is read.</summary>
    public IReadOnlyList<Diagnostic> Warnings =>
        [.. Records.Warnings, .. cells.SelectMany(column => column.Warnings), .. WarnsOfMarks ? MarkWarnings() : []];

    /// <summary>False where a model or a package settles whether <c>NA</c> is a value.</summary>
    public bool WarnsOfMarks { get; set; } = true;

    public DataRecords Records { get; }

    /// <summary>The value of a cell of the current row.</summary>
    /// <exception cref="InputException">The cell reads two ways, and nothing shows which is meant.</exception>
    public Cell this[int column] => Records.Current.IsStored(column, out var number)
        ? cells[column].Parse(number)
        : cells[column].Parse(Text(column), Records.Current.IsQuoted(column), Line);

    /// <summary>The position of a column, whatever the letter case of its name; or -1.</summary>
    public int Find(string name) => index.Find(name);

    /// <exception cref="InputException">There is no such column; the message suggests one.</exception>
    public int Require(string name) => index.Require(name, Header, Records.Advice);

    /// <inheritdoc cref="ColumnIndex.RequireAll"/>
    public int[] RequireAll(IEnumerable<string> entries) => index.RequireAll(entries, Header);

    /// <summary>Moves to the next row; false after the last.</summary>
    public bool Read() => Records.MoveNext();

    /// <summary>A cell of the current row as it is written, trimmed. It is valid until the next row is read.</summary>
    public ReadOnlySpan<char> Text(int column) => Records.Current[column];

    /// <summary>
    /// The cell as a name where that is more than its value: a code such as <c>042</c> beside <c>0042</c>, or the
    /// column's one spelling of true or false. Otherwise null.
    /// </summary>
    public string? NameIn(int column) =>
        Records.Current.IsStored(column, out _) || !cells[column].IsCode(Text(column))
            ? cells[column].Format.Truths.WordFor(Text(column))
            : Text(column).ToString();

    /// <inheritdoc cref="MissingWords.IsCertain"/>
    public bool IsSurelyMissing(int column) =>
        cells[column].Missing.IsCertain(Text(column), Records.Current.IsQuoted(column));

    public CellReader CellsOf(int column) => cells[column];

    public void Dispose() => Records.Dispose();

    private void LearnFormats()
    {
        var (seen, letters) = (0L, 0L);
        foreach (var record in Records.LookAhead())
        {
            var open = false;
            for (var column = 0; column < cells.Length; column++)
            {
                if (seen < SampleCells || cells[column].Format.IsOpen)
                {
                    Observe(record, column);
                }

                open |= cells[column].Format.IsOpen;
            }

            // Rows in order of date may take long to reach the 13th of a month.
            seen += cells.Length;
            letters += record.Letters;
            if (seen >= (open ? MostSampleCells : SampleCells) || letters > MostSampleLetters)
            {
                return;
            }
        }
    }

    private void Observe(Record record, int column)
    {
        if (!record.IsStored(column, out var number))
        {
            cells[column].Observe(record[column], record.IsQuoted(column));
        }
        else if (!double.IsNaN(number))
        {
            cells[column].Format.ObserveStored(number);
        }
    }

    private IEnumerable<Diagnostic> MarkWarnings()
    {
        foreach (var column in cells)
        {
            var word = column.Missing.Kept.Example;
            var message = $"read '{word}' in column '{column.Name}' as a value; if it is none, pass --missing {word}";
            foreach (var warning in column.Missing.Kept.Warn(Name, _ => message))
            {
                yield return warning;
            }
        }

        if (Array.FindAll(cells, column => column.Missing.Doubted.Count > 0) is [var first, ..] doubted)
        {
            var names = Phrase.List(doubted.Select(column => $"'{column.Name}'"), doubted.Length, 5);
            yield return Diagnostic.Warning(
                $"read 'NA' as missing among the text of {names}; --missing lists the words that are, and "
                + "--missing '' keeps them all",
                new SourceLocation(Name, first.Missing.Doubted.FirstLine));
        }
    }
}
