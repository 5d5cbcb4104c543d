using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// Local search: takes a broken row at random and makes one of its literals false, most likely one that breaks few
/// others. It proves nothing, but where solutions are scattered or fit tightly, it finds in milliseconds what takes the
/// search seconds. Its best values only guide decisions.
/// </summary>
internal sealed class Walker
{
    private const int MostBreaks = 32;

    private readonly Inequalities rows;
    private readonly SeededRandom random;
    private readonly bool[] holds;

    // For each literal, its rows with its weight in each.
    private readonly int[] starts;
    private readonly (int Row, long Weight)[] shares;

    private readonly long[] slacks;
    private readonly int[] broken;
    private readonly int[] placeInBroken;
    private readonly double[] chanceOfBreaks = new double[MostBreaks + 1];
    private double[] chances = [];
    private int brokenCount;
    private long ticks;

    /// <summary>Starts from a value for each variable.</summary>
    public Walker(Inequalities rows, bool[] start, SeededRandom random)
    {
        (this.rows, this.random, Best) = (rows, random, start);
        holds = new bool[2 * start.Length];
        for (var variable = 0; variable < start.Length; variable++)
        {
            holds[Literal.Of(variable, start[variable])] = true;
        }

        (starts, shares) = (new int[holds.Length + 1], new (int, long)[rows.TermCount]);
        (slacks, broken, placeInBroken) = (new long[rows.Count], new int[rows.Count], new int[rows.Count]);
        EnterRows();

        // Longer rows call for a greedier walk. Those of 3 to 6 literals get what suits random clauses.
        var length = (double)rows.TermCount / Math.Max(1, rows.Count);
        var greed = rows.HasSums ? 50 : length switch { < 2.5 => 5, < 3.5 => 2.5, < 4.5 => 3, < 5.5 => 3.7, _ => 5.2 };
        chanceOfBreaks[0] = 1;
        for (var breaks = 1; breaks <= MostBreaks; breaks++)
        {
            chanceOfBreaks[breaks] = chanceOfBreaks[breaks - 1] / greed;
        }
    }

    /// <summary>The values that have broken the fewest rows.</summary>
    public bool[] Best { get; }

    /// <summary>Walks until no row is broken or the effort is spent.</summary>
    public void Walk(long effort, CancellationToken stop)
    {
        var fewest = brokenCount;
        var changed = new List<int>();
        var isChanged = new bool[Best.Length];
        while (brokenCount > 0 && ticks < effort && !stop.IsCancellationRequested)
        {
            var literal = Choose(rows[broken[random.Next(brokenCount)]]);
            Falsify(literal);
            if (!isChanged[Literal.Variable(literal)])
            {
                isChanged[Literal.Variable(literal)] = true;
                changed.Add(Literal.Variable(literal));
            }

            if (brokenCount < fewest)
            {
                fewest = brokenCount;
                foreach (var variable in changed)
                {
                    (Best[variable], isChanged[variable]) = (holds[Literal.Of(variable, true)], false);
                }

                changed.Clear();
            }
        }
    }

    /// <summary>A counting sort, in which each start moves down from the end of its literal's shares.</summary>
    private void EnterRows()
    {
        for (var row = 0; row < rows.Count; row++)
        {
            SetList.Grow(ref chances, rows[row].Length);
            foreach (var term in rows[row])
            {
                starts[term.Literal]++;
            }
        }

        for (var literal = 1; literal < starts.Length; literal++)
        {
            starts[literal] += starts[literal - 1];
        }

        for (var row = 0; row < rows.Count; row++)
        {
            slacks[row] = rows.BoundOf(row);
            foreach (var (literal, weight) in rows[row])
            {
                shares[--starts[literal]] = (row, weight);
                slacks[row] -= holds[literal] ? weight : 0;
            }

            if (slacks[row] < 0)
            {
                NoteBroken(row);
            }
        }
    }

    private ReadOnlySpan<(int Row, long Weight)> SharesOf(int literal) =>
        shares.AsSpan(starts[literal]..starts[literal + 1]);

    private int Choose(ReadOnlySpan<Weighted> terms)
    {
        var total = 0.0;
        for (var i = 0; i < terms.Length; i++)
        {
            total += holds[terms[i].Literal] ? chanceOfBreaks[Math.Min(BreaksOf(terms[i].Literal), MostBreaks)] : 0;
            chances[i] = total;
        }

        ticks += terms.Length;
        var draw = (1 - random.NextDouble()) * total;
        var chosen = 0;
        while (chances[chosen] < draw)
        {
            chosen++;
        }

        return terms[chosen].Literal;
    }

    private int BreaksOf(int literal)
    {
        var breaks = 0L;
        var gained = SharesOf(Literal.Not(literal));
        foreach (var (row, weight) in gained)
        {
            breaks += (slacks[row] - weight) >>> 63;
        }

        ticks += gained.Length;
        return (int)breaks;
    }

    private void Falsify(int literal)
    {
        (holds[literal], holds[Literal.Not(literal)]) = (false, true);
        foreach (var (row, weight) in SharesOf(literal))
        {
            if ((slacks[row] += weight) >= 0 && slacks[row] < weight)
            {
                var last = broken[--brokenCount];
                broken[placeInBroken[row]] = last;
                placeInBroken[last] = placeInBroken[row];
            }
        }

        foreach (var (row, weight) in SharesOf(Literal.Not(literal)))
        {
            if ((slacks[row] -= weight) < 0 && slacks[row] >= -weight)
            {
                NoteBroken(row);
            }
        }

        ticks += SharesOf(literal).Length + SharesOf(Literal.Not(literal)).Length;
    }

    private void NoteBroken(int row)
    {
        placeInBroken[row] = brokenCount;
        broken[brokenCount++] = row;
    }
}
