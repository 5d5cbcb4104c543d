namespace AmlDl.Core.Solving;

/// <summary>
/// Branch and bound, depth first. At each node the <see cref="Relaxation"/> goes on from where it stood, with the picks
/// of the branch fixed. Its floor ends the branch, or rules out the picks that cost too much; and otherwise the pick
/// that it is least sure of is tried both ways. A node costs as much as hundreds of conflicts, and teaches nothing.
/// </summary>
/// <param name="search">The problem.</param>
/// <param name="relaxation">Made when <paramref name="given"/> was supposed.</param>
/// <param name="given">Literals that all solutions have. One of them requires a cost below the best.</param>
internal sealed class Branching(Search search, Relaxation relaxation, int[] given)
{
    private const int StepsAtNode = 128;

    // The branch: decisions, and what the floor has ruled out after each.
    private readonly List<int> path = [.. given];
    private readonly Stack<int> untried = new();

    /// <summary>Whether no branch is left, so that no solution is cheaper than the best.</summary>
    public bool IsOver { get; private set; }

    /// <summary>The work so far, in ticks of the relaxation.</summary>
    public long Ticks { get; private set; }

    /// <summary>Visits a node, and gives whether the search now holds a better solution.</summary>
    /// <param name="most">The most that the relaxation's cost may be. It never rises.</param>
    /// <param name="stop">Cuts the visit short.</param>
    public bool Step(long most, CancellationToken stop)
    {
        var before = relaxation.Ticks + (Relaxation.TicksInOneOfSearch * search.Ticks);
        var isFound = Visit(most, stop);
        Ticks += 1 + relaxation.Ticks + (Relaxation.TicksInOneOfSearch * search.Ticks) - before;
        return isFound;
    }

    private bool Visit(long most, CancellationToken stop)
    {
        if (search.Suppose([.. path]) is not { Trail: var trail } || !TryBound(trail, most, stop))
        {
            Backtrack();
            return false;
        }

        if (search.Suppose([.. path]) is null)
        {
            return false;
        }

        var decision = relaxation.MostDoubtful(trail, search.PickCount, out var isFractional);
        if (!isFractional && TryRounding(stop))
        {
            return true;
        }

        if (decision != Literal.None)
        {
            untried.Push(path.Count);
            path.Add(decision);
        }

        return false;
    }

    /// <summary>Adds to the path what the floor rules out, and gives false if that is the whole branch.</summary>
    private bool TryBound(Trail trail, long most, CancellationToken stop)
    {
        relaxation.Refine(trail, most, StepsAtNode, stop);
        var floor = relaxation.Floor();
        var room = floor.RoomAt(most);
        foreach (var (literal, weight) in floor.Terms)
        {
            room -= trail.Holds(literal) ? weight : 0;
        }

        foreach (var (literal, weight) in floor.Terms)
        {
            if (weight > room && trail.IsOpen(literal) && Literal.Variable(literal) < search.PickCount)
            {
                path.Add(Literal.Not(literal));
            }
        }

        return room >= 0;
    }

    private bool TryRounding(CancellationToken stop)
    {
        for (var pick = 0; pick < search.PickCount; pick++)
        {
            search.Prefer(relaxation.Leaning(pick));
        }

        return search.Find([.. path], conflictBudget: 10, stop) == Verdict.Found;
    }

    private void Backtrack()
    {
        IsOver = !untried.TryPop(out var place);
        if (!IsOver)
        {
            path.RemoveRange(place + 1, path.Count - place - 1);
            path[place] = Literal.Not(path[place]);
        }
    }
}
