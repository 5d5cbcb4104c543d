namespace AmlDl.Core.Solving;

/// <summary>
/// Raises a lower bound on a cost by assuming that nothing is paid. Each core shows that one of its literals must be,
/// so the least of their weights joins the bound. It is taken off each of them, and put on a new literal that says
/// "more than one of these holds". Heavy literals are assumed first. This is the method known as OLL.
/// </summary>
internal sealed class CoreBound
{
    private const int ConflictsToShrink = 30;
    private const int LongestToShrink = 200;

    private readonly Search search;
    private readonly int[] given;
    private readonly OrderedDictionary<int, long> weights = [];
    private readonly Dictionary<int, Surplus> surpluses = [];
    private readonly List<int> guards = [];

    // These wait until the literals at hand have no more cores, which keeps the cores small and apart.
    private readonly List<Surplus> waiting = [];
    private long threshold;

    public CoreBound(Search search, LinearForm cost, int[] given)
    {
        (this.search, this.given) = (search, given);
        Least = cost.Least;
        Array.ForEach(cost.Terms, term => weights[term.Literal] = term.Weight);
        threshold = cost.Terms.Length > 0 ? (cost.Terms[0].Weight / 2) + 1 : 1;
    }

    /// <summary>No solution costs less.</summary>
    public long Least { get; private set; }

    /// <summary>
    /// Asks one question. If it finds a solution with nothing left out, that costs <see cref="Least"/>.
    /// </summary>
    public void Step(Action noteSolution, CancellationToken stop)
    {
        List<int> unpaid = [.. weights.Where(pair => pair.Value >= threshold).Select(pair => Literal.Not(pair.Key))];
        var verdict = search.Find([.. given, .. unpaid], long.MaxValue, stop);
        if (verdict == Verdict.Found)
        {
            noteSolution();
            threshold = waiting.Count > 0 ? threshold : NextThreshold();
            waiting.ForEach(Introduce);
            waiting.Clear();
        }
        else if (verdict == Verdict.None)
        {
            var cores = new Cores(search) { Given = given, ConflictBudget = ConflictsToShrink };
            cores.KeepWhatFailed(unpaid);
            if (unpaid.Count is > 1 and <= LongestToShrink)
            {
                cores.Shrink(unpaid, stop);
            }

            Pay([.. unpaid.Select(Literal.Not)]);
        }
    }

    /// <summary>Takes its sums out of the search.</summary>
    public void Retire() => guards.ForEach(search.Retire);

    private long NextThreshold() => (weights.Values.Where(weight => weight < threshold).DefaultIfEmpty().Max() / 2) + 1;

    private void Pay(int[] core)
    {
        var least = core.Min(literal => weights[literal]);
        Least += least;
        foreach (var literal in core)
        {
            weights[literal] -= least;
            if (surpluses.Remove(literal, out var surplus))
            {
                waiting.Add(surplus with { Allowed = surplus.Allowed + 1 });
            }
        }

        waiting.Add(new Surplus(core, 1, least));
    }

    private void Introduce(Surplus surplus)
    {
        if (surplus.Allowed < surplus.Literals.Length)
        {
            var within = search.AddVariable();
            guards.Add(within);
            var terms = Array.ConvertAll(surplus.Literals, literal => new Weighted(literal, 1));
            search.AddAtMost(terms, surplus.Allowed, within);
            weights[Literal.Not(within)] = surplus.Weight;
            surpluses[Literal.Not(within)] = surplus;
        }
    }

    /// <summary>A weight to pay if more of the literals hold than are allowed.</summary>
    private sealed record Surplus(int[] Literals, int Allowed, long Weight);
}
