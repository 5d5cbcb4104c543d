using System.Runtime.InteropServices;

namespace AmlDl.Core.Solving;

/// <summary>
/// A complete search for values that satisfy clauses and weighted sums. It decides variables one by one, propagates,
/// and learns a clause from each conflict. What it has learned serves later questions too, and more may be required
/// between them. One thread may use it at a time, for one question at a time.
/// </summary>
/// <remarks>
/// Only the first variables, the picks, are decided. A later one must be such that, once the picks are made and
/// propagation is over, false will do for it: the head of Horn clauses, or the guard of a sum. All assumptions share
/// level 1, so a restart keeps them, and they add one at most to the glue of a lesson.
/// </remarks>
internal sealed class Search
{
    private const int Assumed = 1;
    private const int StepsBetweenReports = 1 << 10;

    private readonly Formula formula = new();
    private readonly Trail trail;
    private readonly Propagator propagator;
    private readonly PickOrder order;
    private readonly Phases phases;
    private readonly Forgetting forgetting;
    private readonly Lessons lessons;
    private readonly Restarts restarts = new();
    private readonly Interludes interludes;
    private readonly List<int> assumptions = [];
    private readonly List<int> core = [];
    private long steps;

    // While solutions are listed, the levels up to this one record which branches are finished, and must stay.
    private int floor;

    public Search(int pickCount)
    {
        PickCount = pickCount;
        (trail, propagator) = (formula.Trail, formula.Propagator);
        order = new PickOrder(pickCount);
        phases = new Phases(pickCount);
        forgetting = new Forgetting(trail, formula.Clauses);
        lessons = new Lessons(trail, formula.Clauses, formula.Sums, order, forgetting);
        interludes = new Interludes(formula, phases, pickCount);
        formula.AddVariables(pickCount);
        order.Want(null);
    }

    public int PickCount { get; }

    /// <summary>The conflicts of all questions so far.</summary>
    public long Conflicts { get; private set; }

    /// <summary>The work of all questions so far; see <see cref="Propagator.Ticks"/>.</summary>
    public long Ticks => propagator.Ticks;

    /// <summary>Every question gives up once <see cref="Ticks"/> has reached this.</summary>
    public long TickLimit { get; set; } = long.MaxValue;

    /// <summary>Is called every few milliseconds of a long search.</summary>
    public Action? Pulse { get; set; }

    /// <summary>After <see cref="Verdict.None"/>: assumptions that cannot hold together; perhaps none.</summary>
    public IReadOnlyList<int> Core => core;

    /// <summary>The clauses and sums, ready to take more. The last solution is lost.</summary>
    public Formula Edit()
    {
        floor = 0;
        BackTo(0);
        return formula;
    }

    /// <summary>The literal of a new variable that is never decided. Its conflicts may count for a pick.</summary>
    public int AddVariable(int deputy = -1)
    {
        formula.AddVariables(1);
        order.SetDeputy(trail.VariableCount - 1, deputy);
        return Literal.Of(trail.VariableCount - 1, true);
    }

    public void AddClause(ReadOnlySpan<int> literals) => Edit().AddClause(literals);

    /// <summary>
    /// Bounds a sum from above, whenever the guard holds. Weights may be negative, and literals repeat.
    /// </summary>
    public void AddAtMost(ReadOnlySpan<Weighted> terms, long most, int guard = Literal.None) =>
        Edit().AddAtMost(new LinearForm(terms), most, guard);

    /// <summary>Bounds a sum from below, whenever the guard holds.</summary>
    public void AddAtLeast(ReadOnlySpan<Weighted> terms, long least, int guard = Literal.None) =>
        AddAtMost(LinearForm.Negated(terms), -Math.Max(least, -long.MaxValue), guard);

    /// <summary>Makes a guard false for good, and spares later questions the sums that it guards.</summary>
    public void Retire(int guard)
    {
        AddClause([Literal.Not(guard)]);
        formula.Sums.GuardedBy(guard).ForEach(formula.Sums.Retire);
    }

    /// <summary>Has the next decision of a pick try this literal.</summary>
    public void Prefer(int literal)
    {
        Edit();
        phases.Prefer(literal);
    }

    /// <summary>After <see cref="Verdict.Found"/>: whether a literal holds, or null if it is open.</summary>
    public bool? ValueOf(int literal) => trail.IsOpen(literal) ? null : trail.Holds(literal);

    /// <summary>After <see cref="Verdict.Found"/>: whether each pick is true.</summary>
    public bool[] Picks()
    {
        var picks = new bool[PickCount];
        for (var pick = 0; pick < picks.Length; pick++)
        {
            picks[pick] = trail.Holds(Literal.Of(pick, true));
        }

        return picks;
    }

    /// <summary>
    /// Limits the decisions of later questions to some picks; or with null, lifts that. With fewer than all,
    /// <see cref="Verdict.None"/> is still exact, and <see cref="Verdict.Found"/> says only that nothing is broken yet.
    /// </summary>
    public void DecideOnly(IEnumerable<int>? picks)
    {
        Edit();
        order.Want(picks);
    }

    /// <summary>Looks for one solution.</summary>
    /// <param name="assumed">Literals that it must have.</param>
    /// <param name="conflictBudget">The conflicts after which to give up.</param>
    /// <param name="stop">Makes it give up. It throws nothing, and can be asked again.</param>
    public Verdict Find(ReadOnlySpan<int> assumed, long conflictBudget, CancellationToken stop)
    {
        Begin(assumed);
        return Resume(conflictBudget, stop);
    }

