using AmlDl.Core.Circuits;
using AmlDl.Core.Solving;

namespace AmlDl.Learning.Proving;

/// <summary>
/// A <see cref="Remainder"/> as an embedding, for the solver. An axis is a chain of constants, or a set if it has few
/// categories; tests, atoms and rules are gates over them; and each inequality is a sum over the atoms. A solution is
/// a point of the grid. If that is no row, or the real floats say otherwise, the solver is told and goes on.
/// </summary>
internal sealed class CircuitSearch
{
    private const int MostInSet = 32;

    // So many solutions that cannot be judged are seldom followed by one that can.
    private const int MostDoubts = 64;

    private readonly Remainder remainder;
    private readonly Grid grid;
    private readonly Circuit circuit = new(Limits.Default);
    private readonly Dictionary<Proposition, int> constants = [];

    // For each cell: that its axis is there or later; and in a set, that it is there.
    private readonly int[] fromCell;
    private readonly int?[] atCell;
    private readonly int[] tests;
    private readonly List<int> atoms = [];
    private readonly Search search;
    private int doubts;

    public CircuitSearch(Remainder remainder, Grid grid)
    {
        (this.remainder, this.grid) = (remainder, grid);
        fromCell = new int[grid.Cells.Count];
        atCell = new int?[grid.Cells.Count];
        for (var axis = 0; axis < grid.Features.Count; axis++)
        {
            AddAxis(axis);
        }

        tests = Array.ConvertAll(grid.Problem.Tests, AddTest);
        Array.ForEach(grid.Ties.Axes, TieMissingCells);
        circuit.Include([ConstantOf(remainder.Required)], [Circuit.True]);
        var sums = remainder.Sums.ConvertAll(sum => (sum.Terms.ConvertAll(AddAtom), sum.Least, ConstantOf(sum.Guard)));
        circuit.Ask([Circuit.True]);
        search = circuit.SolverOf(circuit.Build(), [Circuit.True], CancellationToken.None).Search;
        foreach (var (terms, least, guard) in sums)
        {
            search.AddAtLeast([.. terms], least, guard);
        }

        PreferOrdinaryCells();
    }

    /// <summary>
    /// Whether some solutions could be neither confirmed nor ruled out, and there are no others to try.
    /// </summary>
    public bool IsStuck { get; private set; }

    /// <summary>Looks for a witness. Asked again, it goes on with what it has learned.</summary>
    public Verdict Find(long conflictBudget, out double[] row, CancellationToken stop)
    {
        // A solution that is refused costs about as much as so many conflicts.
        const int CostOfRefusal = 20;
        row = [];
        var limit = search.Conflicts + conflictBudget;
        for (; search.Conflicts < limit && !IsStuck; limit -= CostOfRefusal)
        {
            var verdict = search.Find([], limit - search.Conflicts, stop);
            if (verdict != Verdict.Found)
            {
                IsStuck = verdict == Verdict.None && doubts > 0;
                return IsStuck ? Verdict.OutOfBudget : verdict;
            }

            if (TryConfirm(out row))
            {
                return Verdict.Found;
            }

            IsStuck = doubts > MostDoubts;
        }

        return Verdict.OutOfBudget;
    }

    private bool TryConfirm(out double[] row)
    {
        var point = Array.ConvertAll(grid.Problem.Axes, cells => cells.Cells.Last(cell => Holds(fromCell[cell])));
        row = grid.RowAt(point);
        var realized = grid.Ties.Realize(point, row);
        if (realized == Verdict.None)
        {
            grid.Ties.Explain(point, row).ToList().ForEach(Forbid);
            return false;
        }

        if (remainder.Question.IsWitness(row))
        {
            return true;
        }

        // A true row with these atoms and guards has the scores of all that have them, so none of those is a witness.
        doubts += realized == Verdict.Found && IsAsSolved(row) ? 0 : 1;
        var deciding = atoms.Concat(remainder.Sums.Select(sum => ConstantOf(sum.Guard)));
        search.AddClause([.. deciding.Select(constant => Holds(constant) ? Literal.Not(constant) : constant)]);
        return false;
    }

