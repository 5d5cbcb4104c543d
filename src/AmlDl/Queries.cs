using AmlDl.Core;
using AmlDl.Core.Closure;
using AmlDl.Core.Solving;

namespace AmlDl;

/// <summary>Questions to an embedding, by constant name. An unknown name throws <see cref="InputException"/>.</summary>
public static class Queries
{
    /// <summary>Whether every model of the positive duples satisfies <c>left ≤ right</c>.</summary>
    public static bool Entails(this Embedding embedding, IEnumerable<string> left, IEnumerable<string> right) =>
        new SetCloser(embedding).Entails(Term(embedding, left), Term(embedding, right));

    /// <summary>
    /// All constants that the positive duples put below <paramref name="term"/>, in declaration order.
    /// </summary>
    public static IReadOnlyList<string> Closure(this Embedding embedding, IEnumerable<string> term) =>
        Array.ConvertAll(new SetCloser(embedding).Close(Term(embedding, term)), embedding.NameOf);

    /// <summary>
    /// The ways to pick one constant of each pair so that the embedding stays consistent with every
    /// <c>pick ≤ goal</c>. Each lists the pairs' <c>Yes</c> constants that it picks. They are found one by one as the
    /// sequence is read, and the search is complete: an empty sequence means that there is none.
    /// </summary>
    public static IEnumerable<IReadOnlyList<string>> Solutions(
        this Embedding embedding,
        IEnumerable<string> goal,
        IEnumerable<(string Yes, string No)> choices,
        CancellationToken cancellation = default) =>
        embedding.Solutions(goal, choices, [], progress: null, cancellation);

    /// <summary>The solutions in which some counts hold too.</summary>
    /// <exception cref="InputException">A constant that is counted is not in exactly one pair.</exception>
    public static IEnumerable<IReadOnlyList<string>> Solutions(
        this Embedding embedding,
        IEnumerable<string> goal,
        IEnumerable<(string Yes, string No)> choices,
        IEnumerable<PickCount> where,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var pairs = new Choices(embedding, choices);
        var problem = pairs.Pose(Term(embedding, goal), where);
        return Search();

        // Each reading of the sequence has a search of its own.
        IEnumerable<IReadOnlyList<string>> Search()
        {
            var own = new PickProblem(embedding, problem.Goal, problem.Pairs, problem.Quotas) { Progress = progress };
            foreach (var picks in own.Solutions(cancellation))
            {
                yield return pairs.PickedBy(picks);
            }
        }
    }

    /// <summary>One solution, which is proved to be the best if the options have a cost.</summary>
    /// <exception cref="InputException">A counted constant is not in exactly one pair, or weights overflow.</exception>
    /// <exception cref="ArgumentException">The options both minimize and maximize.</exception>
    public static SolveResult Solve(
        this Embedding embedding,
        IEnumerable<string> goal,
        IEnumerable<(string Yes, string No)> choices,
        SolveOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        if (options is { Minimize: not null, Maximize: not null })
        {
            throw new ArgumentException("Only one of Minimize and Maximize may be given.", nameof(options));
        }

        var pairs = new Choices(embedding, choices);
        var problem = pairs.Pose(Term(embedding, goal), options.Where);
        problem.Progress = progress;
        var weights = options.Minimize ?? options.Maximize;
        var cost = pairs.TermsOf(weights is null ? [] : Choices.Checked(weights));
        return Within(options.Time, Search, cancellation) ?? new SolveResult(SolveStatus.OutOfTime);

        SolveResult Search(CancellationToken stop)
        {
            if (problem.Optimize(cost, maximizes: options.Maximize is not null, stop) is not var (picks, sum, bound))
            {
                return new SolveResult(SolveStatus.Impossible);
            }

            var status = sum == bound ? SolveStatus.Solved : SolveStatus.OutOfTime;
            var names = pairs.PickedBy(picks);
            return weights is null ? new SolveResult(status, names) : new SolveResult(status, names, sum, bound);
        }
    }

    /// <summary>
    /// Duples and counts that together leave no solution, and of which none can be dropped. A cost in the options has
    /// no bearing on that.
    /// </summary>
    /// <exception cref="InputException">A constant that is counted is not in exactly one pair.</exception>
    public static WhyResult Why(
        this Embedding embedding,
        IEnumerable<string> goal,
        IEnumerable<(string Yes, string No)> choices,
        SolveOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var counts = options?.Where ?? [];
        var problem = new Choices(embedding, choices).Pose(Term(embedding, goal), counts);
        problem.Progress = progress;
        var duples = embedding.DupleCount;
        var reasons = new Reasons(problem, part => part < duples ? embedding.SourceMap?.LocationOf(part) : null);
        var (parts, isMinimal) = Within(options?.Time, reasons.Explain, cancellation) ?? new([], IsMinimal: false);
        return new WhyResult(
            !isMinimal ? SolveStatus.OutOfTime : parts.Length > 0 ? SolveStatus.Impossible : SolveStatus.Solved,
            [.. parts.Where(part => part < duples)],
            [.. parts.Where(part => part >= duples).Select(part => counts[part - duples])]);
    }

    /// <summary>What a search gives, or null if the time is over before it has anything.</summary>
    private static T? Within<T>(TimeSpan? time, Func<CancellationToken, T> search, CancellationToken cancellation)
        where T : class
    {
        using var stop = Deadline.After(time, cancellation);
        try
        {
            var result = search(stop.Token);
            cancellation.ThrowIfCancellationRequested();
            return result;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }
    }

    private static int[] Term(Embedding embedding, IEnumerable<string> names) =>
        names.Select(embedding.Find).ToArray() is { Length: > 0 } term
            ? term
            : throw new InputException("found an empty term, wanted at least one constant");
}
