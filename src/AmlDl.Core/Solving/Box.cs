using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// A node of a <see cref="BoxSearch"/>: the cells that are open, and the terms that still have several open tests.
/// </summary>
/// <remarks>
/// Each such term lends a share of its weight to each test. A positive term w a b is at most p a + q b if p + q = w,
/// and a negative one at most m (1 - a - b) for any m from 0 to w. The sum then falls apart into one for each axis,
/// whose best cells give a ceiling. Any shares give a true ceiling, in whole numbers; moving them away from the tests
/// that hold at the best cells gives a lower one. This is the dual of the linear relaxation, by subgradients.
/// </remarks>
internal sealed class Box
{
    private const byte Open = 2;

    // A step aims somewhat past the ceiling that is wanted, and moves at most this part of a weight.
    private const double Gain = 1.5;
    private const double MostRate = 0.4;

    private readonly BoxProblem problem;
    private readonly bool[] open;

    // What each cell gets from terms with one open test; the same with all shares; and room for differences.
    private readonly long[] own;
    private readonly long[] totals;
    private readonly long[] steps;

    // For each test: the shares that it has; and 1 if it holds, 0 if it fails, or Open.
    private readonly long[] lent;
    private readonly byte[] truths;
    private readonly int[] openBefore;

    private Term[] terms = [];
    private Share[] shares = [];
    private int termCount;
    private int shareCount;
    private long settled;

    /// <summary>The whole problem, to be cut from.</summary>
    public Box(BoxProblem problem, IReadOnlyList<Product> sum, bool[] open)
        : this(problem, new long[problem.CellCount], new long[problem.CellCount + 1])
    {
        open.CopyTo(this.open, 0);
        terms = new Term[sum.Count];
        shares = new Share[sum.Sum(term => term.Tests.Length)];
        foreach (var (weight, tests) in sum)
        {
            terms[termCount++] = new Term(weight, shareCount, tests.Length);
            foreach (var test in tests)
            {
                shares[shareCount++] = new Share(test, 0);
            }
        }
    }

    /// <summary>An empty box that shares its scratch space with another.</summary>
    public Box(Box other)
        : this(other.problem, other.totals, other.steps)
    {
    }

    private Box(BoxProblem problem, long[] totals, long[] steps)
    {
        (this.problem, this.totals, this.steps) = (problem, totals, steps);
        open = new bool[problem.CellCount];
        own = new long[problem.CellCount];
        openBefore = new int[problem.CellCount + 1];
        lent = new long[problem.Tests.Length];
        truths = new byte[problem.Tests.Length];
        Point = new int[problem.Axes.Length];
    }

    /// <summary>The best cell of each axis, after <see cref="Ceiling"/> or <see cref="Climb"/>.</summary>
    public int[] Point { get; }

    /// <summary>Becomes another box less some cells. Gives false if that leaves an axis none.</summary>
    public bool TryCutFrom(Box parent, CellRun closed)
    {
        parent.open.CopyTo(open, 0);
        open.AsSpan(closed.Start, closed.Length).Clear();
        problem.Narrow?.Invoke(open);
        for (var cell = 0; cell < open.Length; cell++)
        {
            openBefore[cell + 1] = openBefore[cell] + (open[cell] ? 1 : 0);
        }

        foreach (var axis in problem.Axes)
        {
            if (CountOpen(axis) == 0)
            {
                return false;
            }
        }

        for (var test = 0; test < truths.Length; test++)
        {
            var (axis, runs) = problem.Tests[test];
            var count = 0;
            foreach (var run in runs)
            {
                count += CountOpen(run);
            }

            truths[test] = count == 0 ? (byte)0 : count == CountOpen(problem.Axes[axis]) ? (byte)1 : Open;
        }

        TakeTerms(parent);
        return true;
    }

    /// <summary>A value that the sum exceeds at no point of the box.</summary>
    public long Ceiling()
    {
        Spread(lent, own, totals);
        var ceiling = settled;
        for (var axis = 0; axis < Point.Length; axis++)
        {
            ceiling += totals[Point[axis] = BestCell(axis)];
        }

        foreach (var term in terms.AsSpan(0, termCount))
        {
            ceiling -= term.Weight < 0 ? shares[term.First].Amount * (term.Count - 1) : 0;
        }

        return ceiling;
    }

