using AmlDl.Core.Solving;

namespace AmlDl.Core.Tests.Solving;

/// <summary>Clauses and guarded sums over a few variables, with their solutions by brute force.</summary>
internal sealed class RandomFormula
{
    private readonly Random random;

    public RandomFormula(Random random, int variables)
    {
        (this.random, Variables) = (random, variables);
        Search = new Search(variables);
        Solutions = [.. Assignments(variables)];
        for (var count = random.Next(2, variables); count > 0; count--)
        {
            RequireMore();
        }
    }

    public int Variables { get; }

    public Search Search { get; }

    public List<bool[]> Solutions { get; }

    public static IEnumerable<bool[]> Assignments(int variables) => Enumerable.Range(0, 1 << variables)
        .Select(bits => Enumerable.Range(0, variables).Select(i => ((bits >> i) & 1) == 1).ToArray());

    public static bool Holds(int literal, bool[] values) => values[literal / 2] == (literal % 2 == 0);

    public static Int128 Total(IEnumerable<Weighted> terms, bool[] values) =>
        terms.Where(term => Holds(term.Literal, values)).Aggregate(Int128.Zero, (sum, term) => sum + term.Weight);

    public static bool Meets(Quota quota, bool[] values) =>
        Total(quota.Terms, values) >= quota.Least && Total(quota.Terms, values) <= quota.Most;

    public static string Spell(bool[] values) => string.Concat(values.Select(value => value ? '1' : '0'));

    public static List<bool[]> AllSolutions(Search search)
    {
        var found = new List<bool[]>();
        var verdict = search.Find([], long.MaxValue, default);
        for (; verdict == Verdict.Found; verdict = search.FindAnother(default))
        {
            found.Add(search.Picks());
        }

        return found;
    }

    /// <summary>
    /// Weights of 1, small ones of either sign, or ones that nearly fill 63 bits. Literals may repeat.
    /// </summary>
    public static Weighted[] Terms(Random random, int variables)
    {
        var count = random.Next(variables + 2);
        var largest = random.GetItems<long>([1, 1, 9, 1000, long.MaxValue / Math.Max(1, count)], 1)[0];
        return
        [
            .. Enumerable.Range(0, count).Select(_ => new Weighted(
                random.Next(2 * variables), largest == 1 ? 1 : random.NextInt64(-largest / 3, largest))),
        ];
    }

    /// <summary>Bounds at or next to a value that the sum can have.</summary>
    public static Quota QuotaOver(Random random, int variables)
    {
        var terms = Terms(random, variables);
        var bound = terms.Where(_ => random.Next(2) == 0).Sum(term => term.Weight) + (random.Next(8) == 0 ? -1 : 0);
        return random.Next(7) switch
        {
            0 => new Quota(terms, bound, bound),
            < 4 => new Quota(terms, long.MinValue, bound),
            _ => new Quota(terms, bound, long.MaxValue),
        };
    }

    public int[] Literals(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(2 * Variables))];

    public List<bool[]> SolutionsWith(IEnumerable<int> assumed) =>
        Solutions.FindAll(values => assumed.All(literal => Holds(literal, values)));

    public void RequireMore()
    {
        if (random.Next(3) > 0)
        {
            var clause = Literals(random.Next(2, 5));
            Search.AddClause(clause);
            Solutions.RemoveAll(values => !clause.Any(literal => Holds(literal, values)));
            return;
        }

        var (quota, guard) = (QuotaOver(random, Variables), random.Next(2) == 0 ? Literal.None : Literals(1)[0]);
        quota.AddTo(Search, guard);
        Solutions.RemoveAll(values => (guard == Literal.None || Holds(guard, values)) && !Meets(quota, values));
    }
}
