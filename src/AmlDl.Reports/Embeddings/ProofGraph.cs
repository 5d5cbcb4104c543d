using AmlDl.Core.Text;
using AmlDl.Reports.Drawing;

namespace AmlDl.Reports.Embeddings;

/// <summary>
/// A proof as a graph: the negative duple's right side on top, a node for each step with the constants that it brings,
/// and the contradiction at the bottom. An edge leads from where a constant arrived to a step that needs it.
/// </summary>
internal static class ProofGraph
{
    /// <summary>The steps that are shown from each end of a long proof. One node stands for those between.</summary>
    public const int StepsAtEachEnd = 15;

    private const int MostGivenNodes = 4;
    private const int MostNames = 3;

    /// <summary>Whether a step is too far from both ends to be shown. A single step is never folded away.</summary>
    public static bool IsFolded(int step, int count) =>
        count > (2 * StepsAtEachEnd) + 1 && step >= StepsAtEachEnd && step < count - StepsAtEachEnd;

    public static string KeyOf(int negative, int duple) => $"proof-{negative}-{duple}";

    public static Graph Of(Embedding embedding, int negative, IReadOnlyList<int> steps)
    {
        var graph = new Graph(Flow.Down);
        int[] goal = [.. embedding.Left(negative)];
        var needed = steps.SelectMany(step => embedding.Right(step).ToArray()).Concat(goal).ToHashSet();
        var arrivals = new Dictionary<int, int>();
        int[] given = [.. embedding.Right(negative).ToArray().Where(needed.Contains)];
        foreach (var together in given.Chunk(given.Length <= MostGivenNodes ? 1 : given.Length))
        {
            var node = graph.Add(new Node(Describe(embedding, together), "given"));
            Array.ForEach(together, constant => arrivals[constant] = node);
        }

        foreach (var (index, step) in steps.Index())
        {
            int[] brought =
                [.. embedding.Left(step).ToArray().Where(id => needed.Contains(id) && !arrivals.ContainsKey(id))];
            if (!IsFolded(index, steps.Count))
            {
                var label = $"{Phrase.Number(index + 1)}. {Describe(embedding, brought)}";
                graph.Add(new Node(label, "strong", KeyOf(negative, step)));
            }
            else if (index == StepsAtEachEnd)
            {
                graph.Add(new Node(Phrase.Count(steps.Count - (2 * StepsAtEachEnd), "more step"), "given"));
            }

            JoinToLast(embedding.Right(step));
            Array.ForEach(brought, constant => arrivals[constant] = graph.Nodes.Count - 1);
        }

        graph.Add(new Node($"excluded: {Describe(embedding, goal)}", "bad", KeyOf(negative, negative)));
        JoinToLast(goal);
        return graph;

        void JoinToLast(ReadOnlySpan<int> premises)
        {
            foreach (var constant in premises)
            {
                graph.Join(arrivals[constant], graph.Nodes.Count - 1);
            }
        }
    }

    private static string Describe(Embedding embedding, int[] constants) =>
        string.Join(" ⊙ ", constants.Take(MostNames).Select(embedding.NameOf))
        + (constants.Length > MostNames ? $" +{Phrase.Number(constants.Length - MostNames)}" : "");
}
