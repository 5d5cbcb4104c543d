namespace AmlDl.Core.Solving;

/// <summary>
/// Counts as a person would: "ten pigeons need ten places, and there are nine". Lessons take exponentially many steps
/// to say that. Here variables may lie between 0 and 1, and a <see cref="LinearProgram"/> gives each row a multiplier
/// such that the rows add up to a contradiction, or to a high floor under a cost.
/// </summary>
/// <remarks>
/// Floating point only proposes the multipliers. They are rounded and the rows added in whole numbers, and any
/// multipliers that are not negative give a true result, so rounding can lose strength and never soundness.
/// </remarks>
internal sealed class Relaxation
{
    /// <summary>A tick of the search takes about as long as so many here.</summary>
    public const int TicksInOneOfSearch = 8;

    private const int StepsInRound = 64;

    // Sums of multiples are scaled to about so many bits, well within the 127 that there are.
    private const int ExactBits = 100;

    private readonly Inequalities rows;
    private readonly Weighted[] cost;
    private readonly LinearProgram program;
    private int rounds;

    /// <summary>Takes the formula as it stands now. The cost has positive weights on open literals.</summary>
    public Relaxation(Formula formula, Weighted[] cost)
        : this(new Inequalities(formula, joinsPairs: true), cost, formula.Trail.VariableCount)
    {
    }

    private Relaxation(Inequalities rows, Weighted[] cost, int variableCount)
    {
        (this.rows, this.cost) = (rows, cost);
        program = new LinearProgram(rows, cost, variableCount);
    }

    /// <summary>Whether more steps would change nothing of note.</summary>
    public bool IsSolved => program.IsSolved || (cost.Length == 0 && program.Floor > 1);

    /// <summary>The work so far, in terms visited.</summary>
    public long Ticks => program.Ticks;

    /// <summary>One of the same rows and cost, which starts from where this one stands.</summary>
    public Relaxation Copy()
    {
        var copy = new Relaxation(rows, cost, program.Values.Length);
        copy.program.StartFrom(program);
        return copy;
    }

    /// <summary>The literal of a variable that the fractional solution leans to.</summary>
    public int Leaning(int variable) => Literal.Of(variable, program.Values[variable] > 0.5);

    /// <summary>Takes steps for about so many ticks.</summary>
    public void Improve(long effort, CancellationToken stop)
    {
        for (var end = Ticks + effort; Ticks < end && !IsSolved && !stop.IsCancellationRequested;)
        {
            program.Advance(StepsInRound * (1 + (rounds++ / 4)), stop);
        }
    }

    /// <summary>Fixes the variables that have values, and takes some steps or until the floor passes a cost.</summary>
    public void Refine(Trail trail, long most, int steps, CancellationToken stop)
    {
        program.Fix(trail);
        for (; steps > 0 && !program.IsSolved && program.Floor <= most; steps -= StepsInRound / 2)
        {
            program.Advance(StepsInRound / 2, stop);
        }
    }

    /// <summary>A literal of the open pick that is the best to branch on; or none, if no pick is open.</summary>
    public int MostDoubtful(Trail trail, int pickCount, out bool isFractional)
    {
        const double Whole = 0.1;
        var (best, bestScore) = (Literal.None, -1.0);
        isFractional = false;
        for (var pick = 0; pick < pickCount; pick++)
        {
            if (trail.IsOpen(Literal.Of(pick, true)))
            {
                var doubt = Math.Min(program.Values[pick], 1 - program.Values[pick]);
                var score = doubt * program.WeightOf(pick);
                isFractional |= doubt > Whole;
                (best, bestScore) = score > bestScore ? (Leaning(pick), score) : (best, bestScore);
            }
        }

        return best;
    }

    /// <summary>Without a cost: false literals of which one must hold, if the rows contradict each other.</summary>
    public int[]? Refutation()
    {
        if (program.Floor <= 0)
        {
            return null;
        }

        // Rows with next to no part in it would only swell the core.
        var factors = program.Factors();
        double[] sizes = [.. factors.Select((factor, row) => factor * rows[row][0].Weight)];
        var largest = sizes.Max();
        foreach (var negligible in (double[])[0.1 * largest, 0.001 * largest, 0])
        {
            double[] kept = [.. factors.Select((factor, row) => sizes[row] > negligible ? factor : 0)];
            if (AddUp(kept).Base > 0)
            {
                var premises = new List<int>();
                foreach (var row in Enumerable.Range(0, rows.Count).Where(row => kept[row] > 0))
                {
                    rows.AddPremises(row, premises);
                }

                return [.. premises];
            }
        }

        return null;
    }

    /// <summary>The best floor under the cost so far. It holds whatever was fixed.</summary>
    public CostFloor Floor() => AddUp(program.Factors());

    /// <summary>Adds whole multiples of the rows to a whole multiple of the cost.</summary>
    private CostFloor AddUp(double[] factors)
    {
        var size = 1 + cost.Sum(term => (double)term.Weight);
        for (var row = 0; row < rows.Count; row++)
        {
            size += 2 * factors[row] * rows[row][0].Weight * rows[row].Length;
        }

        // Multipliers that have run away are not used.
        var isUsable = size < Math.ScaleB(1, ExactBits);
        var shift = isUsable ? ExactBits - Math.ILogB(size) : 0;
        var slopes = new Int128[program.Values.Length];
        Int128 constant = 0;
        Add(cost, Int128.One << shift);
        for (var row = 0; row < rows.Count && isUsable; row++)
        {
            if (factors[row] > 0)
            {
                var factor = (Int128)Math.ScaleB(factors[row], shift);
                Add(rows[row], factor);
                constant -= factor * rows.BoundOf(row);
            }
        }

        return new CostFloor(slopes, constant, shift);

        void Add(ReadOnlySpan<Weighted> terms, Int128 factor)
        {
            foreach (var (literal, weight) in terms)
            {
                var product = weight == 1 ? factor : factor * weight;
                slopes[Literal.Variable(literal)] += Literal.Value(literal) ? product : -product;
                constant += Literal.Value(literal) ? 0 : product;
            }
        }
    }
}
