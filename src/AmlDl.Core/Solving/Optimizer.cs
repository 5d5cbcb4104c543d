namespace AmlDl.Core.Solving;

/// <summary>
/// Finds a cheapest solution and proves it so. Three methods take turns, for ever longer, since each is hopeless on
/// problems that another finds easy: asking for a solution cheaper than the best, <see cref="Branching"/> on fractional
/// solutions, and a floor from cores. The search can take other questions afterwards.
/// </summary>
internal sealed class Optimizer
{
    // In ticks of the search.
    private const int FirstTurn = 100_000;

    private readonly Search search;
    private readonly LinearForm cost;
    private readonly int[] given;

    // Requires a cost below the best.
    private readonly int cheaper;
    private Ceiling? ceiling;

    private Relaxation? relaxation;
    private Branching? branching;
    private (CostFloor Floor, Ceiling Ceiling)? relaxed;

    // What the relaxation leaves out of the cost, since every solution pays it.
    private long paid;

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
    public long Least { get; private set; }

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
        var cores = new CoreBound(search, cost, given);
        for (double turn = FirstTurn; IsOpen(stop); turn *= 1.5)
        {
            Descend((long)turn, stop);
            Relax((long)turn, stop);
            Branch(2 * (long)turn, stop);
            RaiseFloor(cores, (long)turn, stop);
        }

        search.Retire(cheaper);
        cores.Retire();
        return Least == Cost ? Verdict.Found : Verdict.OutOfBudget;
    }

    private bool IsOpen(CancellationToken stop) => Least < Cost && !stop.IsCancellationRequested;

    private void NoteFloor(long least) => Least = Math.Clamp(least, Least, Cost);

    private void NoteSolution()
    {
        var picks = search.Picks();
        var value = cost.Least + LinearForm.ValueOf(cost.Terms, picks);
        if (Best is null || value < Cost)
        {
            (Best, Cost) = (picks, value);
            ceiling ??= new Ceiling(search, cost, cheaper);
            LowerCeilings();
        }
    }

    private void LowerCeilings()
    {
        ceiling?.LowerTo(Cost - 1);
        relaxed?.Ceiling.LowerTo(relaxed.Value.Floor.RoomAt(Cost - 1 - paid));
    }

    private void Descend(long effort, CancellationToken stop)
    {
        search.TickLimit = search.Ticks + effort;
        while (IsOpen(stop) && search.Ticks < search.TickLimit)
        {
            var verdict = search.Find([.. given, cheaper], long.MaxValue, stop);
            if (verdict == Verdict.Found)
            {
                NoteSolution();
            }
            else if (verdict == Verdict.None)
            {
                NoteFloor(Cost);
            }
        }

        search.TickLimit = long.MaxValue;
    }

    /// <summary>Improves the floor under all solutions, and has the search propagate it.</summary>
    private void Relax(long effort, CancellationToken stop)
    {
        if (!IsOpen(stop) || relaxation is { IsSolved: true })
        {
            return;
        }

        relaxation ??= NewRelaxation();
        relaxation.Improve(Relaxation.TicksInOneOfSearch * effort, stop);
        var floor = relaxation.Floor();
        NoteFloor(paid + Math.Min(floor.Least, Cost - paid));
        relaxed?.Ceiling.Remove();
        relaxed = (floor, new Ceiling(search, new LinearForm([.. floor.Terms]), cheaper));
        LowerCeilings();
        for (var pick = 0; pick < search.PickCount; pick++)
        {
            search.Prefer(relaxation.Leaning(pick));
        }

        Descend(effort / 2, stop);
    }

    private Relaxation NewRelaxation()
    {
        // There is a solution, so there is no conflict.
        var formula = search.Suppose(given)!;
        var (open, room, _) = formula.OpenPart(cost, long.MaxValue, Literal.None);
        paid = cost.Least + (cost.Range - room);
        return new Relaxation(formula, open);
    }

    private void Branch(long effort, CancellationToken stop)
    {
        if (!IsOpen(stop))
        {
            return;
        }

        branching ??= new Branching(search, relaxation!.Copy(), [.. given, cheaper]);
        var end = branching.Ticks + (Relaxation.TicksInOneOfSearch * effort);
        while (IsOpen(stop) && branching.Ticks < end)
        {
            if (branching.Step(Cost - 1 - paid, stop))
            {
                NoteSolution();
            }

            NoteFloor(branching.IsOver ? Cost : Least);
            search.Pulse?.Invoke();
        }
    }

    private void RaiseFloor(CoreBound cores, long effort, CancellationToken stop)
    {
        search.TickLimit = search.Ticks + effort;
        while (IsOpen(stop) && search.Ticks < search.TickLimit)
        {
            cores.Step(NoteSolution, stop);
            NoteFloor(cores.Least);
        }

        search.TickLimit = long.MaxValue;
    }
}
