namespace AmlDl.Core.Solving;

/// <summary>
/// Counts as a person would: "ten pigeons need ten places, and there are nine". Lessons take exponentially many steps
/// to say that. Here variables may lie between 0 and 1, and a primal-dual gradient method looks for a multiplier of each
/// row such that the rows add up to a contradiction, or to a high floor under a cost.
/// </summary>
/// <remarks>
/// Floating point only proposes the multipliers. They are rounded and the rows added in whole numbers, and any
/// multipliers that are not negative give a true result, so rounding can lose strength and never soundness.
/// </remarks>
internal sealed class Relaxation
{
    private const int StepsInRound = 64;
    private const double Tolerance = 1e-6;

    // Sums of multiples are scaled to about so many bits, well within the 127 that there are.
    private const int ExactBits = 100;

    private readonly Inequalities rows;
    private readonly Weighted[] cost;
    private readonly double costUnit;

    // The rows over variables, each divided by its heaviest weight.
    private readonly int[] starts;
    private readonly int[] columns;
    private readonly float[] entries;
    private readonly double[] limits;
    private readonly double[] rowUnits;
    private readonly double[] rowSteps;
    private readonly double[] prices;
    private readonly double[] columnSteps;
    private readonly double[] values;
    private readonly double[] multipliers;
    private readonly double[] bestMultipliers;
    private double bestFloor = double.NegativeInfinity;
    private double balance = 1;
    private int rounds;

    /// <summary>Takes the formula as it stands now. The cost has positive weights on open literals.</summary>
    public Relaxation(Formula formula, Residue residue, Weighted[] cost)
    {
        this.cost = cost;
        rows = new Inequalities(formula, residue);
        (starts, columns, entries) = (new int[rows.Count + 1], new int[rows.TermCount], new float[rows.TermCount]);
        (limits, rowUnits, rowSteps) = (new double[rows.Count], new double[rows.Count], new double[rows.Count]);
        (multipliers, bestMultipliers) = (new double[rows.Count], new double[rows.Count]);
        var count = formula.Trail.VariableCount;
        (prices, columnSteps, values) = (new double[count], new double[count], new double[count]);
        Array.Fill(values, 0.5);
        for (var row = 0; row < rows.Count; row++)
        {
            Enter(row);
        }

        for (var variable = 0; variable < count; variable++)
        {
            columnSteps[variable] = 1 / Math.Max(columnSteps[variable], 1e-3);
        }

        costUnit = cost.Length > 0 ? cost.Average(term => (double)term.Weight) : 1;
        foreach (var (literal, weight) in cost)
        {
            prices[Literal.Variable(literal)] = Sign(literal) * (weight / costUnit);
        }
    }

    /// <summary>Whether more steps would change nothing of note.</summary>
    public bool IsSolved { get; private set; }

    /// <summary>The literal of a variable that the fractional solution leans to.</summary>
    public int Leaning(int variable) => Literal.Of(variable, values[variable] > 0.5);

    /// <summary>Takes steps for about so many ticks.</summary>
    public void Improve(long effort, CancellationToken stop)
    {
        while (effort > 0 && !IsSolved && !stop.IsCancellationRequested)
        {
            var steps = StepsInRound * (1 + (rounds++ / 4));
            effort -= (long)steps * (columns.Length + values.Length);
            Assess();
            if (!IsSolved)
            {
                Average(steps, stop);
                Assess();
            }
        }
    }

    /// <summary>Without a cost: false literals of which one must hold, if the rows contradict each other.</summary>
    public int[]? Refutation()
    {
        if (bestFloor <= 0)
        {
            return null;
        }

        // Rows with next to no part in it would only swell the core.
        var largest = bestMultipliers.Max();
        foreach (var negligible in (double[])[0.1 * largest, 0.001 * largest, 0])
        {
            var kept = Array.ConvertAll(bestMultipliers, multiplier => multiplier > negligible ? multiplier : 0);
            if (AddUp(kept).Base > 0)
            {
                var premises = new List<int>();
                for (var row = 0; row < rows.Count; row++)
                {
                    if (kept[row] > 0)
                    {
                        rows.AddPremises(row, premises);
                    }
                }

                return [.. premises];
            }
        }

        return null;
    }

    /// <summary>The best floor under the cost so far.</summary>
    public CostFloor Floor() => AddUp(bestMultipliers);

    private static int Sign(int literal) => Literal.Value(literal) ? 1 : -1;

    private void Enter(int row)
    {
        var unit = rowUnits[row] = rows[row][0].Weight;
        var (place, total) = (starts[row], 0.0);
        limits[row] = rows.BoundOf(row) / unit;
        foreach (var (literal, weight) in rows[row])
        {
            columns[place] = Literal.Variable(literal);
            entries[place++] = (float)(Sign(literal) * (weight / unit));
            limits[row] -= Literal.Value(literal) ? 0 : weight / unit;
            columnSteps[Literal.Variable(literal)] += weight / unit;
            total += weight / unit;
        }

        starts[row + 1] = place;
        rowSteps[row] = 1 / total;
    }

