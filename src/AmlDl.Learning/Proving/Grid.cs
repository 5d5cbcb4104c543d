using System.Runtime.InteropServices;
using AmlDl.Core.Solving;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>
/// The open tests of a <see cref="Remainder"/> over finite axes. Each feature that they read is an axis, whose cells
/// are the values that no test tells apart, in rising order; a missing value is its last cell.
/// </summary>
internal sealed class Grid
{
    private readonly Remainder remainder;
    private readonly Dictionary<Feature, int> axisOf = [];

    public Grid(Remainder remainder)
    {
        this.remainder = remainder;
        var tests = remainder.Tests;
        var conditions = new List<List<Condition>>();
        var axisOfTest = tests.ConvertAll(test => AxisFor(test.Feature, conditions));
        for (var test = 0; test < tests.Count; test++)
        {
            conditions[axisOfTest[test]].Add(tests[test]);
        }

        var axes = new CellRun[Features.Count];
        for (var axis = 0; axis < axes.Length; axis++)
        {
            var start = Cells.Count;
            AddCells(Features[axis], conditions[axis]);
            axes[axis] = new CellRun(start, Cells.Count);
        }

        var cellTests = new CellTest[tests.Count];
        for (var test = 0; test < tests.Count; test++)
        {
            cellTests[test] = new CellTest(axisOfTest[test], RunsOf(tests[test], axes[axisOfTest[test]]));
        }

        Ties = new Ties(this, remainder.Space);
        Problem = new BoxProblem(axes, cellTests) { Narrow = Ties.Axes.Length > 0 ? Ties.Narrow : null };
    }

    /// <summary>The feature of each axis. A column comes before what is made of it.</summary>
    public List<Feature> Features { get; } = [];

    /// <summary>The values of each cell. One category stands for all that share its cell.</summary>
    public List<Extent> Cells { get; } = [];

    public BoxProblem Problem { get; }

    public Ties Ties { get; }

    public int AxisOf(int column) => axisOf[new Feature(column)];

    /// <summary>An ordinary row whose columns are at a point, whatever that makes of the other axes.</summary>
    public double[] RowAt(int[] point)
    {
        var extents = remainder.Region.ToArray();
        for (var axis = 0; axis < point.Length; axis++)
        {
            if (Features[axis].IsColumn)
            {
                extents[Features[axis].Column] = Cells[point[axis]];
            }
        }

        var row = new double[extents.Length];
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = extents[column].Only ?? remainder.Space[column].Pick(extents[column]);
        }

        return row;
    }

    private int AxisFor(Feature feature, List<List<Condition>> conditions)
    {
        if (!axisOf.TryGetValue(feature, out var axis))
        {
            foreach (var column in feature.IsColumn ? [] : feature.Columns)
            {
                AxisFor(new Feature(column), conditions);
            }

            axisOf[feature] = axis = Features.Count;
            Features.Add(feature);
            conditions.Add([]);
        }

        return axis;
    }

    private void AddCells(Feature feature, List<Condition> conditions)
    {
        var (extent, ruler) = (remainder.Region[feature.Column], remainder.Space[feature.Column]);
        if (feature.IsPair)
        {
            extent = Extent.OfPair(extent, feature.Factor, remainder.Region[feature.Other]);
            AddIntervals(extent, conditions, cell => cell);
        }
        else if (!feature.IsColumn)
        {
            var (least, most) = Calendar.RangeOf(feature.Part);
            static Extent Whole(Extent cell) => new(Math.Ceiling(cell.Low), Math.Floor(cell.High));
            AddIntervals(new Extent(least, most), conditions, Whole);
        }
        else if (extent.Categories is { } categories)
        {
            AddCategories(categories, conditions, ruler.Usual);
        }
        else if (extent.HasValues)
        {
            AddIntervals(extent, conditions, ruler.Snap);
        }

        if (extent.MayBeMissing)
        {
            Cells.Add(Extent.Missing);
        }
    }

    private void AddIntervals(Extent extent, List<Condition> conditions, Func<Extent, Extent> snap)
    {
        List<double> cuts = [extent.High];
        foreach (var condition in conditions)
        {
            foreach (var cut in (ReadOnlySpan<double>)[condition.Low, condition.High])
            {
                if (cut >= extent.Low && cut < extent.High && double.IsFinite(cut))
                {
                    cuts.Add(cut);
                }
            }
        }

        cuts.Sort();
        var low = extent.Low;
        foreach (var cut in cuts)
        {
            if (snap(new Extent(low, cut)) is { HasValues: true } cell)
            {
                Cells.Add(cell);
            }

            low = double.BitIncrement(cut);
        }
    }

    private void AddCategories(int[] categories, List<Condition> conditions, double usual)
    {
        var isNamed = new bool[categories[^1] + 1];
        foreach (var condition in conditions)
        {
            foreach (var category in condition.Set?.Members ?? [])
            {
                if (category < isNamed.Length)
                {
                    isNamed[category] = true;
                }
            }
        }

        var others = Array.FindAll(categories, category => !isNamed[category]);
        var other = others.Contains((int)usual) ? (int)usual : others.FirstOrDefault(-1);
        foreach (var category in categories)
        {
            if (isNamed[category] || category == other)
            {
                Cells.Add(new Extent(category, category));
            }
        }
    }

    private CellRun[] RunsOf(Condition condition, CellRun axis)
    {
        var cells = CollectionsMarshal.AsSpan(Cells);
        var runs = new List<CellRun>(2);
        if (condition.Set is null)
        {
            var present = axis.Length > 0 && !cells[axis.End - 1].HasValues ? axis with { End = axis.End - 1 } : axis;
            var start = condition.HasLow ? FirstAbove(condition.Low, present) : axis.Start;
            var end = Math.Max(start, FirstAbove(condition.High, present));
            runs.AddRange(condition.Negated ? [new(axis.Start, start), new(end, axis.End)] : [new(start, end)]);
            return [.. runs.FindAll(run => run.Length > 0)];
        }

        for (var cell = axis.Start; cell < axis.End; cell++)
        {
            if (!condition.Holds(cells[cell].HasValues ? cells[cell].Low : double.NaN))
            {
                continue;
            }

            if (runs is [.., var last] && last.End == cell)
            {
                runs[^1] = last with { End = cell + 1 };
            }
            else
            {
                runs.Add(new CellRun(cell, cell + 1));
            }
        }

        return [.. runs];
    }

    private int FirstAbove(double bound, CellRun cells)
    {
        var (low, high) = cells;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = Cells[middle].High > bound ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
