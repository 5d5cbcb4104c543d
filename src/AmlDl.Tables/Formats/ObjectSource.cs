using System.Collections;
using AmlDl.Core.Text;
using AmlDl.Tables.Reading;

namespace AmlDl.Tables.Formats;

/// <summary>Records of values in memory. A row's line is its number, from 1.</summary>
internal sealed class ObjectSource(string[] columns, IEnumerator<object?[]> rows) : RecordSource(NameInMessages)
{
    public const string NameInMessages = "<memory>";

    private int line;

    public override IReadOnlyList<string> Columns => columns;

    /// <exception cref="InputException">The columns differ in length.</exception>
    public static ObjectSource OfColumns((string Name, IEnumerable Cells)[] columns)
    {
        var cells = Array.ConvertAll(columns, column => column.Cells as IList ?? column.Cells.Cast<object?>().ToList());
        if (Array.FindIndex(cells, column => column.Count != cells[0].Count) is >= 0 and var odd)
        {
            throw new InputException(
                $"found {Phrase.Count(cells[odd].Count, "cell")} in column '{columns[odd].Name}', "
                + $"wanted the {Phrase.Number(cells[0].Count)} of '{columns[0].Name}'");
        }

        var rows = Enumerable.Range(0, cells.FirstOrDefault()?.Count ?? 0)
            .Select(row => Array.ConvertAll(cells, column => column[row]));
        return new ObjectSource([.. columns.Select(column => column.Name)], rows.GetEnumerator());
    }

    /// <summary>A row that lacks a column which others have is missing there.</summary>
    public static ObjectSource OfRows(IReadOnlyList<object> rows)
    {
        var index = new OrderedDictionary<string, bool>();
        foreach (var field in rows.SelectMany(RowFields.Of))
        {
            index.TryAdd(field.Key, true);
        }

        return new ObjectSource([.. index.Keys], rows.Select(CellsOf).GetEnumerator());

        object?[] CellsOf(object row)
        {
            var cells = new object?[index.Count];
            foreach (var (name, value) in RowFields.Of(row))
            {
                cells[index.IndexOf(name)] = value;
            }

            return cells;
        }
    }

    public override bool Read(Record record)
    {
        if (!rows.MoveNext())
        {
            return false;
        }

        record.Start(++line);
        Array.ForEach(rows.Current, record.AddValue);
        return true;
    }

    public override void Dispose() => rows.Dispose();
}
