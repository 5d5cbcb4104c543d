namespace AmlDl.Core.Solving;

/// <summary>
/// The least cost of fractional values that keep some rows, roughly, by the primal-dual hybrid gradient method. Values
/// step down the cost and the multipliers of broken rows step up. A step reads each term twice and needs no more memory
/// than the rows, so it can be given any share of the time, and goes on from where it stood when bounds change.
/// </summary>
internal sealed class LinearProgram
{
    private const double Tolerance = 1e-6;
    private const double MostImbalance = 100;

    // Without a cost it only matters whether the rows can be kept.
    private const double RoughTolerance = 1e-3;

    // The rows over variables, each divided by its heaviest weight.
    private readonly int[] starts;
    private readonly (int Column, float Weight)[] entries;
    private readonly double[] limits;
    private readonly double[] rowUnits;
    private readonly double[] rowSteps;
    private readonly double[] multipliers;
    private readonly double[] bestMultipliers;

    // The cost over variables, divided by its mean weight.
    private readonly double[] prices;
    private readonly double fixedPrice;
    private readonly double costUnit;
    private readonly bool hasCost;

    private readonly double[] columnSteps;
    private readonly (double Low, double High)[] bounds;
    private double balance = 1;

    public LinearProgram(Inequalities rows, Weighted[] cost, int variableCount)
    {
        (starts, entries) = (new int[rows.Count + 1], new (int, float)[rows.TermCount]);
        (limits, rowUnits, rowSteps) = (new double[rows.Count], new double[rows.Count], new double[rows.Count]);
        (multipliers, bestMultipliers) = (new double[rows.Count], new double[rows.Count]);
        (prices, columnSteps) = (new double[variableCount], new double[variableCount]);
        (Values, bounds) = (new double[variableCount], new (double, double)[variableCount]);
        for (var row = 0; row < rows.Count; row++)
        {
            Enter(row, rows[row], rows.BoundOf(row));
        }

        for (var i = 0; i < variableCount; i++)
        {
            (Values[i], bounds[i]) = (0.5, (0, 1));
            columnSteps[i] = 1 / Math.Max(columnSteps[i], 1e-3);
        }

        hasCost = cost.Length > 0;
        costUnit = hasCost ? cost.Average(term => (double)term.Weight) : 1;
        foreach (var (literal, weight) in cost)
        {
            prices[Literal.Variable(literal)] = (Literal.Value(literal) ? weight : -weight) / costUnit;
            fixedPrice += Literal.Value(literal) ? 0 : weight / costUnit;
        }

        Assess();
    }

    public double[] Values { get; }

    /// <summary>The highest floor under the cost that multipliers have shown since the bounds last changed.</summary>
    public double Floor { get; private set; } = double.NegativeInfinity;

    public bool IsSolved { get; private set; }

    public long Ticks { get; private set; }

    /// <summary>The multipliers behind <see cref="Floor"/>, for the rows and the cost as they were given.</summary>
    public double[] Factors() =>
        [.. bestMultipliers.Select((multiplier, row) => multiplier * costUnit / rowUnits[row])];

    /// <summary>How much a variable bears on the rows and the cost.</summary>
    public double WeightOf(int variable) => (1 / columnSteps[variable]) + Math.Abs(prices[variable]);

    public void StartFrom(LinearProgram other)
    {
        other.Values.CopyTo(Values, 0);
        other.multipliers.CopyTo(multipliers, 0);
        balance = other.balance;
    }

    /// <summary>Bounds each variable by its value, if it has one.</summary>
    public void Fix(Trail trail)
    {
        for (var i = 0; i < bounds.Length; i++)
        {
            bounds[i] = (trail.Holds(Literal.Of(i, true)) ? 1 : 0, trail.Fails(Literal.Of(i, true)) ? 0 : 1);
            Values[i] = Math.Clamp(Values[i], bounds[i].Low, bounds[i].High);
        }

        Floor = double.NegativeInfinity;
        Assess();
    }

