namespace AmlDl.Core.Solving;

/// <summary>
/// Chooses where to cut a <see cref="Box"/>: on the axis that its open terms lean on most, in the middle.
/// </summary>
/// <param name="problem">The axes and tests.</param>
/// <param name="open">The cells of the box.</param>
/// <param name="atCut">Room for a number before each cell, and after the last.</param>
internal readonly struct Halving(BoxProblem problem, bool[] open, long[] atCut)
{
    /// <summary>The two halves of one axis, that of the point first; null if the box is a single point.</summary>
    /// <param name="weights">For each test, the weight of the open terms that have it.</param>
    /// <param name="point">The best point of the box.</param>
    public (CellRun Near, CellRun Far)? Of(long[] weights, int[] point)
    {
        // A cut before a cell helps to decide the tests whose runs start or end there.
        Array.Clear(atCut);
        for (var test = 0; test < weights.Length; test++)
        {
            var (axis, runs) = problem.Tests[test];
            foreach (var run in weights[test] > 0 ? runs : [])
            {
                atCut[run.Start] += run.Start > problem.Axes[axis].Start ? weights[test] / runs.Length : 0;
                atCut[run.End] += run.End < problem.Axes[axis].End ? weights[test] / runs.Length : 0;
            }
        }

        var (chosen, cut, heaviest) = (-1, 0, -1L);
        for (var axis = 0; axis < point.Length; axis++)
        {
            if (MiddleOf(problem.Axes[axis]) is var (middle, weight) && weight > heaviest)
            {
                (chosen, cut, heaviest) = (axis, middle, weight);
            }
        }

        if (chosen < 0)
        {
            return null;
        }

        var (lower, upper) = (problem.Axes[chosen] with { End = cut }, problem.Axes[chosen] with { Start = cut });
        return point[chosen] < cut ? (lower, upper) : (upper, lower);
    }

    /// <summary>Of the cuts with open cells on both sides, the one that halves their weight; and that weight.</summary>
    private (int Cut, long Weight)? MiddleOf(CellRun axis)
    {
        var first = Array.IndexOf(open, true, axis.Start, axis.Length);
        var last = Array.LastIndexOf(open, true, axis.End - 1, axis.Length);
        var total = 0L;
        for (var cut = first + 1; cut <= last; cut++)
        {
            total += atCut[cut] + 1;
        }

        var below = 0L;
        for (var cut = first + 1; cut <= last; cut++)
        {
            below += atCut[cut] + 1;
            if (2 * below >= total)
            {
                return (cut, total);
            }
        }

        return null;
    }
}
