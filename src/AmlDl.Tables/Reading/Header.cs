using AmlDl.Core.Text;
using AmlDl.Tables.Formats;

namespace AmlDl.Tables.Reading;

/// <summary>The names of a table's columns, and where its rows start among the first records of its file.</summary>
internal sealed class Header
{
    private readonly RecordSource source;

    /// <param name="source">The file.</param>
    /// <param name="records">Its first records, none blank or a comment; none if it states its columns.</param>
    /// <param name="options">What the user said of the file.</param>
    public Header(RecordSource source, List<Record> records, TableOptions options)
    {
        this.source = source;
        if (source.Columns is { } stated)
        {
            Names = Distinct(stated);
        }
        else if (options.HasHeader)
        {
            var levels = FindLevels(records, options);
            Record = levels[^1];
            Names = Distinct(NamesOf(levels, records[Length..]));
        }
        else
        {
            Names = Distinct([.. Enumerable.Repeat("", WidthOf(records[0], records))]);
        }
    }

    /// <summary>A distinct name for each column.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The header's last row, if the file has one.</summary>
    public Record? Record { get; }

    /// <summary>How many of the records come before the rows of data.</summary>
    public int Length { get; private set; }

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>The rows of the header: one, or several if merged cells group the columns.</summary>
    private List<Record> FindLevels(List<Record> records, TableOptions options)
    {
        var first = options.Skip is null ? Layout.FindHeader(records, options.Target) : 0;
        var last = first;
        while (first > 0 && Layout.Groups(records[first - 1], records[first]))
        {
            first--;
        }

        while (last + 1 < records.Count && Layout.Groups(records[last], records[last + 1]))
        {
            last++;
        }

        if (first > 0)
        {
            Warn($"took this line as the header, and skipped {Phrase.Count(first, "line")} above it", records[first]);
        }

        if (first == last && Layout.LooksLikeData(records[first]))
        {
            Warn("took this line as the header, though it looks like data; if it is, pass --no-header", records[first]);
        }

        Length = last + 1;
        if (Layout.StartsWithUnits(records[Length..]))
        {
            Warn("skipped this row, which seems to hold the units of the columns", records[Length++]);
        }

        return records[first..(last + 1)];
    }

    private List<string> NamesOf(List<Record> levels, List<Record> rows)
    {
        var width = levels.Max(level => WidthOf(level, rows));
        var paths = Enumerable.Range(0, width)
            .Select(cell => levels.Select(level => level[cell].ToString()).Except([""]).ToList())
            .ToList();

        // The name of a group is needed only where the name below it says too little.
        var uses = paths.CountBy(path => path.LastOrDefault("")).ToDictionary();
        var names = paths.ConvertAll(
            path => path is [.., var own] && uses[own] == 1 && !Cell.IsValue(own) ? own : string.Join(' ', path));
        if (source.Separator is { } separator && Layout.HasRowNames(levels[0], rows, separator))
        {
            Warn("every row has one cell more than the header, so the first is taken as its name: 'row'", levels[0]);
            names = ["row", .. names.Take(Math.Max(levels[0].Width, rows.Max(row => row.Width) - 1))];
        }

        return names;
    }

    // A sheet's rows end at their last value, so a column without a name shows only in the rows below.
    private int WidthOf(Record first, List<Record> rows)
    {
        var widest = rows.Where(row => source.Separator is not null || !Layout.IsFarOff(row, first))
            .Select(row => row.Width).DefaultIfEmpty().Max();
        return Math.Max(first.Width, source.Separator is null ? widest : Math.Min(first.Count, widest));
    }

    private List<string> Distinct(IReadOnlyList<string> written)
    {
        var names = new List<string>();
        var taken = new HashSet<string>(StringComparer.Ordinal);
        var repeats = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var name in written)
        {
            var given = ColumnIndex.Tidy(name) is { Length: > 0 } tidy ? tidy : $"column{names.Count + 1}";
            var distinct = given;
            while (!taken.Add(distinct))
            {
                repeats[given] = repeats.GetValueOrDefault(given, 1) + 1;
                distinct = $"{given}_{repeats[given]}";
            }

            names.Add(distinct);
        }

        if (repeats.Count > 0)
        {
            var repeated = Phrase.List(repeats.Keys.Select(key => $"'{key}'"), repeats.Count, 5);
            Warn($"the header repeats {repeated}; the later columns get _2, _3 and so on after the name", Record);
        }

        return names;
    }

    private void Warn(string message, Record? record) =>
        Warnings.Add(Diagnostic.Warning(message, new SourceLocation(source.Name, record?.Line ?? 0)));
}
