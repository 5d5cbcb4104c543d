namespace AmlDl.Core.Tests.Plain;

/// <summary>
/// The definitions, written as plainly as possible. Nothing here shares code with the product's algorithms.
/// </summary>
internal static class Naive
{
    public static IEnumerable<int> Duples(Embedding embedding, bool positive) =>
        Enumerable.Range(0, embedding.DupleCount).Where(duple => embedding.IsPositive(duple) == positive);

    public static HashSet<int> Close(Embedding embedding, IEnumerable<int> term, IEnumerable<int> duples = null)
    {
        var rules = (duples ?? Duples(embedding, true)).ToList();
        var set = term.ToHashSet();
        for (var size = -1; size != set.Count;)
        {
            size = set.Count;
            foreach (var duple in rules.Where(duple => IsWithin(embedding.Right(duple), set)))
            {
                set.UnionWith(embedding.Left(duple).ToArray());
            }
        }

        return set;
    }

    public static bool Entails(Embedding embedding, int duple, IEnumerable<int> duples = null) =>
        IsWithin(embedding.Left(duple), Close(embedding, embedding.Right(duple).ToArray(), duples));

    public static List<int> Violated(Embedding embedding) =>
        [.. Duples(embedding, false).Where(duple => Entails(embedding, duple))];

    /// <summary>Replays a proof in its order, and then without each step in any order.</summary>
    public static void AssertMinimalProof(Embedding embedding, int negative, IReadOnlyList<int> proof)
    {
        var known = embedding.Right(negative).ToArray().ToHashSet();
        foreach (var step in proof)
        {
            Assert.True(embedding.IsPositive(step));
            Assert.True(IsWithin(embedding.Right(step), known), $"Step {step} fires too early.");
            known.UnionWith(embedding.Left(step).ToArray());
        }

        Assert.True(IsWithin(embedding.Left(negative), known), "The proof does not reach the left side.");
        Assert.Equal(proof.Count, proof.Distinct().Count());
        Assert.All(proof, step => Assert.False(Entails(embedding, negative, proof.Where(other => other != step))));
    }

    public static List<int[]> AtomsOf(Model model) =>
        [.. Enumerable.Range(0, model.AtomCount).Select(atom => model.Atom(atom).ToArray())];

    public static List<string> Spelled(IEnumerable<int[]> atoms) =>
        [.. atoms.Select(atom => string.Join(' ', atom)).Order()];

    /// <summary>The duples that the atoms do not satisfy.</summary>
    public static List<int> Unsatisfied(Embedding embedding, List<int[]> atoms) =>
    [
        .. Enumerable.Range(0, embedding.DupleCount).Where(duple => embedding.IsPositive(duple) == atoms.Exists(
            atom => atom.AsSpan().ContainsAny(embedding.Left(duple)) && !atom.AsSpan().ContainsAny(embedding.Right(duple)))),
    ];

    /// <summary>
    /// Whether the atom's complement is closed, and is not the intersection of the larger closed sets.
    /// </summary>
    public static bool IsInFreestModel(Embedding embedding, int[] atom)
    {
        var complement = Enumerable.Range(0, embedding.ConstantCount).Except(atom).ToList();
        if (Close(embedding, complement).Count > complement.Count)
        {
            return false;
        }

        var common = atom.ToHashSet();
        Array.ForEach(atom, constant => common.IntersectWith(Close(embedding, [.. complement, constant])));
        return common.Count > 0;
    }

    public static IEnumerable<int[]> Subsets(int count) => Enumerable.Range(0, 1 << count)
        .Select(bits => Enumerable.Range(0, count).Where(bit => ((bits >> bit) & 1) == 1).ToArray());

    private static bool IsWithin(ReadOnlySpan<int> term, HashSet<int> set)
    {
        foreach (var constant in term)
        {
            if (!set.Contains(constant))
            {
                return false;
            }
        }

        return true;
    }
}