    /// <summary>Whether the rules, run on a row, say what the solver took them to.</summary>
    private bool IsAsSolved(double[] row) =>
        remainder.Tests.Index().All(test => test.Item.HoldsIn(row) == Holds(tests[test.Index]))
        && constants.All(known => known.Key is not Proposition.Opaque || known.Key.Holds(row) == Holds(known.Value));

    private void Forbid((int Axis, CellRun Run)[] runs) => search.AddClause(
    [
        .. runs.Select(each => Literal.Not(fromCell[each.Run.Start])),
        .. runs.Select(each => Beyond(each.Axis, each.Run)),
    ]);

    private bool Holds(int constant) => search.ValueOf(constant) == true;

    private void AddAxis(int axis)
    {
        var (feature, cells) = (grid.Features[axis], grid.Problem.Axes[axis]);
        int Add(string relation, int cell) => circuit.Add(new Choice(), $"{axis}{relation}{cell}", null);
        fromCell[cells.Start] = Circuit.True;
        for (var cell = cells.Start + 1; cell < cells.End; cell++)
        {
            fromCell[cell] = Add(">=", cell);
            circuit.Link(fromCell[cell - 1], fromCell[cell]);
        }

        if (remainder.Region[feature.Column].Categories is not null && cells.Length is > 2 and <= MostInSet)
        {
            int[] items = [.. cells.Cells.Select(cell => Within(axis, new CellRun(cell, cell + 1)))];
            circuit.ExactlyOne(items);
            Array.ConvertAll(items, item => (int?)item).CopyTo(atCell, cells.Start);
        }
    }

    private int AddTest(CellTest test) => Gate(isAny: true, test.Runs.Select(run => Within(test.Axis, run)));

    private int Beyond(int axis, CellRun run) =>
        run.End < grid.Problem.Axes[axis].End ? fromCell[run.End] : Circuit.False;

    private int Within(int axis, CellRun run) => atCell[run.Start] is null
        ? Gate(isAny: false, [fromCell[run.Start], Literal.Not(Beyond(axis, run))])
        : Gate(isAny: true, atCell[run.Start..run.End].OfType<int>());

    private void TieMissingCells(int axis)
    {
        int IsMissing(int of) => grid.Ties.PresentCells(of) is var present && present.Length == 0
            ? Circuit.True
            : Beyond(of, present);
        var sources = Array.ConvertAll(grid.Ties.SourcesOf(axis), source => new Part(IsMissing(source)));
        circuit.Define(IsMissing(axis), isAny: true, sources);
    }

    private Weighted AddAtom(Product term)
    {
        atoms.Add(Gate(isAny: false, term.Tests.Select(test => tests[test])));
        return new Weighted(atoms[^1], term.Weight);
    }

    private int ConstantOf(Proposition proposition) => constants.TryGetValue(proposition, out var known) ? known
        : constants[proposition] = proposition switch
        {
            Proposition.Every all => Gate(isAny: false, Array.ConvertAll(all.Parts, ConstantOf)),
            Proposition.Negation not => Literal.Not(ConstantOf(not.Inner)),
            Proposition.Test leaf => tests[remainder.TestOf(leaf)],
            _ => circuit.Add(new Choice(), $"opaque{circuit.NodeCount}", null),
        };

    private int Gate(bool isAny, IEnumerable<int> members)
    {
        var neutral = isAny ? Circuit.False : Circuit.True;
        Part[] parts = [.. members.Where(member => member != neutral).Distinct().Select(member => new Part(member))];
        return parts.Length > 1 ? circuit.AddGate($"gate{circuit.NodeCount}", null, isAny, parts)
            : parts is [var only] ? only.Constant
            : neutral;
    }

    private void PreferOrdinaryCells()
    {
        var row = remainder.OrdinaryRow();
        foreach (var (axis, cells) in grid.Problem.Axes.Index())
        {
            var value = grid.Features[axis].ValueIn(row);
            for (var cell = cells.Start + 1; cell < cells.End; cell++)
            {
                search.Prefer(value >= grid.Cells[cell].Low ? fromCell[cell] : Literal.Not(fromCell[cell]));
            }
        }
    }

    /// <summary>No gate: that an axis has reached a cell, or what only the rules' judge can tell.</summary>
    private sealed record Choice : Node;
}
