using System.Runtime.InteropServices;

namespace AmlDl.Core.Solving;

/// <summary>
/// Shortens the most useful of the recent lessons, which is known as vivification. Their literals are made false one
/// by one, and once that leads to a conflict, only those that had a part in it are kept. A clause costs about as much
/// as a conflict or two, and a short one then propagates sooner for the rest of the search.
/// </summary>
internal sealed class Sharpener(Formula formula, Lessons lessons)
{
    private static readonly double Share = Tune.Of("VIV", 0.2);
    private static readonly int MostGlue = (int)Tune.Of("VGLUE", 8);

    private readonly Trail trail = formula.Trail;
    private readonly ClauseStore clauses = formula.Clauses;
    private readonly List<int> kept = [];
    private long ticksAtLast;

    /// <summary>Works on the clauses from a place on, for a share of the time since it last did. At level 0.</summary>
    public void Sharpen(int first)
    {
        var candidates = new List<int>();
        for (var clause = first; clause < clauses.End; clause = clauses.Next(clause))
        {
            if (clauses.IsLearned(clause) && clauses.Glue(clause) <= MostGlue)
            {
                candidates.Add(clause);
            }
        }

        candidates.Sort((a, b) => clauses.Use(b).CompareTo(clauses.Use(a)));
        var end = formula.Propagator.Ticks + (long)(Share * (formula.Propagator.Ticks - ticksAtLast));
        for (var i = 0; i < candidates.Count && formula.Propagator.Ticks < end && !formula.IsImpossible; i++)
        {
            Shorten(candidates[i]);
        }

        ticksAtLast = formula.Propagator.Ticks;
    }

    private void Shorten(int clause)
    {
        var literals = clauses[clause].ToArray();
        kept.Clear();
        var isImplied = TryRefute(literals);
        formula.Propagator.BackTo(0);
        if (!isImplied || kept.Count == literals.Length)
        {
            return;
        }

        if (kept.Count < 2)
        {
            formula.AddClause(CollectionsMarshal.AsSpan(kept));
            formula.IsImpossible |= !formula.Propagator.Propagate();
        }
        else if (clauses.Add(CollectionsMarshal.AsSpan(kept), Math.Min(clauses.Glue(clause), kept.Count - 1)) is >= 0 and var added)
        {
            clauses.Use(added) = clauses.Use(clause);
        }

        clauses.Drop(clause);
    }

    /// <summary>Finds some of the literals that cannot all be false, unless one of them is a fact.</summary>
    private bool TryRefute(int[] literals)
    {
        foreach (var literal in literals)
        {
            if (trail.Holds(literal))
            {
                Keep([literal]);
                kept.Add(literal);
                return trail.LevelOf(literal) > 0;
            }

            if (trail.IsOpen(literal))
            {
                trail.OpenLevel();
                trail.Assign(Literal.Not(literal), Reason.None);
                if (!formula.Propagator.Propagate())
                {
                    Keep(formula.Propagator.Conflict());
                    return true;
                }
            }
        }

        return false;
    }

    private void Keep(ReadOnlySpan<int> consequences)
    {
        lessons.Trace(consequences, kept);
        foreach (ref var literal in CollectionsMarshal.AsSpan(kept))
        {
            literal = Literal.Not(literal);
        }
    }
}
