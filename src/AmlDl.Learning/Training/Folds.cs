using AmlDl.Core.Text;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>Deals rows into folds, each with its share of every class. A group stays in one fold.</summary>
internal static class Folds
{
    /// <summary>For each row, the first of those that it belongs with; null if each stands alone.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="group">The column whose equal cells make a group. A missing cell is in none.</param>
    /// <param name="repeats">Without that column, copies of a row make a group.</param>
    /// <param name="least">The groups that there must be.</param>
    /// <exception cref="InputException">There are fewer.</exception>
    public static int[]? Groups(Table table, string? group, Repeats repeats, int least)
    {
        if (group is null)
        {
            return repeats.AreCopies && repeats.Originals.Distinct().Count() >= least ? repeats.Originals : null;
        }

        var column = table.Column(group);
        var firstRows = new Dictionary<double, int>();
        var leaders = new int[table.RowCount];
        for (var row = 0; row < leaders.Length; row++)
        {
            var key = column is not CategoryColumn { Codes: var codes } ? column.CellAt(row).Number
                : codes[row] < 0 ? double.NaN
                : codes[row];
            leaders[row] = double.IsNaN(key) || firstRows.TryAdd(key, row) ? row : firstRows[key];
        }

        var count = leaders.Distinct().Count();
        return count >= least ? leaders : throw new InputException(
            $"found {Phrase.Count(count, "group")} in '{column.Name}', wanted {least} or more, one for each fold",
            new SourceLocation(table.Name));
    }

    /// <summary>Each row's fold.</summary>
    public static int[] Deal(Table table, int[]? groups, int folds, long seed)
    {
        var places = table.PlacesByClass(seed);
        if (groups is null)
        {
            return Array.ConvertAll(places, place => place % folds);
        }

        var foldOfGroup = new int[groups.Length];
        foreach (var (turn, leader) in groups.Distinct().OrderBy(leader => places[leader]).Index())
        {
            foldOfGroup[leader] = turn % folds;
        }

        return Array.ConvertAll(groups, leader => foldOfGroup[leader]);
    }
}
