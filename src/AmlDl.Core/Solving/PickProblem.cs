using AmlDl.Core.Text;

namespace AmlDl.Core.Solving;

/// <summary>A count: bounds on a weighted sum of picks. The weights must keep <see cref="LinearForm.Rule"/>.</summary>
internal sealed record Quota(Weighted[] Terms, long Least, long Most)
{
    public void AddTo(Search search, int guard = Literal.None)
    {
        if (Least != long.MinValue)
        {
            search.AddAtLeast(Terms, Least, guard);
        }

        if (Most != long.MaxValue)
        {
            search.AddAtMost(Terms, Most, guard);
        }
    }
}

/// <summary>A solution, with whether each pair has its first constant.</summary>
/// <param name="Picks">The solution.</param>
/// <param name="Cost">What it costs, or gains.</param>
/// <param name="Bound">No solution is better. It is the cost unless the search was stopped.</param>
internal sealed record Optimum(bool[] Picks, long Cost, long Bound);

/// <summary>
/// A question as users put it: pick one constant of each pair so that the embedding stays consistent with every
/// <c>pick ≤ goal</c>, and all counts hold. Every solution is checked before it is given. A search that is stopped
/// gives the best that it has, or throws <see cref="OperationCanceledException"/> if it has nothing.
/// </summary>
internal sealed class PickProblem(Embedding embedding, int[] goal, (int Yes, int No)[] pairs, Quota[] quotas)
{
    private Search? current;
    private long earlierConflicts;

    public Embedding Embedding => embedding;

    public int[] Goal => goal;

    public (int Yes, int No)[] Pairs => pairs;

    public Quota[] Quotas => quotas;

    public IProgress<WorkProgress>? Progress { get; set; }

    /// <summary>The conflicts of all its searches so far.</summary>
    public long Conflicts => earlierConflicts + (current?.Conflicts ?? 0);

    public SolutionCheck Check => field ??= new SolutionCheck(this);

    public static WorkProgress Searching(long conflicts, string detail = "") =>
        new("searching, conflicts", conflicts, 0, detail);

    /// <summary>Every solution, once.</summary>
    public IEnumerable<bool[]> Solutions(CancellationToken stop)
    {
        var count = 0L;
        var search = Encode(stop);
        Watch(search, () => count == 0 ? "" : Phrase.Count(count, "solution"));
        var verdict = search.Find([], long.MaxValue, stop);
        for (; verdict == Verdict.Found; verdict = search.FindAnother(stop))
        {
            count++;
            yield return Check.Confirm(search.Picks());
        }

        if (verdict == Verdict.OutOfBudget)
        {
            throw new OperationCanceledException(stop);
        }
    }

    /// <summary>A solution with the least or the greatest sum; or null if there is none.</summary>
    public Optimum? Optimize(Weighted[] cost, bool maximizes, CancellationToken stop)
    {
        var sign = maximizes ? -1 : 1;
        var search = Encode(stop);
        var optimizer = new Optimizer(search, maximizes ? LinearForm.Negated(cost) : cost, []);
        Watch(search, () => optimizer.Best is null
            ? ""
            : $"best {Phrase.Number(sign * optimizer.Cost)}, bound {Phrase.Number(sign * optimizer.Least)}");
        var verdict = optimizer.Minimize(stop);
        return optimizer.Best is { } picks
            ? new Optimum(Check.Confirm(picks), LinearForm.ValueOf(cost, picks), sign * optimizer.Least)
            : verdict == Verdict.None ? null : throw new OperationCanceledException(stop);
    }

    /// <summary>Counts the conflicts of a search as this problem's, and reports its progress.</summary>
    public void Watch(Search search, Func<string> detail)
    {
        (earlierConflicts, current) = (Conflicts, search);
        search.Pulse = () => Progress?.Report(Searching(Conflicts, detail()));
    }

    private Search Encode(CancellationToken stop)
    {
        var search = new Solver(embedding, goal, pairs, stop).Search;
        foreach (var quota in quotas)
        {
            stop.ThrowIfCancellationRequested();
            quota.AddTo(search);
        }

        return search;
    }
}
