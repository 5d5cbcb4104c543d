using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>Positive weights, heaviest first, of which those that hold may add up to a bound at most.</summary>
internal sealed class Sum(int number, Weighted[] terms, long bound, int guard)
{
    public int Number => number;

    public Weighted[] Terms => terms;

    /// <summary>The literal without which the sum says nothing, or <see cref="Literal.None"/>.</summary>
    public int Guard => guard;

    public bool IsRetired { get; set; }

    public long Bound { get; set; } = bound;

    /// <summary>The bound less the weights that have been counted.</summary>
    public long Slack { get; set; } = bound;
}

/// <summary>
/// Propagates sums by counting. Each keeps its slack, and a term that is heavier than the slack must be false. So a sum
/// takes the memory of its terms, whatever its weights and bound. The clause behind a step is worked out only if a
/// conflict asks for it.
/// </summary>
internal sealed class Sums(Trail trail)
{
    // Reading terms in their order is cheaper than following a watch.
    private const int TermsInTick = 4;

    private readonly List<Sum> all = [];
    private Share[]?[] shares = [];
    private int[] shareCounts = [];
    private int counted;

    // Explanations lie end to end, since several are in use at once while a lesson is shortened.
    private int[] causes = new int[16];
    private long[] causeWeights = new long[16];
    private int causeCount;

    public IEnumerable<Sum> All => all.Where(sum => !sum.IsRetired);

    public long Ticks { get; private set; }

    public bool HasWork => counted < trail.Count && all.Count > 0;

    /// <summary>Adds a sum of open literals, at level 0. <see cref="Enforce"/> must follow.</summary>
    public Sum Add(Weighted[] terms, long bound, int guard)
    {
        SetList.Grow(ref shares, 2L * trail.VariableCount);
        SetList.Grow(ref shareCounts, 2L * trail.VariableCount);
        var sum = new Sum(all.Count, terms, bound, guard);
        all.Add(sum);
        foreach (var (literal, weight) in terms)
        {
            File(literal, new Share(sum, weight));
        }

        if (guard != Literal.None)
        {
            File(guard, new Share(sum, 0));
        }

        return sum;
    }

    public List<Sum> GuardedBy(int guard) =>
        [.. SharesOf(guard).ToArray().Where(share => share.Weight == 0).Select(share => share.Sum)];

    /// <summary>Takes a guarded sum out, at level 0.</summary>
    public void Retire(Sum sum)
    {
        sum.IsRetired = true;
        foreach (var literal in sum.Terms.Select(term => term.Literal).Append(sum.Guard))
        {
            var list = shares[literal]!;
            var place = Array.FindIndex(list, share => share.Sum == sum);
            list[place] = list[--shareCounts[literal]];
        }
    }

    /// <summary>Counts literals until one implies something. Gives the sum that is broken, or -1.</summary>
    public int Propagate()
    {
        var broken = -1;
        for (var end = trail.Count; counted < end && trail.Count == end && broken < 0;)
        {
            var literal = trail[counted++];
            foreach (var (sum, weight) in SharesOf(literal))
            {
                Ticks++;
                sum.Slack -= weight;
                if (sum.Slack < sum.Terms[0].Weight && broken < 0 && !Enforce(sum, literal, weight))
                {
                    broken = sum.Number;
                }
            }
        }

        return broken;
    }

    /// <summary>Assigns what a sum implies, and gives false if it is broken.</summary>
    /// <param name="sum">The sum.</param>
    /// <param name="latest">The literal that has just been counted.</param>
    /// <param name="weight">Its weight; or 0 if the sum has only now come into force.</param>
    public bool Enforce(Sum sum, int latest = Literal.None, long weight = 0)
    {
        var isGuarded = sum.Guard != Literal.None;
        if (isGuarded && !trail.Holds(sum.Guard))
        {
            if (sum.Slack < 0 && trail.IsOpen(sum.Guard))
            {
                trail.Assign(Literal.Not(sum.Guard), Reason.OfSum(sum.Number));
            }

            return true;
        }

        if (sum.Slack < 0)
        {
            return false;
        }

        // Terms that were too heavy before have their values already.
        var terms = sum.Terms;
        var first = weight == 0 ? 0 : CountHeavier(terms, sum.Slack + weight);
        var next = first;
        for (; next < terms.Length && terms[next].Weight > sum.Slack; next++)
        {
            if (trail.IsOpen(terms[next].Literal))
            {
                var isPair = !isGuarded && weight > 0 && terms[next].Weight > sum.Bound - weight;
                var reason = isPair ? Reason.OfLiteral(Literal.Not(latest)) : Reason.OfSum(sum.Number);
                trail.Assign(Literal.Not(terms[next].Literal), reason);
            }
        }

        Ticks += (next - first) / TermsInTick;
        return true;
    }

    /// <summary>Gives back the weights of the literals from a position of the trail on.</summary>
    public void BackTo(int position)
    {
        while (counted > position)
        {
            foreach (var (sum, weight) in SharesOf(trail[--counted]))
            {
                sum.Slack += weight;
            }
        }
    }

    /// <summary>Ends the life of the explanations given so far.</summary>
    public void ForgetExplanations() => causeCount = 0;

    /// <summary>The false literals because of which a sum is broken.</summary>
    public ReadOnlySpan<int> ExplainExcess(int sum) => Explain(all[sum], Literal.None, counted);

    /// <summary>The false literals because of which a sum gave the variable of a literal its value.</summary>
    public ReadOnlySpan<int> Explain(int sum, int literal) =>
        Explain(all[sum], Literal.Variable(literal), trail.PositionOf(literal));

    private static int CountHeavier(Weighted[] terms, long weight)
    {
        var (low, high) = (0, terms[0].Weight > weight ? terms.Length : 0);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = terms[middle].Weight > weight ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Takes the heaviest terms that held before a position, and no more of them than are needed.</summary>
    private ReadOnlySpan<int> Explain(Sum sum, int implied, int before)
    {
        SetList.Grow(ref causes, (long)causeCount + sum.Terms.Length + 1);
        SetList.Grow(ref causeWeights, sum.Terms.Length);
        Ticks += 1 + (sum.Terms.Length / TermsInTick);
        var found = causes.AsSpan(causeCount);
        var room = sum.Bound;
        var count = 0;
        foreach (var (literal, weight) in sum.Terms)
        {
            if (Literal.Variable(literal) == implied)
            {
                room -= weight;
            }
            else if (trail.Holds(literal) && trail.PositionOf(literal) < before)
            {
                var isFact = trail.LevelOf(literal) == 0;
                room -= isFact ? weight : 0;
                (found[count], causeWeights[count]) = (Literal.Not(literal), weight);
                count += isFact ? 0 : 1;
            }
        }

        var needed = 0;
        while (room >= 0)
        {
            room -= causeWeights[needed++];
        }

        if (sum.Guard != Literal.None && Literal.Variable(sum.Guard) != implied)
        {
            found[needed++] = Literal.Not(sum.Guard);
        }

        causeCount += needed;
        return found[..needed];
    }

    private ReadOnlySpan<Share> SharesOf(int literal) =>
        literal < shares.Length ? shares[literal].AsSpan(0, shareCounts[literal]) : [];

    private void File(int literal, Share share)
    {
        var list = shares[literal] ?? new Share[2];
        SetList.Grow(ref list, shareCounts[literal] + 1);
        list[shareCounts[literal]++] = share;
        shares[literal] = list;
    }

    /// <summary>A literal's weight in a sum. The guard has 0.</summary>
    private readonly record struct Share(Sum Sum, long Weight);
}
