using AmlDl.Core.Text;
using AmlDl.Tables.Formats;

namespace AmlDl.Tables.Reading;

/// <summary>The header and the data records of a file. Whatever else it holds is passed over and counted.</summary>
internal sealed class DataRecords : IDisposable
{
    private const int LayoutRecords = 100;
    private const int MostNotes = 40;

    private readonly RecordSource source;
    private readonly RecordQueue filled;
    private readonly RecordQueue data;
    private readonly Header header;
    private readonly bool skipsRemarks;
    private readonly bool[] holdsValues;
    private readonly Tally emptyRows = new();
    private readonly Tally blankLines = new();
    private readonly Tally shortRows = new();
    private readonly Tally longRows = new();
    private readonly Tally repeatedHeaders = new();
    private readonly Tally totals = new();
    private readonly Tally comments = new();
    private readonly Tally notes = new();
    private Record current = new();
    private long filledRecords;
    private int lastLine;

    public DataRecords(RecordSource source, TableOptions options)
    {
        this.source = source;
        skipsRemarks = options.Edition != ReadingEdition.First;
        filled = new RecordQueue(ReadFilled);
        data = new RecordQueue(source.Columns is null ? ReadData : (ref record) => source.Read(record));
        var records = source.Columns is null ? FirstRecords(options.HasHeader) : [];
        header = new Header(source, records, options);
        filled.Drop(header.Length);
        var firstRows = records.Skip(header.Length).Take(5).ToList();
        holdsValues = [.. Names.Select((_, cell) => firstRows.Exists(row => Cell.IsValue(row[cell])))];
    }

    /// <summary>A distinct name for each column.</summary>
    public IReadOnlyList<string> Names => header.Names;

    public int HeaderLine => header.Record?.Line ?? 0;

    public RecordSource Source => source;

    /// <summary>What to add to the message on a column that is not there.</summary>
    public string Advice => Names is [var only] && source.Separator is not null && !only.All(char.IsLetterOrDigit)
        ? "; if that is several columns, name the character between them with --separator"
        : source.Advice;

    public Record Current => current;

    /// <summary>What was passed over or filled in so far.</summary>
    public IEnumerable<Diagnostic> Warnings =>
    [
        .. source.Warnings,
        .. header.Warnings,
        .. Skipped(comments, "comment line"),
        .. totals.Warn(source.Name, _ => "skipped the last row, which holds totals"),
        .. Skipped(notes, "line", $" of notes under the table, from '{notes.Example}' on"),
        .. Skipped(emptyRows, "row", " in which every cell is empty"),
        .. Names.Count > 1 ? [] : Skipped(blankLines, "blank line"),
        .. Skipped(repeatedHeaders, "repeat", " of the header"),
        .. Skipped(longRows, "remark", " to the right of the table"),
        .. shortRows.Warn(source.Name, count =>
            $"found {Phrase.Count(count, "row")} with fewer than {Names.Count} cells; the rest count as missing"),
    ];

    private bool IsSheet => source is { Separator: null, Columns: null };

    /// <inheritdoc cref="RecordQueue.LookAhead"/>
    public IEnumerable<Record> LookAhead() => data.LookAhead();

    public bool MoveNext() => Take(ref current);

    /// <inheritdoc cref="RecordQueue.Reader"/>
    public bool Take(ref Record record)
    {
        var found = data.Take(ref record);
        if (found && record.Count != Names.Count)
        {
            CheckWidth(record);
        }

        return found;
    }

    public void Dispose() => source.Dispose();

    private IEnumerable<Diagnostic> Skipped(Tally tally, string thing, string rest = "") =>
        tally.Warn(source.Name, count => $"skipped {Phrase.Count(count, thing)}{rest}");

    private List<Record> FirstRecords(bool hasHeader)
    {
        // Comments may run for pages, so they do not count towards the records that show the layout.
        var above = skipsRemarks && !IsSheet ? Remarks.CountComments(filled.LookAhead(), hasHeader) : 0;
        if (above > 0)
        {
            comments.Add(filled.LookAhead().First().Line, above);
            filled.Drop(above);
        }

        var records = filled.LookAhead().Take(LayoutRecords).ToList();
        return records.Count > 0
            ? records
            : throw new InputException("the file is empty; wanted a table", new SourceLocation(source.Name));
    }

    private bool ReadFilled(ref Record record)
    {
        var (empty, blank) = (0, 0);
        while (source.Read(record))
        {
            if (!record.IsBlank && !Layout.IsWrapping(record))
            {
                // Between rows of data, bare separators may have been meant as a row; in a table of one column, so
                // may a blank line.
                empty = IsSheet ? Math.Max(0, record.Line - lastLine - 1) : empty;
                record.FollowsGap = empty + blank > 0;
                lastLine = record.Line;
                if (++filledRecords > 2 && record.FollowsGap)
                {
                    emptyRows.Add(record.Line - 1, empty);
                    blankLines.Add(record.Line - 1, blank);
                }

                return true;
            }

            empty += record.IsBlank && record.Count > 1 ? 1 : 0;
            blank += record.IsBlank && record.Count <= 1 ? 1 : 0;
        }

        return false;
    }

    private bool ReadData(ref Record record)
    {
        while (filled.Take(ref record))
        {
            var skipped = header.Record is { } names && Names.Count > 1 && record.HasSameCells(names) ? repeatedHeaders
                : skipsRemarks && !IsSheet && Remarks.IsComment(record, Names.Count) ? comments
                : Layout.IsTotals(record) && OnlyNotesFollow() ? totals
                : notes.Count > 0 || (IsNote(record) && OnlyNotesFollow()) ? notes
                : null;
            if (skipped is null)
            {
                return true;
            }

            skipped.Add(record.Line, 1, record[record.Filled().First()].ToString());
        }

        return false;
    }

    private bool IsNote(Record record) => skipsRemarks && Names.Count > 1 && Remarks.IsNote(record, holdsValues);

    private bool OnlyNotesFollow() => filled.LookAhead().Index().All(
        next => next.Index < MostNotes && (IsNote(next.Item) || (skipsRemarks && Remarks.IsProse(next.Item))));

    private void CheckWidth(Record record)
    {
        if (record.Count < Names.Count && !IsSheet)
        {
            shortRows.Add(record.Line);
        }
        else if (record.Width > Names.Count && IsSheet)
        {
            longRows.Add(record.Line);
        }
        else if (record.Width > Names.Count)
        {
            var hint = $"a cell that holds '{source.Separator}' needs quotes around it";
            throw new InputException(
                $"found {record.Width} cells, wanted the table's {Names.Count}; {hint}",
                new SourceLocation(source.Name, record.Line));
        }
    }
}
