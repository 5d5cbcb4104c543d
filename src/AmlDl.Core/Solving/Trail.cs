using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// The clauses, and the literals that hold so far, in order and by decision level. Propagation watches two literals of
/// each clause, so taking a decision back touches no clause. Forwards, it computes closure; backwards, it finds the
/// picks that would break a negative duple.
/// </summary>
internal sealed class Trail(int variableCount)
{
    private readonly bool[] holds = new bool[2 * variableCount];
    private readonly int[] levels = new int[variableCount];
    private readonly Clause?[] reasons = new Clause?[variableCount];
    private readonly int[] literals = new int[variableCount];
    private readonly Watch[]?[] watches = new Watch[]?[2 * variableCount];
    private readonly int[] watchCounts = new int[2 * variableCount];
    private readonly List<int> levelStarts = [];
    private int propagated;

    public int Count { get; private set; }

    public int Level => levelStarts.Count;

    public int this[int position] => literals[position];

    public bool Holds(int literal) => holds[literal];

    public bool IsAssigned(int variable) => holds[2 * variable] || holds[(2 * variable) + 1];

    public int LevelOf(int literal) => levels[Literal.Variable(literal)];

    public Clause? ReasonOf(int literal) => reasons[Literal.Variable(literal)];

    /// <summary>The literals that were assigned after <paramref name="level"/>. The first is a decision.</summary>
    public ReadOnlySpan<int> Above(int level) => level < Level ? literals.AsSpan(levelStarts[level]..Count) : [];

    public void OpenLevel() => levelStarts.Add(Count);

    public void Assign(int literal, Clause? reason)
    {
        holds[literal] = true;
        levels[Literal.Variable(literal)] = Level;
        reasons[Literal.Variable(literal)] = reason;
        literals[Count++] = literal;
    }

    public void BackTo(int level)
    {
        if (level >= Level)
        {
            return;
        }

        foreach (var literal in Above(level))
        {
            holds[literal] = false;
        }

        Count = levelStarts[level];
        propagated = Count;
        levelStarts.RemoveRange(level, Level - level);
    }

    /// <summary>Starts watching a clause of two literals or more.</summary>
    public void Attach(Clause clause)
    {
        AddWatch(clause.Literals[0], new Watch(clause, clause.Literals[1]));
        AddWatch(clause.Literals[1], new Watch(clause, clause.Literals[0]));
    }

    /// <summary>Assigns all that follows. Gives a clause that has become false, if one has.</summary>
    public Clause? Propagate()
    {
        while (propagated < Count)
        {
            if (VisitWatchers(Literal.Not(literals[propagated++])) is { } conflict)
            {
                return conflict;
            }
        }

        return null;
    }

    private Clause? VisitWatchers(int falsified)
    {
        var list = watches[falsified].AsSpan(0, watchCounts[falsified]);
        Clause? conflict = null;
        var kept = 0;
        foreach (var watch in list)
        {
            if (conflict is not null || holds[watch.Other])
            {
                list[kept++] = watch;
            }
            else if (!watch.Clause.IsForgotten && !TryMoveWatch(watch.Clause, falsified))
            {
                var last = watch.Clause.Literals[0];
                list[kept++] = watch with { Other = last };
                if (holds[Literal.Not(last)])
                {
                    conflict = watch.Clause;
                }
                else if (!holds[last])
                {
                    Assign(last, watch.Clause);
                }
            }
        }

        watchCounts[falsified] = kept;
        return conflict;
    }

    /// <summary>
    /// Watches a literal that is not false instead, if needed and possible. The other watch ends up first.
    /// </summary>
    private bool TryMoveWatch(Clause clause, int falsified)
    {
        var members = clause.Literals;
        members[0] ^= members[1] ^ falsified;
        members[1] = falsified;
        if (holds[members[0]])
        {
            return false;
        }

        for (var i = 2; i < members.Length; i++)
        {
            if (!holds[Literal.Not(members[i])])
            {
                (members[1], members[i]) = (members[i], falsified);
                AddWatch(members[1], new Watch(clause, members[0]));
                return true;
            }
        }

        return false;
    }

    private void AddWatch(int literal, Watch watch)
    {
        var list = watches[literal] ?? new Watch[4];
        SetList.Grow(ref list, watchCounts[literal] + 1);
        list[watchCounts[literal]++] = watch;
        watches[literal] = list;
    }

    /// <summary>A clause, and another of its literals: when that one holds, the clause need not be read.</summary>
    private readonly record struct Watch(Clause Clause, int Other);
}
