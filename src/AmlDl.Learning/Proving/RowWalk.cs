using AmlDl.Core;
using AmlDl.Core.Solving;

namespace AmlDl.Learning.Proving;

/// <summary>
/// Looks for a witness by changing one column of a real row at a time, and keeping the changes that bring the sums
/// nearer to their bounds. It proves nothing, but needs no reasoning about rules or about sums of columns.
/// </summary>
internal sealed class RowWalk
{
    private const int StepsPerColumn = 60;

    private readonly Remainder remainder;
    private readonly Grid grid;
    private readonly SeededRandom random = new(0);
    private readonly int[] freeAxes;
    private readonly int[] freeColumns;

    public RowWalk(Remainder remainder, Grid grid)
    {
        (this.remainder, this.grid) = (remainder, grid);
        var derived = remainder.Question.Definitions.Select(definition => definition.Column).ToHashSet();
        var read = remainder.Required.Columns.Concat(grid.Features.SelectMany(feature => feature.Columns))
            .Concat(remainder.Sums.SelectMany(sum => sum.Guard.Columns));
        freeColumns = [.. read.Except(derived).Where(column => remainder.Region[column].Only is null)];
        freeAxes = Array.ConvertAll(freeColumns, column => grid.Features.IndexOf(new(column)));
    }

    /// <summary>A witness, or null if none was met in so many steps.</summary>
    public double[]? Find(long steps, CancellationToken stop)
    {
        var row = remainder.OrdinaryRow();
        var (lack, idle) = (double.PositiveInfinity, 0);
        for (; steps > 0 && freeColumns.Length > 0 && !stop.IsCancellationRequested; steps--)
        {
            var next = row.ToArray();
            var startsAfresh = ++idle > StepsPerColumn * freeColumns.Length || double.IsInfinity(lack);
            var changed = startsAfresh ? Enumerable.Range(0, freeColumns.Length) : [random.Next(freeColumns.Length)];
            foreach (var free in changed)
            {
                next[freeColumns[free]] = Draw(free, row[freeColumns[free]]);
            }

            var nextLack = LackOf(next);
            if (nextLack == 0 && remainder.Question.IsWitness(next))
            {
                return next;
            }

            if (nextLack <= lack || startsAfresh)
            {
                (row, lack, idle) = (next, nextLack, nextLack < lack || startsAfresh ? 0 : idle);
            }
        }

        return null;
    }

    /// <summary>
    /// A value from some cell; or one from the range of training, which finds what lies between cells.
    /// </summary>
    private double Draw(int free, double present)
    {
        var (extent, ruler) = (remainder.Region[freeColumns[free]], remainder.Space[freeColumns[free]]);
        if (freeAxes[free] >= 0 && (extent.Categories is not null || random.Next(2) == 0))
        {
            var cells = grid.Problem.Axes[freeAxes[free]];
            extent = grid.Cells[cells.Start + random.Next(cells.Length)];
        }
        else if (extent.Categories is { } categories)
        {
            return categories[random.Next(categories.Length)];
        }

        // Some steps are small, and a few go far beyond training.
        var (low, high) = ruler.Input.Profile is { } seen && seen.Low < seen.High ? (seen.Low, seen.High) : (0, 255);
        var near = random.Next(2) == 0 || double.IsNaN(present)
            ? low + (random.NextDouble() * (high - low))
            : present + ((random.NextDouble() - 0.5) * (high - low) * Math.ScaleB(1, 3 - random.Next(10)));
        return ruler.Pick(extent, near);
    }

    /// <summary>How far the sums of a row fall short; infinite if it does not meet the requirement.</summary>
    private double LackOf(double[] row)
    {
        foreach (var (column, isYes) in remainder.Question.Definitions)
        {
            row[column] = isYes.Holds(row) ? 1 : 0;
        }

        if (!remainder.Required.Holds(row))
        {
            return double.PositiveInfinity;
        }

        var truths = remainder.Tests.ConvertAll(test => test.HoldsIn(row)).ToArray();
        return remainder.Sums.Where(sum => sum.Guard.Holds(row))
            .Sum(sum => (double)Math.Max(0, sum.Least - ValueOf(sum.Terms, truths)));
    }

    private static long ValueOf(List<Product> terms, bool[] truths)
    {
        var value = 0L;
        foreach (var (weight, tests) in terms)
        {
            var holds = true;
            foreach (var test in tests)
            {
                holds &= truths[test];
            }

            value += holds ? weight : 0;
        }

        return value;
    }
}
