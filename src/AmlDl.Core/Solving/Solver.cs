namespace AmlDl.Core.Solving;

/// <summary>What a search came to.</summary>
internal enum Verdict
{
    Found,
    None,
    OutOfBudget,
}

/// <summary>A choice of the first (<paramref name="Yes"/>) or the second constant of a pair.</summary>
internal readonly record struct Pick(int Pair, bool Yes);

/// <summary>
/// Picks one constant of each pair so that an embedding stays consistent with every <c>pick ≤ goal</c>. The search is
/// complete: it decides pairs one by one, propagates by closure, and learns a clause from each conflict. What it has
/// learned serves later questions too. One thread may use it at a time, for one search at a time.
/// </summary>
internal sealed class Solver
{
    private const int ConflictsPerRestartUnit = 100;

    private readonly int pairCount;
    private readonly Trail trail;
    private readonly PickOrder order;
    private readonly Lessons lessons;
    private readonly bool[] lastSaidNo;
    private readonly long[] searchOfPair;
    private long search;
    private bool isImpossible;

    // While solutions are listed, the levels up to this one record which branches are finished, and must stay.
    private int floor;

    public Solver(
        Embedding embedding,
        ReadOnlySpan<int> goal,
        IReadOnlyList<(int Yes, int No)> pairs,
        CancellationToken cancellation = default)
    {
        var encoding = new PickClauses(embedding, goal, pairs, cancellation);
        pairCount = pairs.Count;
        trail = new Trail(encoding.PairOfVariable.Count);
        order = new PickOrder(pairCount);
        lessons = new Lessons(trail, order, encoding.PairOfVariable);
        lastSaidNo = new bool[pairCount];
        searchOfPair = new long[pairCount];
        for (var i = 0; i < encoding.Clauses.Count; i++)
        {
            Add(encoding.Clauses[i]);
        }
    }

    /// <summary>
    /// After <see cref="Verdict.Found"/>: whether a pair has its first constant, or null if it is open.
    /// </summary>
    public bool? PickOf(int pair) => trail.IsAssigned(pair) ? trail.Holds(Literal.Of(pair, true)) : null;

    /// <summary>Looks for one solution.</summary>
    /// <param name="assumed">Picks that it must have.</param>
    /// <param name="decide">
    /// The pairs to decide, or null for all. With fewer, <see cref="Verdict.None"/> is still exact, and
    /// <see cref="Verdict.Found"/> says only that the picks made so far break no negative duple.
    /// </param>
    /// <param name="conflictBudget">The conflicts after which to give up.</param>
    /// <param name="cancellation">Ends the search with an exception.</param>
    public Verdict Find(
        ReadOnlySpan<Pick> assumed, IEnumerable<int>? decide, long conflictBudget, CancellationToken cancellation)
    {
        Begin(decide);
        return Search(assumed, conflictBudget, cancellation);
    }

    /// <summary>Every solution, once, as whether each pair has its first constant.</summary>
    public IEnumerable<bool[]> Solutions(CancellationToken cancellation)
    {
        Begin(null);

        // Finished branches are not facts about the embedding, so they stay off level 0.
        trail.OpenLevel();
        floor = 1;
        var more = true;
        while (more && Search([], long.MaxValue, cancellation) == Verdict.Found)
        {
            var solution = new bool[pairCount];
            for (var pair = 0; pair < pairCount; pair++)
            {
                solution[pair] = trail.Holds(Literal.Of(pair, true));
            }

            yield return solution;
            more = TryOtherBranch();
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

    private void Add(ReadOnlySpan<int> clause)
    {
        if (clause.Length > 1)
        {
            trail.Attach(new Clause(clause.ToArray()));
        }
        else if (clause.IsEmpty || trail.Holds(Literal.Not(clause[0])))
        {
            isImpossible = true;
        }
        else if (!trail.Holds(clause[0]))
        {
            trail.Assign(clause[0], null);
        }
    }

    private void Begin(IEnumerable<int>? decide)
    {
        search++;
        floor = 0;
        BackTo(0);
        order.Clear();
        foreach (var pair in decide ?? Enumerable.Range(0, pairCount))
        {
            searchOfPair[pair] = search;
            order.Add(pair);
        }

        isImpossible = isImpossible || trail.Propagate() is not null;
    }

    private Verdict Search(ReadOnlySpan<Pick> assumed, long conflictBudget, CancellationToken cancellation)
    {
        var restarts = 1L;
        var untilRestart = (long)ConflictsPerRestartUnit;
        while (!isImpossible)
        {
            cancellation.ThrowIfCancellationRequested();
            if (trail.Propagate() is not { } conflict)
            {
                if (Decide(assumed) is { } verdict)
                {
                    return verdict;
                }
            }
            else if (trail.Level == floor)
            {
                isImpossible = floor == 0;
                if (!TryOtherBranch())
                {
                    break;
                }
            }
            else
            {
                LearnFrom(conflict);
                if (--conflictBudget < 0)
                {
                    return Verdict.OutOfBudget;
                }

                if (--untilRestart == 0)
                {
                    untilRestart = ConflictsPerRestartUnit * Luby(++restarts);
                    BackTo(floor);
                }
            }
        }

        return Verdict.None;
    }

    /// <summary>
    /// Opens a level with the next assumption or decision, or gives the verdict if there is none to make.
    /// </summary>
    private Verdict? Decide(ReadOnlySpan<Pick> assumed)
    {
        foreach (var pick in assumed)
        {
            if (PickOf(pick.Pair) is not { } yes)
            {
                Open(Literal.Of(pick.Pair, pick.Yes));
                return null;
            }

            if (yes != pick.Yes)
            {
                return Verdict.None;
            }
        }

        while (order.TryTake(out var pair))
        {
            if (!trail.IsAssigned(pair))
            {
                Open(Literal.Of(pair, !lastSaidNo[pair]));
                return null;
            }
        }

        return Verdict.Found;
    }

    private void Open(int decision)
    {
        trail.OpenLevel();
        trail.Assign(decision, null);
    }

    private void LearnFrom(Clause conflict)
    {
        var lesson = lessons.Learn(conflict);
        var literals = lesson.Literals;
        BackTo(Math.Max(floor, literals.Length > 1 ? trail.LevelOf(literals[1]) : 0));
        if (literals.Length > 1)
        {
            trail.Attach(lesson);
        }

        trail.Assign(literals[0], lesson);
    }

    /// <summary>
    /// Leaves a finished branch for the opposite of its last decision. No clause is needed to bar it.
    /// </summary>
    private bool TryOtherBranch()
    {
        if (trail.Level <= 1)
        {
            return false;
        }

        floor = trail.Level - 1;
        var decision = trail.Above(floor)[0];
        BackTo(floor);
        trail.Assign(Literal.Not(decision), null);
        return true;
    }

    private void BackTo(int level)
    {
        foreach (var literal in trail.Above(level))
        {
            var pair = Literal.Variable(literal);
            if (pair < pairCount)
            {
                lastSaidNo[pair] = !Literal.Value(literal);
                if (searchOfPair[pair] == search)
                {
                    order.Add(pair);
                }
            }
        }

        trail.BackTo(level);
    }
}
