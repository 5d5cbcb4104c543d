using AmlDl.Core.Solving;

namespace AmlDl.Learning.Proving;

/// <summary>
/// The search for a row that meets one <see cref="Breach"/>. Branch and bound comes first, on each sum alone: it
/// settles a plain claim about a model of any size. Where rules, several sums or rounding matter, a walk looks for a
/// witness and the solver decides.
/// </summary>
internal sealed class Pursuit(Question question, Breach breach, Means means)
{
    // With so much effort spent, a question that the solver cannot decide is given up.
    private const long EffortOfLastWalk = 16_384;

    // On a plain sum with more tests than this, the solver only takes time from branch and bound.
    private const int MostTestsForBoth = 150;

    private Remainder? remainder;
    private Grid? grid;
    private List<BoxSearch>? bounds;
    private RowWalk? walk;
    private CircuitSearch? circuit;
    private double[]? witness;

    public bool IsStuck { get; private set; }

    public Verdict Advance(long effort, out double[] row, CancellationToken stop)
    {
        remainder ??= new Remainder(question, breach);
        var verdict = remainder.IsImpossible || remainder.Sums.Exists(IsOutOfReach) ? Verdict.None
            : IsStuck ? Verdict.OutOfBudget
            : Search(remainder, grid ??= new Grid(remainder), effort, stop);
        row = witness ?? [];
        return verdict;
    }

    private static bool IsOutOfReach(OpenSum sum)
    {
        var most = 0L;
        sum.Terms.ForEach(term => most += Math.Max(0, term.Weight));
        return most < sum.Least && sum.Guard == Proposition.True;
    }

    private Verdict Search(Remainder left, Grid cells, long effort, CancellationToken stop)
    {
        bounds ??= means.HasFlag(Means.Boxes) ? StartBounds(left, cells) : [];
        foreach (var search in bounds)
        {
            if (search.Resume(effort, stop) is not Verdict.OutOfBudget and var verdict)
            {
                return verdict;
            }
        }

        bounds.RemoveAll(search => search.HasGivenUp);
        var isPlain = left.Sums.Count == 1 && bounds.Count == 1
            && left.Required.Conjuncts.All(part => part is Proposition.Test);
        if (means.HasFlag(Means.Walk) && (!isPlain || cells.Ties.Axes.Length > 0)
            && (witness = (walk ??= new RowWalk(left, cells)).Find(effort, stop)) is not null)
        {
            return Verdict.Found;
        }

        if (!means.HasFlag(Means.Circuit) || (isPlain && left.Tests.Count > MostTestsForBoth))
        {
            IsStuck = bounds is [];
            return Verdict.OutOfBudget;
        }

        circuit ??= new CircuitSearch(left, cells);
        var end = circuit.Find(effort, out witness, stop);
        IsStuck = circuit.IsStuck && bounds is [] && effort >= EffortOfLastWalk;
        return end;
    }

    private List<BoxSearch> StartBounds(Remainder left, Grid cells)
    {
        var open = new bool[cells.Cells.Count];
        Array.Fill(open, true);
        foreach (var required in left.Required.Conjuncts.OfType<Proposition.Test>())
        {
            var (axis, runs) = cells.Problem.Tests[left.TestOf(required)];
            for (var cell = cells.Problem.Axes[axis].Start; cell < cells.Problem.Axes[axis].End; cell++)
            {
                open[cell] &= Array.Exists(runs, run => run.Contains(cell));
            }
        }

        return left.Sums.FindAll(sum => sum.Guard == Proposition.True)
            .ConvertAll(sum => new BoxSearch(cells.Problem, sum.Terms, sum.Least, open, point => Judge(cells, point)));
    }

    private Verdict Judge(Grid cells, int[] point)
    {
        witness = cells.RowAt(point);
        if (question.IsWitness(witness))
        {
            return Verdict.Found;
        }

        var realized = cells.Ties.Axes is [] ? Verdict.OutOfBudget : cells.Ties.Realize(point, witness);
        return realized == Verdict.Found && !question.IsWitness(witness) ? Verdict.OutOfBudget : realized;
    }
}
