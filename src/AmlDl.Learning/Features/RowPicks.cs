using AmlDl.Core;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>Samples of rows that depend on no seed.</summary>
internal static class RowPicks
{
    /// <summary>All rows, or one from each of so many equal stretches; a fixed step could beat with a cycle.</summary>
    public static int[] Spread(int rows, int most)
    {
        var random = new SeededRandom(0);
        int StartOf(int stretch) => (int)((long)stretch * rows / most);
        return rows <= most
            ? [.. Enumerable.Range(0, rows)]
            : [.. Enumerable.Range(0, most).Select(i => StartOf(i) + random.Next(rows / most))];
    }

    public static NumberColumn[] Pick(this NumberColumn[] columns, int[] rows) =>
        Array.ConvertAll(columns, column => (NumberColumn)column.Select(rows));
}
