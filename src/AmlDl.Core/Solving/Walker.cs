using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// Local search: takes a broken clause at random and flips one of its variables, most likely one that breaks few others.
/// It proves nothing, but on problems without structure it finds in milliseconds what takes the search seconds. Its
/// best values only guide decisions, so it may ignore the sums.
/// </summary>
internal sealed class Walker
{
    private const int MostBreaks = 32;

    private readonly SetList clauses;
    private readonly Buckets occurrences;
    private readonly SeededRandom random;
    private readonly bool[] holds;
    private readonly int[] trueCounts;
    private readonly int[] broken;
    private readonly int[] placeInBroken;
    private readonly double[] chanceOfBreaks = new double[MostBreaks + 1];
    private readonly double[] chances;
    private int brokenCount;
    private long ticks;

    /// <summary>Starts from a value for each variable.</summary>
    public Walker(SetList clauses, bool[] start, SeededRandom random)
    {
        (this.clauses, this.random) = (clauses, random);
        Best = start;
        holds = new bool[2 * start.Length];
        for (var variable = 0; variable < start.Length; variable++)
        {
            holds[Literal.Of(variable, start[variable])] = true;
        }

        occurrences = new Buckets(holds.Length);
        var longest = 0;
        for (var clause = 0; clause < clauses.Count; clause++)
        {
            occurrences.Expect(clauses[clause]);
            longest = Math.Max(longest, clauses[clause].Length);
        }

        occurrences.Allocate();
        (trueCounts, broken, placeInBroken) = (new int[clauses.Count], new int[clauses.Count], new int[clauses.Count]);
        for (var clause = 0; clause < clauses.Count; clause++)
        {
            Enter(clause);
        }

        // Longer clauses call for a greedier walk.
        var length = (double)clauses.MemberCount / Math.Max(1, clauses.Count);
        var greed = length switch { < 2.5 => 5, < 3.5 => 2.5, < 4.5 => 3, < 5.5 => 3.7, _ => 5.2 };
        chances = new double[longest];
        chanceOfBreaks[0] = 1;
        for (var breaks = 1; breaks <= MostBreaks; breaks++)
        {
            chanceOfBreaks[breaks] = chanceOfBreaks[breaks - 1] / greed;
        }
    }

    /// <summary>The values that have broken the fewest clauses.</summary>
    public bool[] Best { get; }

    /// <summary>Walks until no clause is broken or the effort is spent.</summary>
    public void Walk(long effort, CancellationToken stop)
    {
        var fewest = brokenCount;
        var changed = new List<int>();
        var isChanged = new bool[Best.Length];
        while (brokenCount > 0 && ticks < effort && !stop.IsCancellationRequested)
        {
            var literal = Choose(clauses[broken[random.Next(brokenCount)]]);
            Flip(literal);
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

    private void Enter(int clause)
    {
        occurrences.Add(clauses[clause], clause);
        foreach (var literal in clauses[clause])
        {
            trueCounts[clause] += holds[literal] ? 1 : 0;
        }

        if (trueCounts[clause] == 0)
        {
            NoteBroken(clause);
        }
    }

    private int Choose(ReadOnlySpan<int> literals)
    {
        var total = 0.0;
        for (var i = 0; i < literals.Length; i++)
        {
            var breaks = 0;
            var supported = occurrences[Literal.Not(literals[i])];
            foreach (var clause in supported)
            {
                breaks += trueCounts[clause] == 1 ? 1 : 0;
            }

            ticks += 1 + supported.Length;
            chances[i] = total += chanceOfBreaks[Math.Min(breaks, MostBreaks)];
        }

        var draw = random.NextDouble() * total;
        var chosen = 0;
        while (chosen < literals.Length - 1 && chances[chosen] <= draw)
        {
            chosen++;
        }

        return literals[chosen];
    }

    private void Flip(int literal)
    {
        (holds[literal], holds[Literal.Not(literal)]) = (true, false);
        foreach (var clause in occurrences[literal])
        {
            if (trueCounts[clause]++ == 0)
            {
                var last = broken[--brokenCount];
                broken[placeInBroken[clause]] = last;
                placeInBroken[last] = placeInBroken[clause];
            }
        }

        foreach (var clause in occurrences[Literal.Not(literal)])
        {
            if (--trueCounts[clause] == 0)
            {
                NoteBroken(clause);
            }
        }

        ticks += occurrences[literal].Length + occurrences[Literal.Not(literal)].Length;
    }

    private void NoteBroken(int clause)
    {
        placeInBroken[clause] = brokenCount;
        broken[brokenCount++] = clause;
    }
}
