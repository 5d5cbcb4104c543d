namespace AmlDl.Core.Solving;

/// <summary>
/// Branch and bound for one sum of weighted conjunctions over chains and sets: is there a point where it reaches a
/// value? Counting, as <see cref="Sums"/> does it, must allow for every open term at once. Here a <see cref="Box"/>
/// knows that each axis is at one cell only, which is far tighter when thousands of terms share a few axes. A box
/// whose ceiling is too low is dropped, and any other is cut in two. It learns nothing, and needs little memory.
/// </summary>
/// <param name="problem">The axes and tests.</param>
/// <param name="terms">The sum. The sizes of its weights may add up to 2^56.</param>
/// <param name="least">The value to reach.</param>
/// <param name="open">For each cell, whether a point may have it.</param>
/// <param name="judge">
/// Gets a point that reaches it. It may accept the point, say that there is no such point after all, or be in doubt,
/// which is <see cref="Verdict.OutOfBudget"/>.
/// </param>
internal sealed class BoxSearch(
    BoxProblem problem, IReadOnlyList<Product> terms, long least, bool[] open, Func<int[], Verdict> judge)
{
    private const int StepsAtRoot = 12;
    private const int StepsAtNode = 3;

    // Where axes are tied, one point in doubt says little of the next.
    private const int MostDoubts = 100;

    // One for each depth, to be used again and again.
    private readonly List<Box> boxes = [new Box(problem, terms, open)];
    private readonly Stack<(int Depth, CellRun Closed)> waiting = new([(1, default)]);
    private long reached;
    private int doubts;

    /// <summary>Whether points that the judge could not decide have ended the search without a verdict.</summary>
    public bool HasGivenUp => doubts > (problem.Narrow is null || waiting.Count == 0 ? 0 : MostDoubts);

    /// <summary>Looks for a point, from where it last stopped.</summary>
    /// <param name="nodeBudget">The boxes after which to give up.</param>
    /// <param name="stop">Makes it give up.</param>
    public Verdict Resume(long nodeBudget, CancellationToken stop)
    {
        while (waiting.Count > 0 || HasGivenUp)
        {
            if (--nodeBudget < 0 || HasGivenUp || stop.IsCancellationRequested)
            {
                return Verdict.OutOfBudget;
            }

            var next = waiting.Pop();
            if (next.Depth == boxes.Count)
            {
                boxes.Add(new Box(boxes[^1]));
            }

            var box = boxes[next.Depth];
            if (box.TryCutFrom(boxes[next.Depth - 1], next.Closed) && Visit(box, next.Depth))
            {
                return Verdict.Found;
            }
        }

        return Verdict.None;
    }

    /// <summary>Gives whether a point is accepted. If not, the box is dropped or its halves are left waiting.</summary>
    private bool Visit(Box box, int depth)
    {
        var value = long.MinValue;
        for (var step = 0; step < (depth == 1 ? StepsAtRoot : StepsAtNode) && value < least; step++)
        {
            if (box.Ceiling() is var ceiling && ceiling < least)
            {
                return false;
            }

            box.CloseCellsBelow(ceiling - least);
            value = box.Rebalance(ceiling - least);
            if (value < least && depth == 1 && step % 4 == 1)
            {
                value = box.Climb();
            }
        }

        // Where axes are tied, most points are no real ones, and judging them all would take most of the time.
        var halves = box.Halves();
        var isJudged = value >= least && (problem.Narrow is null || halves is null || long.IsPow2(++reached));
        var verdict = isJudged ? judge(box.Point) : Verdict.None;
        if (halves is var (near, far))
        {
            // Each entry names the cells to close, so the near half is taken first.
            waiting.Push((depth + 1, near));
            waiting.Push((depth + 1, far));
        }

        doubts += verdict == Verdict.OutOfBudget && (problem.Narrow is null || halves is null) ? 1 : 0;
        return verdict == Verdict.Found;
    }
}