    /// <summary>Takes steps. They circle around the solution, so it then moves to the mean of their points.</summary>
    public void Advance(int steps, CancellationToken stop)
    {
        var (valueSums, multiplierSums) = (new double[Values.Length], new double[multipliers.Length]);
        var (firstValues, firstMultipliers) = ((double[])Values.Clone(), (double[])multipliers.Clone());
        var (slopes, ahead) = (Slopes(), new double[Values.Length]);
        var taken = 0;
        do
        {
            StepValues(slopes, ahead, valueSums);
            StepMultipliers(slopes, ahead, multiplierSums);
        }
        while (++taken < steps && !stop.IsCancellationRequested);

        Ticks += (long)taken * (entries.Length + Values.Length + 1);
        var valueMove = Settle(Values, valueSums, taken, firstValues, columnSteps);
        var multiplierMove = Settle(multipliers, multiplierSums, taken, firstMultipliers, rowSteps);
        if (hasCost && valueMove > Tolerance && multiplierMove > Tolerance)
        {
            // The side that has further to go gets the longer steps.
            balance = Math.Clamp(Math.Sqrt(balance * multiplierMove / valueMove), 1 / MostImbalance, MostImbalance);
        }

        Assess();
    }

    /// <summary>Moves a point to the mean, and gives its distance from where it began.</summary>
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

    private void Enter(int row, ReadOnlySpan<Weighted> terms, long bound)
    {
        var unit = rowUnits[row] = terms[0].Weight;
        var (place, total) = (starts[row], 0.0);
        limits[row] = bound / unit;
        foreach (var (literal, weight) in terms)
        {
            entries[place++] = (Literal.Variable(literal), (float)((Literal.Value(literal) ? weight : -weight) / unit));
            limits[row] -= Literal.Value(literal) ? 0 : weight / unit;
            columnSteps[Literal.Variable(literal)] += weight / unit;
            total += weight / unit;
        }

        starts[row + 1] = place;
        rowSteps[row] = 1 / total;
    }

    private void StepValues(double[] slopes, double[] ahead, double[] sums)
    {
        var (values, length) = (Values, 1 / balance);
        for (var i = 0; i < values.Length; i++)
        {
            var next = values[i] - (columnSteps[i] * length * slopes[i]);
            next = double.MinNative(double.MaxNative(next, bounds[i].Low), bounds[i].High);
            ahead[i] = (2 * next) - values[i];
            sums[i] += values[i] = next;
        }
    }

    private void StepMultipliers(double[] slopes, double[] ahead, double[] sums)
    {
        prices.CopyTo(slopes, 0);
        for (var row = 0; row < multipliers.Length; row++)
        {
            var terms = entries.AsSpan(starts[row]..starts[row + 1]);
            var next = multipliers[row] + (rowSteps[row] * balance * (Total(terms, ahead) - limits[row]));
            sums[row] += multipliers[row] = double.MaxNative(next, 0);
            Spread(terms, next, slopes);
        }
    }

    private static double Total(ReadOnlySpan<(int Column, float Weight)> terms, double[] point)
    {
        var total = 0.0;
        foreach (var (column, weight) in terms)
        {
            total += weight * point[column];
        }

        return total;
    }

    private static void Spread(ReadOnlySpan<(int Column, float Weight)> terms, double multiplier, double[] slopes)
    {
        foreach (var (column, weight) in multiplier > 0 ? terms : [])
        {
            slopes[column] += weight * multiplier;
        }
    }

    private double[] Slopes()
    {
        var slopes = (double[])prices.Clone();
        for (var row = 0; row < multipliers.Length; row++)
        {
            Spread(entries.AsSpan(starts[row]..starts[row + 1]), multipliers[row], slopes);
        }

        return slopes;
    }

    private void Assess()
    {
        var (floor, paid, worst) = (fixedPrice, fixedPrice, 0.0);
        var slopes = Slopes();
        for (var i = 0; i < Values.Length; i++)
        {
            floor += slopes[i] * (slopes[i] > 0 ? bounds[i].Low : bounds[i].High);
            paid += prices[i] * Values[i];
        }

        for (var row = 0; row < multipliers.Length; row++)
        {
            floor -= multipliers[row] * limits[row];
            worst = Math.Max(worst, Total(entries.AsSpan(starts[row]..starts[row + 1]), Values) - limits[row]);
        }

        if (floor * costUnit > Floor)
        {
            Floor = floor * costUnit;
            multipliers.CopyTo(bestMultipliers, 0);
        }

        Ticks += entries.Length + Values.Length + 1;
        IsSolved = hasCost
            ? worst < Tolerance && paid - (Floor / costUnit) < Tolerance * (1 + paid)
            : worst < RoughTolerance;
    }
}