    /// <summary>The steps circle around the solution, so each round ends at the mean of its points.</summary>
    private void Average(int steps, CancellationToken stop)
    {
        var (valueSums, multiplierSums) = (new double[values.Length], new double[multipliers.Length]);
        var (firstValues, firstMultipliers) = ((double[])values.Clone(), (double[])multipliers.Clone());
        var (slopes, ahead) = (Slopes(), new double[values.Length]);
        for (var step = 0; step < steps; step++)
        {
            if (stop.IsCancellationRequested)
            {
                return;
            }

            for (var i = 0; i < values.Length; i++)
            {
                var next = Math.Clamp(values[i] - (columnSteps[i] / balance * slopes[i]), 0, 1);
                ahead[i] = (2 * next) - values[i];
                valueSums[i] += values[i] = next;
                slopes[i] = prices[i];
            }

            for (var row = 0; row < multipliers.Length; row++)
            {
                var next = multipliers[row] + (rowSteps[row] * balance * Excess(row, ahead));
                multiplierSums[row] += multipliers[row] = next > 0 ? next : 0;
                Spread(row, slopes);
            }
        }

        var valueMove = Settle(values, valueSums, steps, firstValues, columnSteps);
        var multiplierMove = Settle(multipliers, multiplierSums, steps, firstMultipliers, rowSteps);
        if (cost.Length > 0 && valueMove > Tolerance && multiplierMove > Tolerance)
        {
            // The side that has further to go gets the longer steps.
            balance = Math.Clamp(Math.Sqrt(balance * multiplierMove / valueMove), 1e-3, 1e3);
        }
    }

    /// <summary>Moves a point to the mean, and gives its distance from where the round began.</summary>
    private static double Settle(double[] point, double[] sums, int count, double[] first, double[] stepLengths)
    {
        var squares = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = sums[i] / count;
            squares += (point[i] - first[i]) * (point[i] - first[i]) / stepLengths[i];
        }

        return Math.Sqrt(squares);
    }

    private double Excess(int row, double[] point)
    {
        var excess = -limits[row];
        for (int i = starts[row], end = starts[row + 1]; i < end; i++)
        {
            excess += entries[i] * point[columns[i]];
        }

        return excess;
    }

    private void Spread(int row, double[] slopes)
    {
        var multiplier = multipliers[row];
        for (int i = starts[row], end = multiplier > 0 ? starts[row + 1] : 0; i < end; i++)
        {
            slopes[columns[i]] += entries[i] * multiplier;
        }
    }

    private double[] Slopes()
    {
        var slopes = (double[])prices.Clone();
        for (var row = 0; row < multipliers.Length; row++)
        {
            Spread(row, slopes);
        }

        return slopes;
    }

    private void Assess()
    {
        var (floor, paid, worst) = (0.0, 0.0, 0.0);
        var slopes = Slopes();
        for (var i = 0; i < values.Length; i++)
        {
            floor += Math.Min(0, slopes[i]);
            paid += prices[i] * values[i];
        }

        for (var row = 0; row < multipliers.Length; row++)
        {
            floor -= multipliers[row] * limits[row];
            worst = Math.Max(worst, Excess(row, values));
        }

        if (floor > bestFloor)
        {
            bestFloor = floor;
            multipliers.CopyTo(bestMultipliers, 0);
        }

        IsSolved = cost.Length == 0
            ? worst < 1e-3 || bestFloor > 1
            : worst < Tolerance && paid - bestFloor < Tolerance * (1 + Math.Abs(paid));
    }

    /// <summary>Adds whole multiples of the rows to a whole multiple of the cost.</summary>
    private CostFloor AddUp(double[] factors)
    {
        var size = 1 + (costUnit * cost.Length);
        for (var row = 0; row < rows.Count; row++)
        {
            size += 2 * factors[row] * costUnit / rowSteps[row];
        }

        var shift = ExactBits - Math.ILogB(size);
        var slopes = new Int128[values.Length];
        Int128 constant = 0;
        void Add(ReadOnlySpan<Weighted> terms, Int128 factor)
        {
            foreach (var (literal, weight) in terms)
            {
                slopes[Literal.Variable(literal)] += Sign(literal) * factor * weight;
                constant += Literal.Value(literal) ? 0 : factor * weight;
            }
        }

        Add(cost, Int128.One << Math.Max(shift, 0));
        for (var row = 0; row < rows.Count && shift >= 0; row++)
        {
            var factor = (Int128)Math.ScaleB(factors[row] * costUnit / rowUnits[row], shift);
            Add(rows[row], factor);
            constant -= factor * rows.BoundOf(row);
        }

        return new CostFloor(slopes, constant, Math.Max(shift, 0));
    }
}
