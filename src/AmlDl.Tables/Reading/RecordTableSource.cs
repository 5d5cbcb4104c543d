using AmlDl.Core.Text;
using AmlDl.Tables.Formats;

namespace AmlDl.Tables.Reading;

/// <summary>Tables from every format that has rows and named columns.</summary>
internal sealed class RecordTableSource : TableSource
{
    private readonly RowReader reader;
    private readonly TableOptions options;
    private readonly RecordBatches batches;
    private readonly List<(int Column, Tally Strays)> inputs = [];
    private readonly ColumnKind[] kinds;
    private readonly bool choosesColumns;
    private readonly int target;
    private readonly int[] copied;

    public RecordTableSource(Func<TableOptions, RecordSource> open, TableOptions given, WantedColumns? wanted)
    {
        options = wanted is null ? given : wanted.Reading.Apply(given) with
        {
            Target = given.Target ?? wanted.Target,
            Expected = [wanted.Target, .. wanted.Columns.Select(column => column.Name)],
        };
        reader = new RowReader(open(options), options) { WarnsOfMarks = wanted?.AreOfTraining ?? true };
        choosesColumns = wanted is null;
        kinds = new ColumnKind[reader.Columns.Count];
        try
        {
            batches = new RecordBatches(reader.Records, options.Threads);
            target = given.Target is not null ? reader.Require(given.Target)
                : wanted is not null ? reader.Find(wanted.Target)
                : -1;
            copied = reader.RequireAll(wanted?.Copied ?? []);
            foreach (var (column, kind) in wanted is null ? Choose() : Match(wanted))
            {
                reader.CellsOf(column).Kind = kind;
                inputs.Add((column, new Tally()));
            }

            // A column that the model reads holds no labels, though its name may differ from theirs only in case.
            target = inputs.Exists(input => input.Column == target) ? -1 : target;
            if (target >= 0)
            {
                reader.CellsOf(target).Kind = ColumnKind.Category;
                reader.CellsOf(target).Missing.IsOfLabels = true;
            }
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    public override IReadOnlyList<Diagnostic> Warnings =>
    [
        .. reader.Warnings,
        .. inputs.SelectMany(input =>
            NumberColumn.WarnOfStrays(input.Strays, reader.Name, reader.Columns[input.Column], kinds[input.Column])),
    ];

    public override Table Read(int mostRows, CancellationToken cancellation) =>
        Read(mostRows, int.MaxValue, report: null, cancellation).Table;

    public override (Table Shape, long RowCount) Survey(Action<long> report, CancellationToken cancellation)
    {
        var (first, labelled) = Read(long.MaxValue, ColumnLooks.RowsJudged(inputs.Count), report, cancellation);
        var columns = first.Columns.Select(column => column is CategoryColumn
            ? new CategoryColumn(column.Name, [], []).With(column.Traits)
            : column.Select([]));
        var labels = first.Labels is null ? null : new CategoryColumn(first.Labels.Name, [], []);
        return (first.With([.. columns], labels, []), labelled);
    }

    public override void Dispose() => reader.Dispose();

    private (Table Table, long Labelled) Read(
        long mostRows, int keptRows, Action<long>? report, CancellationToken cancellation)
    {
        var expected = (int)Math.Clamp(reader.Records.Source.ExpectedRecords, 0, Math.Min(mostRows, keptRows));
        var builders = inputs.Select(input => input.Column).Concat(target < 0 ? [] : [target])
            .Select(column => new ColumnBuilder(reader.CellsOf(column), column, keptRows, expected))
            .ToArray();
        var copies = Array.ConvertAll(copied, column => (reader.Columns[column], Cells: new List<string>()));
        var lines = new List<int>();
        long rows = 0;
        batches.Read(mostRows, [Copy, .. builders.Select(builder => (RecordBatches.Taker)builder.Add)], cancellation);
        var built = new Column[builders.Length];
        batches.InParallel(built.Length, i => built[i] = builders[i].Build(), cancellation);
        var columns = Settle(built[..inputs.Count], builders, rows);
        var missing = builders.Take(inputs.Count).SelectMany(builder => builder.MissingWords)
            .AggregateBy(word => word.Key, 0L, (sum, word) => sum + word.Value)
            .OrderByDescending(word => word.Value)
            .ThenBy(word => word.Key, StringComparer.Ordinal);
        var table = new Table(reader.Name, columns, target < 0 ? null : (CategoryColumn)built[^1], [.. lines])
        {
            Copied = copies,
            MissingWords = [.. missing],
            Reading = new TableReading(options.Edition, options.Missing),
        };
        return (table, rows - (target < 0 ? 0 : builders[^1].MissingWords.Values.Sum()));

        void Copy(ReadOnlySpan<Record> batch)
        {
            foreach (var record in batch[..Math.Min(batch.Length, keptRows - lines.Count)])
            {
                lines.Add(record.Line);
                for (var i = 0; i < copied.Length; i++)
                {
                    copies[i].Cells.Add(record[copied[i]].ToString());
                }
            }

            rows += batch.Length;
            report?.Invoke(rows);
        }
    }

    /// <summary>Notes what there is to say of the columns of a stretch, and marks those that are unfit.</summary>
    private Column[] Settle(Column[] columns, ColumnBuilder[] builders, long rows)
    {
        foreach (var (i, (column, strays)) in inputs.Index())
        {
            kinds[column] = columns[i].Kind;
            strays.Add(builders[i].Strays);
        }

        if (choosesColumns)
        {
            var chosen = reader.RequireAll([.. options.Columns, .. options.Numeric]).ToHashSet();
            ColumnLooks.Mark(columns, rows, i => chosen.Contains(inputs[i].Column));
        }

        return columns;
    }

    private IEnumerable<(int Column, ColumnKind? Kind)> Choose()
    {
        var ignored = reader.RequireAll(options.Ignore).ToHashSet();
        var chosen = reader.RequireAll(options.Columns).ToHashSet();
        var categorical = reader.RequireAll(options.Categorical).ToHashSet();
        var numeric = reader.RequireAll(options.Numeric).ToHashSet();
        if (ignored.Contains(target))
        {
            throw new InputException($"the target '{options.Target}' cannot also be ignored", reader.Header);
        }

        if (numeric.Intersect(categorical).ToList() is [var both, ..])
        {
            throw new InputException($"'{reader.Columns[both]}' cannot be both numeric and categorical", reader.Header);
        }

        var known = options.KnownKinds.DistinctBy(each => reader.Find(each.Name))
            .ToDictionary(each => reader.Find(each.Name), each => (ColumnKind?)each.Kind);
        ColumnKind? KindOf(int column) => numeric.Contains(column) ? ColumnKind.Number
            : categorical.Contains(column) || reader.Records.Source.IsCategorical(column) ? ColumnKind.Category
            : known.GetValueOrDefault(column);
        return Enumerable.Range(0, reader.Columns.Count)
            .Where(column => column != target && !ignored.Contains(column))
            .Where(column => chosen.Count == 0 || chosen.Contains(column))
            .Select(column => (column, KindOf(column)));
    }

    private IEnumerable<(int Column, ColumnKind? Kind)> Match(WantedColumns wanted)
    {
        // One column must not stand in for two whose names differ only in case.
        var needed = wanted.Columns.Select(column => column.Name).ToHashSet();
        var absent = needed
            .Where(name => reader.Find(name) is var found
                && (found < 0 || (reader.Columns[found] != name && needed.Contains(reader.Columns[found]))))
            .ToList();
        if (absent.Count > 0)
        {
            var spare = reader.Columns.Except([wanted.Target, .. needed]);
            var names = Phrase.List(absent.Select(name => $"'{name}'"), absent.Count, 8);
            var hint =
                Spelling.Nearest(absent[0], spare) is { } near ? $"; is '{near}' meant to be '{absent[0]}'?" : "";
            throw new InputException(
                $"the table lacks {Phrase.Count(absent.Count, "column")} that the model reads: {names}{hint}"
                + reader.Records.Advice,
                reader.Header);
        }

        return wanted.Columns.Concat(wanted.Optional)
            .Select(column => (Column: reader.Find(column.Name), (ColumnKind?)column.Kind))
            .Where(column => column.Column >= 0)
            .DistinctBy(column => column.Column);
    }
}
