namespace AmlDl.Core.Solving;

/// <summary>
/// Learns a clause from each conflict, so that the search never repeats its cause. The conflict is resolved with
/// reasons until one literal of the current level is left. Now and then the less useful half is forgotten.
/// </summary>
internal sealed class Lessons(Trail trail, PickOrder order, IReadOnlyList<int> pairOfVariable)
{
    private const int GlueAlwaysKept = 2;

    private readonly bool[] isSeen = new bool[pairOfVariable.Count];
    private readonly List<int> older = [];
    private readonly HashSet<int> levels = [];
    private List<Clause> kept = [];
    private int capacity = 4000;

    /// <summary>
    /// A clause whose first literal is the only one of this level, and whose second is the next latest.
    /// </summary>
    public Clause Learn(Clause conflict)
    {
        List<int> literals = [Literal.Not(ResolveToOneLiteral(conflict))];
        levels.Clear();
        foreach (var literal in older)
        {
            if (!FollowsFromTheOthers(literal))
            {
                literals.Add(literal);
                levels.Add(trail.LevelOf(literal));
                if (trail.LevelOf(literal) > trail.LevelOf(literals[1]))
                {
                    (literals[1], literals[^1]) = (literal, literals[1]);
                }
            }
        }

        older.ForEach(literal => isSeen[Literal.Variable(literal)] = false);
        older.Clear();
        order.Age();
        var clause = new Clause([.. literals]) { Glue = levels.Count + 1 };
        Remember(clause);
        return clause;
    }

    private int ResolveToOneLiteral(Clause conflict)
    {
        var unresolved = See(conflict.Literals);
        for (var position = trail.Count - 1; ; position--)
        {
            var literal = trail[position];
            if (isSeen[Literal.Variable(literal)])
            {
                isSeen[Literal.Variable(literal)] = false;
                if (--unresolved == 0)
                {
                    return literal;
                }

                unresolved += See(trail.ReasonOf(literal)!.Literals.AsSpan(1));
            }
        }
    }

    /// <summary>Notes the literals that are new, and counts those of them that are of the current level.</summary>
    private int See(ReadOnlySpan<int> literals)
    {
        var current = 0;
        foreach (var literal in literals)
        {
            var variable = Literal.Variable(literal);
            if (isSeen[variable] || trail.LevelOf(literal) == 0)
            {
                continue;
            }

            isSeen[variable] = true;
            if (pairOfVariable[variable] >= 0)
            {
                order.Reward(pairOfVariable[variable]);
            }

            if (trail.LevelOf(literal) == trail.Level)
            {
                current++;
            }
            else
            {
                older.Add(literal);
            }
        }

        return current;
    }

    private bool FollowsFromTheOthers(int literal)
    {
        if (trail.ReasonOf(literal) is not { } reason)
        {
            return false;
        }

        foreach (var cause in reason.Literals.AsSpan(1))
        {
            if (!isSeen[Literal.Variable(cause)] && trail.LevelOf(cause) > 0)
            {
                return false;
            }
        }

        return true;
    }

    // A forgotten clause stops propagating, but keeps its literals, so it can still serve as a reason.
    private void Remember(Clause clause)
    {
        if (kept.Count >= capacity)
        {
            kept.Reverse();
            kept = [.. kept.OrderBy(lesson => lesson.Glue)];
            var half = kept.Count / 2;
            kept[half..].ForEach(lesson => lesson.IsForgotten = true);
            kept.RemoveRange(half, kept.Count - half);
            capacity += 300;
        }

        if (clause.Glue > GlueAlwaysKept)
        {
            kept.Add(clause);
        }
    }
}
