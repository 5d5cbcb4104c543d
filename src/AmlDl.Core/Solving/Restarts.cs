namespace AmlDl.Core.Solving;

/// <summary>
/// Says when to take all decisions back. No one rule suits all problems, so two take turns, for ever longer. The
/// restless one restarts as soon as lessons get worse than usual, which finds short refutations. The steady one seldom
/// does, which lets a nearly whole solution grow.
/// </summary>
internal sealed class Restarts
{
    private const int FirstTurn = 1000;
    private const int SteadyUnit = 512;
    private const int ShortestRun = 50;

    // By how much the mean glue of recent conflicts may pass the usual one, and how many conflicts each mean spans.
    private const double Margin = 1.1;
    private const double RecentSpan = 32;
    private const double UsualSpan = 10_000;

    private double recentGlue;
    private double usualGlue;
    private long conflicts;
    private long run;
    private long steadyRuns = 1;
    private long steadyRun = SteadyUnit;
    private long turns;
    private long turnEnd = FirstTurn;

    public bool IsSteady { get; private set; }

    public bool IsDue => conflicts >= turnEnd
        || (IsSteady ? run >= steadyRun : run >= ShortestRun && recentGlue > Margin * usualGlue);

    public void NoteConflict(int glue)
    {
        conflicts++;
        run++;
        recentGlue += (glue - recentGlue) / Math.Min(conflicts, RecentSpan);
        usualGlue += (glue - usualGlue) / Math.Min(conflicts, UsualSpan);
    }

    public void NoteRestart()
    {
        run = 0;
        if (conflicts >= turnEnd)
        {
            IsSteady = !IsSteady;
            var round = 1 + (++turns / 2);
            turnEnd = conflicts + (FirstTurn * round * round);
        }
        else if (IsSteady)
        {
            steadyRun = SteadyUnit * Luby(++steadyRuns);
        }
    }

    /// <summary>The sequence 1 1 2 1 1 2 4 1 1 2 ..., whose long runs keep a restarting search complete.</summary>
    private static long Luby(long index)
    {
        while (!long.IsPow2(index + 1))
        {
            index -= (1L << (int)long.Log2(index)) - 1;
        }

        return (index + 1) / 2;
    }
}
