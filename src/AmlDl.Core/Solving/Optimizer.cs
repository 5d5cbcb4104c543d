namespace AmlDl.Core.Solving;

/// <summary>
/// Finds a cheapest solution and proves it so. Three methods take turns, for ever longer, since each is hopeless on
/// problems that another finds easy: asking for a solution cheaper than the best, a floor from the
/// <see cref="Relaxation"/>, and a floor from cores. The search can take other questions afterwards.
/// </summary>
internal sealed class Optimizer
{
    private const int FirstTurn = 200_000;

    // A turn is measured in ticks, and looked at after so many conflicts.
    private const int ConflictsAtOnce = 2000;

    private readonly Search search;
    private readonly LinearForm cost;
    private readonly int[] given;
    private readonly int cheaper;
    private Ceiling? ceiling;
    private Relaxation? relaxation;
    private (CostFloor Floor, Ceiling Ceiling, long Paid)? relaxed;

    /// <param name="search">The problem.</param>
    /// <param name="cost">Weights of picks.</param>
    /// <param name="given">Literals that a solution must have.</param>
    public Optimizer(Search search, ReadOnlySpan<Weighted> cost, ReadOnlySpan<int> given)
    {
        (this.search, this.cost, this.given) = (search, new LinearForm(cost), given.ToArray());
        Least = this.cost.Least;
        cheaper = search.AddVariable();
    }

    /// <summary>The picks of the cheapest solution so far.</summary>
    public bool[]? Best { get; private set; }

    /// <summary>What <see cref="Best"/> costs.</summary>
    public long Cost { get; private set; }

    /// <summary>No solution costs less.</summary>
    public long Least { get; private set => field = Best is null ? value : Math.Min(Math.Max(field, value), Cost); }

    private bool IsProved => Least == Cost;

    /// <summary>Gives <see cref="Verdict.Found"/> only for a proved optimum. It may be called once.</summary>
    public Verdict Minimize(CancellationToken stop)
    {
        Array.ForEach(cost.Terms, term => search.Prefer(Literal.Not(term.Literal)));
        var verdict = search.Find(given, long.MaxValue, stop);
        if (verdict != Verdict.Found)
        {
            return verdict;
        }

        NoteSolution();
        ceiling = new Ceiling(search, cost, cheaper);
        var cores = new CoreBound(search, cost, given);
        for (double turn = FirstTurn; !IsProved && !stop.IsCancellationRequested; turn *= 1.5)
        {
            Descend((long)turn, stop);
            Relax((long)turn, stop);
            RaiseFloor(cores, (long)turn, stop);
        }

        search.AddClause([Literal.Not(cheaper)]);
        ceiling.Remove();
        relaxed?.Ceiling.Remove();
        return IsProved ? Verdict.Found : Verdict.OutOfBudget;
    }

    private void NoteSolution()
    {
        var picks = search.Picks();
        var value = cost.Least + LinearForm.ValueOf(cost.Terms, picks);
        if (Best is null || value < Cost)
        {
            (Best, Cost) = (picks, value);
        }
    }

    private void Descend(long effort, CancellationToken stop)
    {
        var end = search.Ticks + effort;
        for (var isNew = true; !IsProved && search.Ticks < end && !stop.IsCancellationRequested;)
        {
            if (isNew)
            {
                ceiling!.LowerTo(Cost - 1);
                relaxed?.Ceiling.LowerTo(relaxed.Value.Floor.RoomAt(Cost - 1 - relaxed.Value.Paid));
            }

            var verdict = isNew
                ? search.Find([.. given, cheaper], ConflictsAtOnce, stop)
                : search.Resume(ConflictsAtOnce, stop);
            isNew = verdict == Verdict.Found;
            if (isNew)
            {
                NoteSolution();
            }

            Least = verdict == Verdict.None ? Cost : Least;
        }
    }

    private void Relax(long effort, CancellationToken stop)
    {
        if (IsProved || relaxation is { IsSolved: true })
        {
            return;
        }

        var paid = relaxed?.Paid ?? 0;
        if (relaxation is null)
        {
            // There is a solution, so there is no conflict.
            var formula = search.Suppose(given)!;
            var (open, room, _) = formula.OpenPart(cost, long.MaxValue, Literal.None);
            paid = cost.Least + (cost.Range - room);
            relaxation = new Relaxation(formula, new Residue(formula), open);
        }

        relaxation.Improve(4 * effort, stop);
        var floor = relaxation.Floor();
        Least = paid + floor.Least;
        relaxed?.Ceiling.Remove();
        relaxed = (floor, new Ceiling(search, new LinearForm([.. floor.Terms]), cheaper), paid);
        for (var pick = 0; pick < search.PickCount; pick++)
        {
            search.Prefer(relaxation.Leaning(pick));
        }

        Descend(effort / 2, stop);
    }

    private void RaiseFloor(CoreBound cores, long effort, CancellationToken stop)
    {
        var end = search.Ticks + effort;
        while (!IsProved && search.Ticks < end && !stop.IsCancellationRequested)
        {
            cores.Step(ConflictsAtOnce, NoteSolution, stop);
            Least = cores.Least;
        }
    }
}