    /// <summary>
    /// After <see cref="Ceiling"/>: closes the cells that would lower it by more than it has to spare.
    /// </summary>
    public void CloseCellsBelow(long spare)
    {
        for (var axis = 0; axis < Point.Length; axis++)
        {
            var lowest = totals[Point[axis]] - spare;
            for (var cell = problem.Axes[axis].Start; cell < problem.Axes[axis].End; cell++)
            {
                open[cell] &= totals[cell] >= lowest;
            }
        }
    }

    /// <summary>Moves the shares so as to lower the ceiling by about so much, and gives the sum at the point.</summary>
    public long Rebalance(long excess)
    {
        var value = ValueAtPoint(out var pull);
        var rate = Math.Min(MostRate, Gain * (excess + 1) / Math.Max(1, pull));
        foreach (var term in terms.AsSpan(0, termCount))
        {
            var mine = shares.AsSpan(term.First, term.Count);
            var move = (long)(rate * Math.Abs(term.Weight));
            if (term.Weight < 0 && term.Failing != 1)
            {
                var change = Math.Clamp(mine[0].Amount + (move * (term.Failing - 1)), term.Weight, 0) - mine[0].Amount;
                foreach (ref var share in mine)
                {
                    Lend(ref share, change);
                }
            }
            else if (term.Weight > 0 && term.Failing > 0 && term.Failing < term.Count)
            {
                Shift(mine, move, term.Failing);
            }
        }

        return value;
    }

    /// <summary>Moves the point along one axis at a time while the sum rises, and gives the sum there.</summary>
    public long Climb()
    {
        var gains = new long[lent.Length];
        var value = ValueAtPoint(out _);
        for (int axis = 0, idle = 0; idle < Point.Length; axis = (axis + 1) % Point.Length, idle++)
        {
            GatherGains(axis, gains);
            Spread(gains, own, totals);
            var (before, best) = (Point[axis], BestCell(axis));
            if (totals[best] <= totals[before])
            {
                continue;
            }

            // A term with two tests of one axis may promise a gain that is not there.
            Point[axis] = best;
            if (ValueAtPoint(out _) is var next && next <= value)
            {
                Point[axis] = before;
                return ValueAtPoint(out _);
            }

            (value, idle) = (next, 0);
        }

        return value;
    }

    /// <inheritdoc cref="Halving.Of"/>
    public (CellRun Near, CellRun Far)? Halves()
    {
        var weights = new long[lent.Length];
        foreach (var term in terms.AsSpan(0, termCount))
        {
            foreach (var share in shares.AsSpan(term.First, term.Count))
            {
                weights[share.Test] += Math.Abs(term.Weight);
            }
        }

        return new Halving(problem, open, steps).Of(weights, Point);
    }

    private int CountOpen(CellRun run) => openBefore[run.End] - openBefore[run.Start];

    private void TakeTerms(Box parent)
    {
        SetList.Grow(ref terms, parent.termCount);
        SetList.Grow(ref shares, parent.shareCount);
        (termCount, shareCount, settled) = (0, 0, parent.settled);
        Array.Clear(lent);
        foreach (var term in parent.terms.AsSpan(0, parent.termCount))
        {
            var (count, mayHold) = (0, true);
            foreach (var share in parent.shares.AsSpan(term.First, term.Count))
            {
                shares[shareCount + count] = share;
                count += truths[share.Test] >> 1;
                mayHold &= truths[share.Test] != 0;
            }

            if (mayHold && count > 1)
            {
                terms[termCount++] = new Term(term.Weight, shareCount, count);
                shareCount += count;
            }
            else if (mayHold)
            {
                (count == 0 ? ref settled : ref lent[shares[shareCount].Test]) += term.Weight;
            }
        }

        Spread(lent, parent.own, own);
        Array.Clear(lent);
        foreach (var term in terms.AsSpan(0, termCount))
        {
            LendAll(shares.AsSpan(term.First, term.Count), term.Weight);
        }
    }

