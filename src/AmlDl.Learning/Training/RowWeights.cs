using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>How much each row counts in training. The mean is 1.</summary>
internal static class RowWeights
{
    /// <exception cref="InputException">A weight is missing, negative or no number, or all are 0.</exception>
    public static float[] Of(Table table, LearnOptions options)
    {
        var weights = options.Weight is { } name ? Read(table, name) : [.. Enumerable.Repeat(1.0, table.RowCount)];
        if (options.Balance)
        {
            var labels = table.Labels!.Codes;
            var totals = Totals(labels, table.Labels.Categories.Length, row => weights[row]);
            weights = [.. weights.Select((weight, row) => weight > 0 ? weight / totals[labels[row]] : 0)];
        }

        var mean = weights.Sum() / weights.Length;
        return Array.ConvertAll(weights, weight => (float)(weight / mean));
    }

    /// <summary>The weight of each class.</summary>
    public static double[] Totals(int[] labels, int classCount, Func<int, double> weightOf)
    {
        var totals = new double[classCount];
        for (var row = 0; row < labels.Length; row++)
        {
            totals[labels[row]] += weightOf(row);
        }

        return totals;
    }

    private static double[] Read(Table table, string name)
    {
        var column = table.Column(name);
        var weights = new double[table.RowCount];
        for (var row = 0; row < weights.Length; row++)
        {
            var cell = column.CellAt(row);
            if (cell is not { Kind: CellKind.Number, Number: >= 0 and < double.PositiveInfinity })
            {
                var found = cell.Kind == CellKind.Missing ? "no number" : $"'{cell}'";
                throw new InputException(
                    $"found {found} in the weights '{column.Name}', wanted a number from 0 up", table.Locate(row));
            }

            weights[row] = cell.Number;
        }

        var largest = weights.DefaultIfEmpty(1).Max();
        return largest > 0
            ? Array.ConvertAll(weights, weight => weight / largest)
            : throw new InputException($"the weight '{column.Name}' is 0 here and in every other row", table.Locate(0));
    }
}
