using System.Globalization;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;
using AmlDl.Tables.Formats;
using AmlDl.Tables.Reading;

namespace AmlDl.Tables.Workbooks;

/// <summary>The rows of one sheet that have something in them, as a person sees them.</summary>
internal sealed class SheetSource : RecordSource
{
    private const int FirstRows = 40;
    private const int WidestMerge = 256;

    private readonly TableOptions options;
    private readonly IWorkbook workbook;
    private readonly List<Diagnostic> warnings = [];
    private readonly Queue<MergedRange> comingMerges;
    private readonly Dictionary<int, (MergedRange Range, object Value)> openMerges = [];
    private readonly IEnumerator<SheetRow> rows;

    private SheetSource(string name, Func<IWorkbook> open, TableOptions options)
        : base(name)
    {
        this.options = options;
        workbook = Guard(open);
        var sheet = options.Sheet is { } wanted ? Find(wanted) : Guard(Choose);
        var merges = options.Edition == ReadingEdition.First ? [] : Guard(() => workbook.MergesOf(sheet).ToList());
        comingMerges = new(merges.OrderBy(range => range.FirstLine));
        rows = workbook.RowsOf(sheet).Where(row => row.Line > (options.Skip ?? 0)).GetEnumerator();
        Advice = workbook.Sheets.Count > 1 ? $" (in '{workbook.Sheets[sheet].Name}', of the sheets {SheetNames})" : "";
    }

    public override string Advice { get; }

    public override IEnumerable<Diagnostic> Warnings => warnings.Concat(
        (workbook as XmlWorkbook)?.Uncalculated.Warn(Name, count => $"found {Phrase.Count(count, "formula")} without "
            + "a stored result, read as missing; open the workbook in a spreadsheet and save it") ?? []);

    private string SheetNames =>
        Phrase.List(workbook.Sheets.Select(sheet => $"'{sheet.Name}'"), workbook.Sheets.Count, 12);

    public static RecordSource OfBinary(InputFile file, TableOptions options)
    {
        var content = new MemoryStream(file.ReadAllBytes(options.Limits));
        return new SheetSource(file.Name, () => new BinaryWorkbook(content), options);
    }