    /// <summary>
    /// Counts the shares of a term. What a positive one had lent to tests that now hold goes to the rest.
    /// </summary>
    private void LendAll(Span<Share> mine, long weight)
    {
        var rest = weight;
        foreach (var share in mine)
        {
            lent[share.Test] += share.Amount;
            rest -= share.Amount;
        }

        for (var i = 0; weight > 0 && rest > 0; i++)
        {
            var amount = i == mine.Length - 1 ? rest : (long)((double)rest / (mine.Length - i));
            Lend(ref mine[i], amount);
            rest -= amount;
        }
    }

    private void Lend(ref Share share, long amount)
    {
        share.Amount += amount;
        lent[share.Test] += amount;
    }

    /// <summary>Moves shares from the tests that hold at the point to those that fail.</summary>
    private void Shift(Span<Share> mine, long move, int failing)
    {
        var (each, freed) = ((long)((double)move * failing / mine.Length), 0L);
        foreach (ref var share in mine)
        {
            var amount = Math.Min(share.Amount, each) * truths[share.Test];
            Lend(ref share, -amount);
            freed += amount;
        }

        foreach (ref var share in mine)
        {
            if (truths[share.Test] == 0)
            {
                var amount = failing == 1 ? freed : (long)((double)freed / failing);
                Lend(ref share, amount);
                (freed, failing) = (freed - amount, failing - 1);
            }
        }
    }

    /// <summary>
    /// Notes which tests and terms hold at the point. The pull is how much the shares can still move.
    /// </summary>
    private long ValueAtPoint(out double pull)
    {
        for (var test = 0; test < truths.Length; test++)
        {
            truths[test] = problem.Tests[test].HoldsAt(Point) ? (byte)1 : (byte)0;
        }

        var value = settled;
        foreach (var cell in Point)
        {
            value += own[cell];
        }

        pull = 0;
        foreach (ref var term in terms.AsSpan(0, termCount))
        {
            var (failing, relaxed) = (term.Count, 0L);
            foreach (var share in shares.AsSpan(term.First, term.Count))
            {
                failing -= truths[share.Test];
                relaxed += share.Amount * truths[share.Test];
            }

            term.Failing = failing;
            var actual = failing == 0 ? term.Weight : 0;
            relaxed -= term.Weight < 0 ? shares[term.First].Amount * (term.Count - 1) : 0;
            value += actual;
            pull += relaxed > actual ? Math.Abs(term.Weight) : 0;
        }

        return value;
    }

    /// <summary>Gives each term that only one axis decides, with the others at the point, to its test there.</summary>
    private void GatherGains(int axis, long[] gains)
    {
        Array.Clear(gains);
        foreach (var term in terms.AsSpan(0, termCount))
        {
            foreach (var share in term.Failing <= 1 ? shares.AsSpan(term.First, term.Count) : [])
            {
                var decides = problem.Tests[share.Test].Axis == axis && term.Failing == 1 - truths[share.Test];
                gains[share.Test] += decides ? term.Weight : 0;
            }
        }
    }

    /// <summary>Adds the amount of each test to all its cells.</summary>
    private void Spread(long[] amounts, long[] from, long[] to)
    {
        Array.Clear(steps);
        for (var test = 0; test < amounts.Length; test++)
        {
            foreach (var run in amounts[test] != 0 ? problem.Tests[test].Runs : [])
            {
                steps[run.Start] += amounts[test];
                steps[run.End] -= amounts[test];
            }
        }

        var running = 0L;
        for (var cell = 0; cell < to.Length; cell++)
        {
            to[cell] = from[cell] + (running += steps[cell]);
        }
    }

    private int BestCell(int axis)
    {
        var (best, highest) = (-1, long.MinValue);
        for (var cell = problem.Axes[axis].Start; cell < problem.Axes[axis].End; cell++)
        {
            if (open[cell] && totals[cell] > highest)
            {
                (best, highest) = (cell, totals[cell]);
            }
        }

        return best;
    }

    private record struct Share(int Test, long Amount);

    private record struct Term(long Weight, int First, int Count)
    {
        /// <summary>How many of its tests fail at the point.</summary>
        public int Failing { get; set; }
    }
}
