using AmlDl.Core.Solving;

namespace AmlDl.Learning.Proving;

/// <summary>
/// The axes of a <see cref="Grid"/> that follow from columns: sums of two, and parts of dates. A search moves them
/// freely, so that not every point of the grid is a row. This finds the row, or what rules it out.
/// </summary>
internal sealed class Ties(Grid grid, RowSpace space)
{
    public int[] Axes { get; } =
        [.. grid.Features.Index().Where(axis => !axis.Item.IsColumn).Select(axis => axis.Index)];

    private CellRun[] CellsOfAxes => grid.Problem.Axes;

    /// <summary>The axes of the columns that a tied axis is made of.</summary>
    public int[] SourcesOf(int axis) => Array.ConvertAll(grid.Features[axis].Columns, grid.AxisOf);

    /// <summary>Closes the cells of sums that their columns cannot reach, and the reverse.</summary>
    public void Narrow(bool[] open)
    {
        var hulls = CellsOfAxes.Select((_, axis) => Trim(axis, open, _ => true, mayBeMissing: true)).ToArray();
        foreach (var axis in Axes)
        {
            if (grid.Features[axis] is { IsPair: true } pair && !hulls[axis].MayBeMissing)
            {
                var (first, second) = (grid.AxisOf(pair.Column), grid.AxisOf(pair.Other));
                var (sum, left, right) = (hulls[axis], hulls[first], hulls[second]);
                hulls[first] = Trim(first, open, cell => Extent.OfPair(cell, pair.Factor, right).Meets(sum), false);
                hulls[second] = Trim(second, open, cell => Extent.OfPair(left, pair.Factor, cell).Meets(sum), false);
            }
        }

        foreach (var axis in Axes)
        {
            if (grid.Features[axis] is { IsPair: true } pair)
            {
                var reach = Extent.OfPair(hulls[grid.AxisOf(pair.Column)], pair.Factor, hulls[grid.AxisOf(pair.Other)]);
                Trim(axis, open, reach.Meets, reach.MayBeMissing);
            }
        }
    }

    /// <summary>Moves the columns of a row within their cells until every axis is at the point.</summary>
    /// <returns>Whether that was done, cannot be done, or was given up.</returns>
    public Verdict Realize(int[] point, double[] row)
    {
        bool IsMissing(int axis) => !grid.Cells[point[axis]].HasValues;
        if (Array.Exists(Axes, axis => IsMissing(axis) != Array.Exists(SourcesOf(axis), IsMissing)))
        {
            return Verdict.None;
        }

        var runs = Array.ConvertAll(point, cell => new CellRun(cell, cell + 1));
        return Solve(Array.FindAll(Axes, axis => !IsMissing(axis)), runs, row);
    }

    /// <summary>
    /// For a point that is no row: wide runs around it that no row lies in all of. Missing cells must agree.
    /// </summary>
    public IEnumerable<(int Axis, CellRun Run)[]> Explain(int[] point, double[] row)
    {
        var runs = Array.ConvertAll(point, cell => new CellRun(cell, cell + 1));
        var present = Array.FindAll(Axes, axis => grid.Cells[point[axis]].HasValues);
        bool IsRefuted(int[] ties) => Solve(ties, runs, [.. row]) == Verdict.None;
        var culprits = present.Select(axis => new[] { axis }).Where(IsRefuted).ToList();
        if (culprits is [])
        {
            culprits.Add(present.Aggregate(present, (kept, axis) =>
                Array.FindAll(kept, other => other != axis) is var rest && IsRefuted(rest) ? rest : kept));
        }

        foreach (var ties in culprits)
        {
            runs = Array.ConvertAll(point, cell => new CellRun(cell, cell + 1));
            int[] involved = [.. ties.Concat(ties.SelectMany(SourcesOf)).Distinct()];
            Array.ForEach(involved, axis => Widen(runs, axis, () => IsRefuted(ties)));
            yield return Array.ConvertAll(involved, axis => (axis, runs[axis]));
        }
    }

    /// <summary>The cells of an axis that have values.</summary>
    public CellRun PresentCells(int axis) => CellsOfAxes[axis] is var cells && grid.Cells[cells.End - 1].HasValues
        ? cells
        : cells with { End = cells.End - 1 };

    /// <summary>Stretches a run at both ends, by halving, as far as it stays refuted.</summary>
    private void Widen(CellRun[] runs, int axis, Func<bool> isRefuted)
    {
        var all = PresentCells(axis);
        void Stretch(int room, Func<CellRun, int, CellRun> by)
        {
            for (var step = room; step > 0;)
            {
                var before = runs[axis];
                runs[axis] = by(before, step);
                (runs[axis], room) = isRefuted() ? (runs[axis], room - step) : (before, step - 1);
                step = (room + 1) / 2;
            }
        }

        Stretch(runs[axis].Start - all.Start, (run, step) => run with { Start = run.Start - step });
        Stretch(all.End - runs[axis].End, (run, step) => run with { End = run.End + step });
    }

    private Verdict Solve(int[] ties, CellRun[] runs, double[] row)
    {
        Extent Hull(int axis) => new(grid.Cells[runs[axis].Start].Low, grid.Cells[runs[axis].End - 1].High);
        var extents = new Extent[row.Length];
        foreach (var axis in ties.SelectMany(SourcesOf))
        {
            extents[grid.Features[axis].Column] = Hull(axis);
        }

        var solver = new TieSolver(space, Array.ConvertAll(ties, axis => (grid.Features[axis], Hull(axis))));
        return solver.Solve(extents, row);
    }

    /// <summary>Closes cells from both ends of an axis until one may stay, and gives what is left.</summary>
    private Extent Trim(int axis, bool[] open, Func<Extent, bool> mayStay, bool mayBeMissing)
    {
        var (cells, present) = (CellsOfAxes[axis], PresentCells(axis));
        open[cells.End - 1] &= mayBeMissing || present == cells;
        var (first, last) = (present.Start, present.End - 1);
        while (first <= last && !(open[first] && mayStay(grid.Cells[first])))
        {
            open[first++] = false;
        }

        while (last > first && !(open[last] && mayStay(grid.Cells[last])))
        {
            open[last--] = false;
        }

        var hull = first <= last ? new Extent(grid.Cells[first].Low, grid.Cells[last].High) : Extent.Missing;
        return hull with { MayBeMissing = present != cells && open[cells.End - 1] };
    }
}
