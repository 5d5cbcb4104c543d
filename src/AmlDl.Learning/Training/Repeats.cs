using AmlDl.Core;
using AmlDl.Core.Text;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>The rows of a table that are identical in all columns that are learned from.</summary>
internal sealed class Repeats
{
    private const double LeastShareOfCopies = 0.1;
    private const int LeastDistinct = 10;
    private const int RowsJudged = 1000;

    private readonly Table table;

    public Repeats(Table table)
    {
        this.table = table;
        var columns = table.Columns.Where(column => !column.Traits.IsUnfit).ToList();
        var prints = Fingerprints(columns.Count > 0 ? columns : table.Columns, table.RowCount);
        var firstRows = new Dictionary<ulong, int>();
        Originals = [.. prints.Select((print, row) => firstRows.TryAdd(print, row) ? row : firstRows[print])];

        // Few answers to few questions repeat by chance. Two measurements that tell the rows apart do not.
        var some = firstRows.Values.Take(RowsJudged).ToList();
        bool TellsApart(Column column) => 2 * some.DistinctBy(column.CellAt).Count() > some.Count;
        AreCopies = firstRows.Count >= LeastDistinct && firstRows.Count <= (1 - LeastShareOfCopies) * table.RowCount
            && columns.Where(TellsApart).Skip(1).Any();
    }

    /// <summary>For each row, the first that is identical to it.</summary>
    public int[] Originals { get; }

    /// <summary>Whether many rows repeat, which chance does not explain.</summary>
    public bool AreCopies { get; }

    public IEnumerable<Diagnostic> OnCopies()
    {
        if (AreCopies)
        {
            var copies = Enumerable.Range(0, Originals.Length).Where(row => Originals[row] != row).ToList();
            var line = table.Lines[Originals[copies[0]]];
            yield return Diagnostic.Warning(
                $"{Phrase.Count(copies.Count, "row")} repeat an earlier one, as this one does line {line}; "
                + "copies are held out together, so that none vouches for another",
                table.Locate(copies[0]));
        }
    }

    public IEnumerable<Diagnostic> OnConflicts(int[] labels)
    {
        var others = Enumerable.Range(0, labels.Length).Where(row => labels[row] != labels[Originals[row]]).ToList();
        if (others.Count > 0)
        {
            var disputed = others.Select(row => Originals[row]).ToHashSet();
            var line = table.Lines[Originals[others[0]]];
            yield return Diagnostic.Warning(
                $"{Phrase.Count(Originals.Count(disputed.Contains), "row")} are identical to a row with another label, "
                + $"as this one is to line {line}; all are kept, and the commoner label wins",
                table.Locate(others[0]));
        }
    }

    /// <summary>For each row, a sum with a random-looking term for each cell.</summary>
    private static ulong[] Fingerprints(IEnumerable<Column> columns, int rows)
    {
        var prints = new ulong[rows];
        var salts = new SeededRandom(0);
        foreach (var column in columns)
        {
            var salt = salts.NextBits();
            if (column is NumberColumn { Bytes: { } bytes })
            {
                for (var row = 0; row < prints.Length; row++)
                {
                    prints[row] += salt * bytes[row];
                }

                continue;
            }

            for (var row = 0; row < prints.Length; row++)
            {
                var cell = column is NumberColumn numbers ? numbers[row] + 0.0 : ((CategoryColumn)column).Codes[row];
                prints[row] += SeededRandom.Mix(salt ^ BitConverter.DoubleToUInt64Bits(cell));
            }
        }

        return prints;
    }
}
