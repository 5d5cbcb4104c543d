namespace AmlDl.Core.Solving;

/// <summary>A choice of the first (<paramref name="Yes"/>) or the second constant of a pair.</summary>
internal readonly record struct Pick(int Pair, bool Yes);

/// <summary>
/// Picks one constant of each pair so that an embedding stays consistent with every <c>pick ≤ goal</c>. It is for many
/// questions about one embedding; <see cref="PickProblem"/> is for one, and checks its answers.
/// </summary>
internal sealed class Solver
{
    public Solver(
        Embedding embedding,
        ReadOnlySpan<int> goal,
        IReadOnlyList<(int Yes, int No)> pairs,
        CancellationToken cancellation = default)
    {
        Search = new Search(pairs.Count);
        new PickClauses(embedding, pairs, Search).AddAll(goal, cancellation);
    }

    /// <summary>
    /// Takes sums, and questions under assumptions. Its variable i is true when pair i picks its first constant.
    /// </summary>
    public Search Search { get; }

    /// <summary>
    /// After <see cref="Verdict.Found"/>: whether a pair has its first constant, or null if it is open.
    /// </summary>
    public bool? PickOf(int pair) => Search.ValueOf(Literal.Of(pair, true));

    /// <summary>Looks for one solution.</summary>
    /// <param name="assumed">Picks that it must have.</param>
    /// <param name="decide">The pairs to decide, or null for all; see <see cref="Search.DecideOnly"/>.</param>
    /// <param name="conflictBudget">The conflicts after which to give up.</param>
    /// <param name="cancellation">Ends the search with an exception.</param>
    public Verdict Find(
        ReadOnlySpan<Pick> assumed, IEnumerable<int>? decide, long conflictBudget, CancellationToken cancellation)
    {
        var literals = new int[assumed.Length];
        for (var i = 0; i < literals.Length; i++)
        {
            literals[i] = Literal.Of(assumed[i].Pair, assumed[i].Yes);
        }

        Search.DecideOnly(decide);
        var verdict = Search.Find(literals, conflictBudget, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return verdict;
    }
}
