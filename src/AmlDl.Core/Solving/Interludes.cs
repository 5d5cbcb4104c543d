namespace AmlDl.Core.Solving;

/// <summary>
/// What a long search breaks off for, ever more rarely: to count, to walk, and to try other values. Each gets a small
/// share of the work that the search has done meanwhile, so a problem that none of them suits loses little.
/// </summary>
internal sealed class Interludes(Formula formula, Phases phases, int pickCount)
{
    private static readonly int Interval = (int)Tune.Of("IINT", 1000);
    private static readonly double WalkShare = Tune.Of("WALK", 0.1);
    private const double CountShare = 0.5;

    private readonly SeededRandom random = new(0);
    private long due;
    private long round;
    private long ticksAtLast;
    private long ticksAtStart;
    private bool countsInVain;

    /// <summary>Starts on a new question.</summary>
    public void Begin(long conflicts)
    {
        (due, round, countsInVain) = (conflicts + Interval, 0, false);
        ticksAtStart = ticksAtLast = formula.Propagator.Ticks;
    }

    public bool IsDue(long conflicts) => conflicts >= due;

    /// <summary>Gives false literals of which one must hold, if it finds that the trail leads nowhere.</summary>
    public int[]? Run(long conflicts, CancellationToken stop)
    {
        var ticks = formula.Propagator.Ticks;
        var recent = ticks - ticksAtLast;
        due = conflicts + (Interval * ++round);
        ticksAtLast = ticks;
        var residue = new Residue(formula);
        if (!countsInVain && long.IsPow2(round))
        {
            var relaxation = new Relaxation(formula, residue, []);
            relaxation.Improve((long)(CountShare * (ticks - ticksAtStart)) * (round == 1 ? 20 : 2), stop);
            if (relaxation.Refutation() is { } conflict)
            {
                return conflict;
            }

            countsInVain = relaxation.IsSolved;
        }

        if (!formula.Sums.All.Any() || round % 2 == 0)
        {
            Walk(residue, (long)(WalkShare * recent), stop);
        }

        phases.Loosen();
        return null;
    }

    private void Walk(Residue residue, long effort, CancellationToken stop)
    {
        var start = new bool[formula.Trail.VariableCount];
        for (var pick = 0; pick < pickCount; pick++)
        {
            start[pick] = Literal.Value(phases.Decision(pick, aims: true));
        }

        var walker = new Walker(residue.Clauses, start, random);
        walker.Walk(effort, stop);
        for (var pick = 0; pick < pickCount; pick++)
        {
            phases.Prefer(Literal.Of(pick, walker.Best[pick]));
        }
    }
}
