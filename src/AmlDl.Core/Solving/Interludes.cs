namespace AmlDl.Core.Solving;

/// <summary>
/// What a long search breaks off for, ever more rarely: to count, and to walk. Each gets a small share of the work that
/// the search has done meanwhile, and waits until that pays for reading the formula. So a problem that neither suits
/// loses little.
/// </summary>
internal sealed class Interludes(Formula formula, Phases phases, int pickCount)
{
    private const int FirstInterval = 200;
    private const int Interval = 1000;
    private const int TicksForOneOfWalking = 5;

    // A few milliseconds, in which most small problems are counted out.
    private const int FreeCounting = 2_000_000;

    // Reading the formula costs about so many ticks for each of its literals.
    private const int TicksToRead = 20;

    private readonly SeededRandom random = new(0);
    private long due;
    private long round;
    private long ticksAtStart;
    private long ticksAtWalk;
    private long ticksToCount;

    /// <summary>Starts on a new question.</summary>
    public void Begin(long conflicts)
    {
        (due, round) = (conflicts + FirstInterval, 0);
        ticksAtStart = ticksAtWalk = formula.Propagator.Ticks;
        ticksToCount = (TicksToRead * formula.Size) - FreeCounting;
    }

    public bool IsDue(long conflicts) => conflicts >= due;

    /// <summary>Gives false literals of which one must hold, if it finds that the trail leads nowhere.</summary>
    public int[]? Run(long conflicts, CancellationToken stop)
    {
        var ticks = formula.Propagator.Ticks;
        due = conflicts + (Interval * ++round);
        phases.Loosen();
        if (ticks - ticksAtStart >= ticksToCount && Count(ticks - ticksAtStart, stop) is { } conflict)
        {
            return conflict;
        }

        if (ticks - ticksAtWalk >= TicksToRead * formula.Size)
        {
            Walk(Math.Max((ticks - ticksAtWalk) / TicksForOneOfWalking, TicksToRead * formula.Size), stop);
            ticksAtWalk = ticks;
        }

        return null;
    }

    private int[]? Count(long ticksSoFar, CancellationToken stop)
    {
        var relaxation = new Relaxation(formula, []);
        relaxation.Improve(FreeCounting + ticksSoFar, stop);
        var conflict = relaxation.Refutation();
        ticksToCount = relaxation.IsSolved ? long.MaxValue : 3 * ticksSoFar;
        return conflict;
    }

    private void Walk(long effort, CancellationToken stop)
    {
        var start = new bool[formula.Trail.VariableCount];
        for (var pick = 0; pick < pickCount; pick++)
        {
            start[pick] = Literal.Value(phases.Decision(pick, aims: true));
        }

        var walker = new Walker(new Inequalities(formula, joinsPairs: false), start, random);
        walker.Walk(effort, stop);
        for (var pick = 0; pick < pickCount; pick++)
        {
            phases.Prefer(Literal.Of(pick, walker.Best[pick]));
        }
    }
}
