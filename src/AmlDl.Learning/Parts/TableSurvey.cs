using AmlDl.Core.Files;
using AmlDl.Tables;

namespace AmlDl.Learning.Parts;

/// <summary>
/// Finds the kinds of a file's columns without holding its rows. Each stretch is read as a table of its own, and where
/// they disagree, their cells are weighed as the reader weighs those of one stretch.
/// </summary>
internal static class TableSurvey
{
    /// <summary>The table without its rows and classes, and the number of rows that have a label.</summary>
    public static (Table Shape, int RowCount) Of(
        InputFile file, TableOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        using var rows = new LabelledRows(file, options, wanted: null);
        Table? empty = null;
        Census[] columns = [];
        foreach (var stretch in rows.Stretches(chunks: 1, cancellation))
        {
            if (empty is null)
            {
                empty = stretch;
                columns = [.. stretch.Columns.Select(column => new Census(column.Name))];
            }

            foreach (var (census, column) in columns.Zip(stretch.Columns))
            {
                census.Add(column);
            }

            progress?.Report(new WorkProgress("reading rows", rows.Count, 0));
        }

        var kinds = Array.ConvertAll(columns, census => census.ToEmptyColumn());
        return (TablePieces.Like(empty!, kinds, empty!.Labels!, []), rows.Count);
    }

    private sealed class Census(string name)
    {
        private const int FewValues = 12;

        private readonly HashSet<double> distinct = [];
        private readonly Dictionary<ColumnKind, long> cellsOfKind = [];
        private long values;
        private long words;

        public void Add(Column column)
        {
            if (column is NumberColumn numbers)
            {
                Add(numbers);
                return;
            }

            var categories = (CategoryColumn)column;
            foreach (var (text, count) in categories.Categories.Zip(categories.Counts()))
            {
                var isValue = Cell.IsValue(text);
                values += isValue ? count : 0;
                words += isValue || Cell.IsMissingNumber(text) ? 0 : count;
            }
        }

        // A column that no stretch took for numbers may have been declared to be of categories.
        public Column ToEmptyColumn() =>
            distinct.Count > 0 && (values >= 19 * words || (distinct.Count > FewValues && values > words))
                ? new NumberColumn(name, Array.Empty<double>(), cellsOfKind.MaxBy(kind => kind.Value).Key)
                : new CategoryColumn(name, [], []);

        private void Add(NumberColumn numbers)
        {
            var count = 0;
            for (var row = 0; row < numbers.Length; row++)
            {
                if (!double.IsNaN(numbers[row]))
                {
                    count++;
                    if (distinct.Count <= FewValues)
                    {
                        distinct.Add(numbers[row]);
                    }
                }
            }

            values += count;
            cellsOfKind[numbers.Kind] = cellsOfKind.GetValueOrDefault(numbers.Kind) + count;
        }
    }
}
