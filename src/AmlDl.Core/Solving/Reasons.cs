using AmlDl.Core.Text;

namespace AmlDl.Core.Solving;

/// <summary>
/// Parts of a problem that together leave no solution: duples by position, and after them the counts.
/// </summary>
/// <param name="Parts">In rising order; none if there is a solution.</param>
/// <param name="IsMinimal">Whether none can be dropped, which is unknown only if the search was stopped.</param>
internal sealed record Explanation(int[] Parts, bool IsMinimal);

/// <summary>
/// Says why a problem has no solution. Each statement gets a switch, and the switches that are assumed on are shrunk to
/// a minimal core. The same is then done for the single duples and counts of the statements that are left. So the
/// answer can spare neither a part nor a statement, and most parts never need a switch of their own.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="placeOf">The statement that made a part, or null if it stands alone.</param>
internal sealed class Reasons(PickProblem problem, Func<int, SourceLocation?> placeOf)
{
    private readonly Embedding embedding = problem.Embedding;

    /// <exception cref="OperationCanceledException">It was stopped before it knew if there is a solution.</exception>
    public Explanation Explain(CancellationToken stop)
    {
        var statements = Narrow(Statements(stop), "statement", stop);
        if (!statements.IsMinimal || statements.Groups.TrueForAll(group => group.Count == 1))
        {
            return Flatten(statements);
        }

        try
        {
            return Flatten(Narrow([.. Flatten(statements).Parts.Select(part => new List<int> { part })], "part", stop));
        }
        catch (OperationCanceledException)
        {
            return Flatten(statements with { IsMinimal = false });
        }
    }

    private static Explanation Flatten(Selection selection) =>
        new([.. selection.Groups.SelectMany(group => group).Order()], selection.IsMinimal);

    private List<List<int>> Statements(CancellationToken stop)
    {
        var groups = new List<List<int>>();
        var groupAt = new Dictionary<(string File, int Line, int Column), List<int>>();
        for (var part = 0; part < embedding.DupleCount + problem.Quotas.Length; part++)
        {
            stop.ThrowIfCancellationRequested();
            var place = placeOf(part);
            var key = place is null ? ("", -1, part) : (place.File, place.Line, place.Column);
            if (!groupAt.TryGetValue(key, out var group))
            {
                groupAt.Add(key, group = []);
                groups.Add(group);
            }

            group.Add(part);
        }

        return groups;
    }

    private Selection Narrow(List<List<int>> groups, string noun, CancellationToken stop)
    {
        var pairCount = problem.Pairs.Length;
        var search = Encode(groups, stop);
        var detail = "";
        problem.Watch(search, () => detail);
        List<int> switches = [.. Enumerable.Range(pairCount, groups.Count).Select(pick => Literal.Of(pick, true))];
        search.DecideOnly(Enumerable.Range(0, pairCount));
        switch (search.Find([.. switches], long.MaxValue, stop))
        {
            case Verdict.OutOfBudget:
                throw new OperationCanceledException(stop);
            case Verdict.Found:
                problem.Check.Confirm(search.Picks());
                return new Selection([], IsMinimal: true);
        }

        var cores = new Cores(search)
        {
            Commits = true,
            Report = (needed, left) => detail = $"{Phrase.Number(needed)} of {Phrase.Count(left, noun)} found needed",
        };
        cores.KeepWhatFailed(switches);
        var isMinimal = cores.Shrink(switches, stop);
        return new Selection(switches.ConvertAll(literal => groups[Literal.Variable(literal) - pairCount]), isMinimal);
    }

    /// <summary>
    /// The groups alone, each with a further pair for its switch. A positive duple waits for its switch, and a negative
    /// one minds its left side only together with it. A new goal, in every closure, brings the switches there.
    /// </summary>
    private Search Encode(List<List<int>> groups, CancellationToken stop)
    {
        var goal = embedding.ConstantCount;
        var (off, firstSwitch) = (goal + 1, goal + 2);
        var builder = new EmbeddingBuilder(Limits.None);
        builder.TryAddVector("", firstSwitch + groups.Count + (2L * problem.Pairs.Length), out _);
        var isGoalEverywhere = true;
        for (var group = 0; group < groups.Count; group++)
        {
            stop.ThrowIfCancellationRequested();
            foreach (var duple in groups[group].Where(part => part < embedding.DupleCount))
            {
                var left = embedding.Left(duple);
                var right = embedding.Right(duple);
                if (embedding.IsPositive(duple))
                {
                    builder.Add(positive: true, left, [.. right, firstSwitch + group]);
                }
                else
                {
                    builder.Add(positive: false, [.. left, firstSwitch + group], [.. right, goal]);
                    isGoalEverywhere &= HoldsGoal(right);
                }
            }
        }

        var pairs = isGoalEverywhere ? problem.Pairs : StandIns(builder, firstSwitch + groups.Count);
        var switches = Enumerable.Range(firstSwitch, groups.Count).Select(on => (on, off));
        var search = new Solver(builder.Build(), [goal], [.. pairs, .. switches], stop).Search;
        for (var group = 0; group < groups.Count; group++)
        {
            foreach (var part in groups[group].Where(part => part >= embedding.DupleCount))
            {
                problem.Quotas[part - embedding.DupleCount].AddTo(search, Literal.Of(pairs.Length + group, true));
            }
        }

        return search;
    }

    private bool HoldsGoal(ReadOnlySpan<int> term)
    {
        foreach (var constant in problem.Goal)
        {
            if (term.BinarySearch(constant) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Pairs of new constants, each of which brings its pick only to a closure that has the real goal.
    /// </summary>
    private (int Yes, int No)[] StandIns(EmbeddingBuilder builder, int next)
    {
        return Array.ConvertAll(problem.Pairs, pair => (StandIn(pair.Yes), StandIn(pair.No)));

        int StandIn(int pick)
        {
            builder.Add(positive: true, [pick], [.. problem.Goal, next]);
            return next++;
        }
    }

    private sealed record Selection(List<List<int>> Groups, bool IsMinimal);
}
