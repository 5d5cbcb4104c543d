using AmlDl.Core.Solving;

namespace AmlDl;

/// <summary>The pairs of a search, which lead from the caller's names to the solver's numbers and back.</summary>
internal sealed class Choices(Embedding embedding, IEnumerable<(string Yes, string No)> choices)
{
    private readonly (int Yes, int No)[] pairs =
        [.. choices.Select(pair => (embedding.Find(pair.Yes), embedding.Find(pair.No))).Distinct()];

    private ILookup<int, int> Literals => field ??= Enumerable.Range(0, 2 * pairs.Length).ToLookup(
        literal => Literal.Value(literal) ? pairs[Literal.Variable(literal)].Yes : pairs[Literal.Variable(literal)].No);

    /// <summary>A copy of weights, if a sum can have them.</summary>
    public static KeyValuePair<string, long>[] Checked(IEnumerable<KeyValuePair<string, long>> weights)
    {
        var room = long.MaxValue;
        return
        [
            .. weights.Select(pair => LinearForm.TryTake(pair.Value, ref room)
                ? pair
                : throw new InputException($"the weight of '{pair.Key}' overflows: {LinearForm.Rule}")),
        ];
    }

    public PickProblem Pose(int[] goal, IEnumerable<PickCount> counts)
    {
        var quotas = counts.Select(count => new Quota(TermsOf(count.Weights), count.Least, count.Most));
        return new PickProblem(embedding, goal, pairs, [.. quotas]);
    }

    public Weighted[] TermsOf(KeyValuePair<string, long>[] weights) =>
        Array.ConvertAll(weights, pair => new Weighted(LiteralOf(pair.Key), pair.Value));

    /// <summary>The first constants of the pairs that pick them.</summary>
    public IReadOnlyList<string> PickedBy(bool[] picks) =>
        [.. pairs.Where((_, i) => picks[i]).Select(pair => embedding.NameOf(pair.Yes))];

    private int LiteralOf(string name) => Literals[embedding.Find(name)].ToArray() switch
    {
        [var only] => only,
        [] => throw new InputException($"'{name}' is counted, but has no complement among the choices"),
        _ => throw new InputException($"'{name}' is counted, but stands more than once among the choices"),
    };
}