    public static RecordSource OfArchive(Archive archive, string path, TableOptions options)
    {
        if (!path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
        {
            return new SheetSource(archive.Name, () => new XmlWorkbook(archive, path), options);
        }

        // The library unpacks the parts itself, so they are held against the limit beforehand.
        archive.Paths.ToList().ForEach(part => archive.Open(part).Dispose());
        archive.Content.Position = 0;
        return new SheetSource(archive.Name, () => new BinaryWorkbook(archive.Content), options);
    }

    public override bool Read(Record record)
    {
        if (!Guard(rows.MoveNext))
        {
            return false;
        }

        record.Start(rows.Current.Line);
        record.HasMerges = FillMerges(rows.Current);
        foreach (var value in rows.Current.Cells)
        {
            if (value is double number && options.Edition != ReadingEdition.First)
            {
                record.Add(number);
            }
            else
            {
                record.Add(options.Edition == ReadingEdition.First ? TextInFirstEdition(value) : TextOf(value));
            }
        }

        return true;
    }

    public override void Dispose()
    {
        rows.Dispose();
        workbook.Dispose();
    }

    private static string TextOf(object? value) => value switch
    {
        DateTime { Date: { Year: 1899, Month: 12, Day: 31 } or { Year: 1904, DayOfYear: 1 } } time =>
            ValueText.Of(time.TimeOfDay),
        TimeSpan time => ValueText.Of(TimeSpan.FromMilliseconds(Math.Round(time.TotalMilliseconds))),
        Padded code => NumberText.FormatWhole(code.Number).PadLeft(code.Digits, '0'),
        bool truth => truth ? "TRUE" : "FALSE",
        _ => ValueText.Of(value),
    };

    private static string TextInFirstEdition(object? value) => value switch
    {
        // A stored 1.234 must not be taken for 1234 because text cells nearby have decimal commas.
        double number when NumberText.Format(number) is var text =>
            text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text,
        Padded code => TextInFirstEdition(code.Number),
        DateTime date => DateText.Format(date),
        TimeSpan time => time.ToString("c", CultureInfo.InvariantCulture),
        _ => TextOf(value),
    };

    /// <summary>Gives each merged cell's value to its whole range, and says whether one starts in this row.</summary>
    private bool FillMerges(SheetRow row)
    {
        var starts = false;
        while (comingMerges.TryPeek(out var range) && range.FirstLine <= row.Line)
        {
            comingMerges.Dequeue();
            if (range.FirstLine == row.Line && row.Cells.ElementAtOrDefault(range.FirstColumn) is { } value)
            {
                openMerges[range.FirstColumn] = (range, value);
                starts = true;
            }
        }

        // A title or a note that spans the table is one cell, and not a row that says the same in every column.
        var isCaption = starts && row.Cells.Count(cell => cell is not null) == 1;
        foreach (var (first, (range, value)) in openMerges)
        {
            var last = isCaption ? first : Math.Min(range.LastColumn, first + WidestMerge);
            for (var column = first; column <= last && row.Line <= range.LastLine; column++)
            {
                row.Set(column, value);
            }

            if (row.Line >= range.LastLine)
            {
                openMerges.Remove(first);
            }
        }

        return starts;
    }

    private int Find(string wanted) =>
        new ColumnIndex([.. workbook.Sheets.Select(sheet => ColumnIndex.Tidy(sheet.Name))]).Find(wanted)
            is >= 0 and var found
            ? found
            : throw new InputException($"there is no sheet '{wanted}', only {SheetNames}", new SourceLocation(Name));

    /// <summary>The first visible sheet that has the most of the expected columns, and looks like a table.</summary>
    private int Choose()
    {
        var inUse = workbook.Sheets.Index()
            .Where(sheet => sheet.Item.IsVisible)
            .Select(sheet => (sheet.Index, Rows: workbook.RowsOf(sheet.Index).Take(FirstRows).ToList()))
            .Where(sheet => sheet.Rows.Count > 0)
            .Select(sheet => (sheet.Index, Fit: FitOf(sheet.Rows)))
            .ToList();
        var chosen = inUse.Count > 0 ? inUse.MaxBy(sheet => sheet.Fit).Index : 0;
        if (inUse.Count > 1)
        {
            var message = $"of the sheets {SheetNames}, '{workbook.Sheets[chosen].Name}' is read";
            warnings.Add(Diagnostic.Warning($"{message}; choose another with --sheet", new SourceLocation(Name)));
        }

        return chosen;
    }

    // Names count within one row, since a sheet that explains the columns lists them one below the other.
    private (int Names, bool IsTable) FitOf(List<SheetRow> first)
    {
        var headers = first.Select(row => new ColumnIndex([.. row.Cells.Select(cell => ColumnIndex.Tidy($"{cell}"))]));
        var expected = options.Expected.Count > 0 ? options.Expected : options.Target is { } target ? [target] : [];
        var names = headers.Select(header => expected.Count(name => header.Find(name) >= 0)).ToList();
        var below = first.Skip(names.IndexOf(names.Max()) + 1).SelectMany(row => row.Cells).ToList();
        var hasData = below.Count > 3 || below.Exists(cell => cell is not (string or null));
        return (names.Max(), hasData || options.Edition == ReadingEdition.First);
    }

    // A damaged workbook fails with exceptions of many kinds.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (AmlException or OutOfMemoryException))
        {
            var reason = failure is ExcelDataReader.Exceptions.InvalidPasswordException
                ? "the workbook is locked with a password"
                : "it is not an Excel workbook, or it is damaged";
            throw new InputException($"cannot read it: {reason}", new SourceLocation(Name), failure);
        }
    }
}