    /// <summary>After <see cref="Verdict.Found"/>: looks for a solution that this question has not had yet.</summary>
    public Verdict FindAnother(CancellationToken stop) => TryOtherBranch() ? Resume(long.MaxValue, stop) : Verdict.None;

    /// <summary>The formula with all that follows from some literals without a search; or null at a conflict.</summary>
    public Formula? Suppose(ReadOnlySpan<int> assumed)
    {
        Begin(assumed);
        formula.IsImpossible = formula.IsImpossible || !propagator.Propagate();
        return !formula.IsImpossible && Assume() ? formula : null;
    }

    /// <summary>After <see cref="Verdict.OutOfBudget"/>: goes on with the same question.</summary>
    public Verdict Resume(long conflictBudget, CancellationToken stop)
    {
        while (!formula.IsImpossible)
        {
            if (stop.IsCancellationRequested || Ticks >= TickLimit)
            {
                return Verdict.OutOfBudget;
            }

            if (++steps % StepsBetweenReports == 0)
            {
                Pulse?.Invoke();
            }

            if (propagator.Propagate())
            {
                if (Advance(stop) is { } verdict)
                {
                    return verdict;
                }
            }
            else if (trail.Level > Math.Max(floor, Assumed))
            {
                Learn();
                if (--conflictBudget < 0)
                {
                    return Verdict.OutOfBudget;
                }
            }
            else if (!TryOtherBranch())
            {
                return Refute(propagator.Conflict());
            }
        }

        return Verdict.None;
    }

    private void Begin(ReadOnlySpan<int> assumed)
    {
        Edit();
        lessons.MakeRoom(trail.VariableCount);
        assumptions.Clear();
        assumptions.AddRange(assumed);
        core.Clear();
        phases.Loosen();
        interludes.Begin(Conflicts);
    }

    /// <summary>Takes the next step when nothing is broken, or gives the verdict if there is none to take.</summary>
    private Verdict? Advance(CancellationToken stop)
    {
        if (trail.Level == 0)
        {
            return Assume() ? null : Verdict.None;
        }

        if (forgetting.IsDue(Conflicts))
        {
            forgetting.Forget(Conflicts);
        }

        if (restarts.IsDue)
        {
            restarts.NoteRestart();
            BackTo(LevelWorthKeeping());
        }

        if (floor == 0 && interludes.IsDue(Conflicts))
        {
            BackTo(Assumed);
            if (interludes.Run(Conflicts, stop) is { } conflict)
            {
                return Refute(conflict);
            }
        }

        var pick = order.Best(trail);
        if (pick < 0)
        {
            phases.Loosen();
            phases.Offer(restarts.IsSteady ? trail.UpTo(trail.Level) : []);
            return Verdict.Found;
        }

        trail.OpenLevel();
        trail.Assign(phases.Decision(pick, aims: restarts.IsSteady), Reason.None);
        return null;
    }

    /// <summary>Opens the level of the assumptions. If they fail, it gives false and notes the core.</summary>
    private bool Assume()
    {
        trail.OpenLevel();
        foreach (var literal in CollectionsMarshal.AsSpan(assumptions))
        {
            if (trail.Fails(literal))
            {
                core.Add(literal);
                lessons.Trace([literal], core);
                return false;
            }

            if (trail.IsOpen(literal))
            {
                trail.Assign(literal, Reason.None);
                if (!propagator.Propagate())
                {
                    Refute(propagator.Conflict());
                    return false;
                }
            }
        }

        return true;
    }

    private Verdict Refute(ReadOnlySpan<int> conflict)
    {
        lessons.Trace(conflict, core);
        formula.IsImpossible = core.Count == 0 && floor == 0;
        return Verdict.None;
    }

    /// <summary>
    /// A restart would make the same decisions again, as long as they come before the best open pick.
    /// </summary>
    private int LevelWorthKeeping()
    {
        var level = Math.Max(floor, Assumed);
        var best = order.Best(trail);
        while (level < trail.Level && (best < 0 || order.Precedes(Literal.Variable(trail.Above(level)[0]), best)))
        {
            level++;
        }

        return level;
    }

    private void Learn()
    {
        Conflicts++;
        phases.Offer(restarts.IsSteady ? trail.UpTo(trail.Level - 1) : []);
        var lesson = lessons.Learn(propagator.Conflict(), propagator.Broken);
        BackTo(Math.Max(floor, lesson.Length > 1 ? trail.LevelOf(lesson[1]) : 0));
        var reason = lesson.Length > 1 ? formula.Clauses.Add(lesson, lessons.Glue) : Reason.None;
        trail.Assign(lesson[0], reason);
        if (reason >= 0)
        {
            forgetting.NoteUse(reason);
        }

        restarts.NoteConflict(lessons.Glue);
        order.Age();
        forgetting.Age();
    }

    /// <summary>
    /// Leaves a finished branch for the opposite of its last decision. No clause is needed to bar it.
    /// </summary>
    private bool TryOtherBranch()
    {
        if (trail.Level <= Assumed)
        {
            return false;
        }

        floor = trail.Level - 1;
        var decision = trail.Above(floor)[0];
        BackTo(floor);
        trail.Assign(Literal.Not(decision), Reason.None);
        return true;
    }

    private void BackTo(int level)
    {
        foreach (var literal in trail.Above(level))
        {
            if (Literal.Variable(literal) < PickCount)
            {
                phases.Save(literal);
                order.Restore(Literal.Variable(literal));
            }
        }

        propagator.BackTo(level);
    }
}
