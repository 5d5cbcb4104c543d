using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// Learns a clause from each conflict, so that the search never repeats its cause. The conflict is resolved with
/// reasons until one literal of the current level is left, and then loses each literal that follows from the others.
/// </summary>
internal sealed class Lessons(Trail trail, ClauseStore clauses, Sums sums, PickOrder order, Forgetting forgetting)
{
    // Bounds the recursion by which a literal is shown to follow from the others.
    private const int Deepest = 100;

    private Mark[] marks = [];
    private int[] marked = [];
    private int markedCount;
    private int[] lesson = [];
    private int length;

    // A level is among those in hand if it bears the current stamp.
    private long[] levelStamps = [];
    private int[] earliestOfLevel = [];
    private long stamp;

    private enum Mark : byte
    {
        None,
        Follows,
        DoesNotFollow,
    }

    /// <summary>The levels that the last lesson spans.</summary>
    public int Glue { get; private set; }

    public void MakeRoom(int variableCount)
    {
        SetList.Grow(ref marks, variableCount);
        SetList.Grow(ref marked, variableCount);
        SetList.Grow(ref lesson, variableCount + 1L);
        SetList.Grow(ref levelStamps, variableCount + 2L);
        SetList.Grow(ref earliestOfLevel, variableCount + 2L);
    }

    /// <summary>
    /// A clause whose first literal is the only one of this level, and whose second is the next latest.
    /// </summary>
    public ReadOnlySpan<int> Learn(ReadOnlySpan<int> conflict, int broken)
    {
        length = 1;
        NoteUse(broken);
        lesson[0] = Literal.Not(ResolveToOneLiteral(conflict));
        Shorten();
        for (var i = 2; i < length; i++)
        {
            if (trail.LevelOf(lesson[i]) > trail.LevelOf(lesson[1]))
            {
                (lesson[1], lesson[i]) = (lesson[i], lesson[1]);
            }
        }

        Glue = CountLevels(lesson.AsSpan(0, length), int.MaxValue);
        Unmark();
        return lesson.AsSpan(0, length);
    }

    /// <summary>Adds to a list the literals without a reason, above level 0, that made some literals false.</summary>
    public void Trace(ReadOnlySpan<int> falsified, List<int> origins)
    {
        MarkAll(falsified);
        for (var i = 0; i < markedCount; i++)
        {
            var assignment = trail.Assignments[marked[i]];
            var literal = trail[assignment.Position];
            if (assignment.Reason == Reason.None)
            {
                origins.Add(literal);
            }
            else
            {
                var only = 0;
                MarkAll(Causes(literal, assignment.Reason, ref only));
            }
        }

        Unmark();
    }

    /// <summary>The false literals of a reason. A lone one is put in <paramref name="only"/>.</summary>
    private ReadOnlySpan<int> Causes(int literal, int reason, ref int only)
    {
        if (reason >= 0)
        {
            return clauses[reason][1..];
        }

        only = Reason.Subject(reason);
        return Reason.IsSum(reason) ? sums.Explain(only, literal) : new ReadOnlySpan<int>(ref only);
    }

    private int ResolveToOneLiteral(ReadOnlySpan<int> conflict)
    {
        var unresolved = See(conflict);
        for (var position = trail.Count - 1; ; position--)
        {
            var literal = trail[position];
            if (marks[Literal.Variable(literal)] != Mark.None)
            {
                if (--unresolved == 0)
                {
                    return literal;
                }

                var (reason, only) = (trail.ReasonOf(literal), 0);
                NoteUse(reason);
                unresolved += See(Causes(literal, reason, ref only));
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
            if (marks[variable] == Mark.None && trail.LevelOf(literal) is > 0 and var level)
            {
                Set(variable, Mark.Follows);
                order.Reward(variable);
                if (level == trail.Level)
                {
                    current++;
                }
                else
                {
                    lesson[length++] = literal;
                }
            }
        }

        return current;
    }

    private void NoteUse(int reason)
    {
        if (reason >= 0 && clauses.IsLearned(reason))
        {
            forgetting.NoteUse(reason);
            ref var glue = ref clauses.Glue(reason);
            glue = glue > Forgetting.GlueAlwaysKept ? CountLevels(clauses[reason], glue) : glue;
        }
    }

    private int CountLevels(ReadOnlySpan<int> literals, int most)
    {
        var count = 0;
        stamp++;
        for (var i = 0; i < literals.Length && count < most; i++)
        {
            var level = trail.LevelOf(literals[i]);
            count += levelStamps[level] == stamp || level == 0 ? 0 : 1;
            levelStamps[level] = stamp;
        }

        return count;
    }

    private void Shorten()
    {
        stamp++;
        foreach (var literal in lesson.AsSpan(1, length - 1))
        {
            var (level, position, _) = trail.Assignments[Literal.Variable(literal)];
            var isKnown = levelStamps[level] == stamp;
            earliestOfLevel[level] = isKnown ? Math.Min(earliestOfLevel[level], position) : position;
            levelStamps[level] = stamp;
        }

        var kept = 1;
        foreach (var literal in lesson.AsSpan(1, length - 1))
        {
            if (!CausesFollow(literal, 0))
            {
                lesson[kept++] = literal;
            }
        }

        length = kept;
    }

    /// <summary>Whether a literal has a reason, all of which follows from the lesson's literals.</summary>
    private bool CausesFollow(int literal, int depth)
    {
        // A literal can only follow from an earlier one of its own level.
        var (level, position, reason) = trail.Assignments[Literal.Variable(literal)];
        if (reason == Reason.None || levelStamps[level] != stamp || position <= earliestOfLevel[level]
            || depth > Deepest)
        {
            return false;
        }

        var only = 0;
        foreach (var cause in Causes(literal, reason, ref only))
        {
            var variable = Literal.Variable(cause);
            if (marks[variable] == Mark.None && trail.LevelOf(cause) > 0)
            {
                Set(variable, CausesFollow(cause, depth + 1) ? Mark.Follows : Mark.DoesNotFollow);
            }

            if (marks[variable] == Mark.DoesNotFollow)
            {
                return false;
            }
        }

        return true;
    }

    private void MarkAll(ReadOnlySpan<int> literals)
    {
        foreach (var literal in literals)
        {
            if (marks[Literal.Variable(literal)] == Mark.None && trail.LevelOf(literal) > 0)
            {
                Set(Literal.Variable(literal), Mark.Follows);
            }
        }
    }

    private void Set(int variable, Mark mark)
    {
        marks[variable] = mark;
        marked[markedCount++] = variable;
    }

    private void Unmark()
    {
        foreach (var variable in marked.AsSpan(0, markedCount))
        {
            marks[variable] = Mark.None;
        }

        markedCount = 0;
        sums.ForgetExplanations();
    }
}
