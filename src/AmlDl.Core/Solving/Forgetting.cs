namespace AmlDl.Core.Solving;

/// <summary>
/// Keeps propagation fast by dropping learned clauses, at intervals that grow with the root of the conflicts. Those of
/// the lowest glue stay for good, and those of low glue while conflicts draw on them. Of the rest, half go:
/// those with the least use for their glue.
/// </summary>
internal sealed class Forgetting(Trail trail, ClauseStore clauses)
{
    public const int GlueAlwaysKept = 2;

    private const int GlueKeptInUse = 5;
    private const int ShortestInterval = 1000;
    private const int IntervalPerRoot = 10;
    private const float Growth = 1.001f;
    private const float Huge = 1e20f;

    private float reward = 1;
    private float rewardAtLastSweep;
    private long due = ShortestInterval;
    private int factsAtLastSweep;

    public bool IsDue(long conflicts) => conflicts >= due;

    public void NoteUse(int clause) => clauses.Use(clause) += reward;

    /// <summary>Makes future uses count for more than past ones.</summary>
    public void Age()
    {
        reward *= Growth;
        if (reward > Huge)
        {
            reward /= Huge;
            rewardAtLastSweep /= Huge;
            for (var clause = 0; clause < clauses.End; clause = clauses.Next(clause))
            {
                clauses.Use(clause) /= Huge;
            }
        }
    }

    public void Forget(long conflicts)
    {
        var hasNewFacts = trail.CountUpTo(0) > factsAtLastSweep;
        var candidates = new List<long>();
        for (var clause = 0; clause < clauses.End; clause = clauses.Next(clause))
        {
            if (hasNewFacts && IsSettled(clause))
            {
                clauses.Drop(clause);
            }
            else if (clauses.IsLearned(clause) && !IsWorthKeeping(clause) && !IsReason(clause))
            {
                // Floats that are not negative sort as their bits do.
                var worth = clauses.Use(clause) / clauses.Glue(clause) / clauses.Glue(clause);
                candidates.Add(((long)BitConverter.SingleToInt32Bits(worth) << 32) | (uint)clause);
            }
        }

        candidates.Sort();
        for (var i = 0; i < candidates.Count / 2; i++)
        {
            clauses.Drop((int)candidates[i]);
        }

        clauses.Sweep(trail);
        factsAtLastSweep = trail.CountUpTo(0);
        rewardAtLastSweep = reward;
        due = conflicts + Math.Max(ShortestInterval, (long)(IntervalPerRoot * Math.Sqrt(conflicts)));
    }

    private bool IsWorthKeeping(int clause) => clauses.Glue(clause) <= GlueAlwaysKept
        || (clauses.Glue(clause) <= GlueKeptInUse && clauses.Use(clause) >= rewardAtLastSweep);

    private bool IsReason(int clause) =>
        trail.Holds(clauses[clause][0]) && trail.ReasonOf(clauses[clause][0]) == clause;

    private bool IsSettled(int clause)
    {
        foreach (var literal in clauses[clause])
        {
            if (trail.Holds(literal) && trail.LevelOf(literal) == 0)
            {
                return true;
            }
        }

        return false;
    }
}
