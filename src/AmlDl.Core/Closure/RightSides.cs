using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>Finds the duples that share a right side, so that it is closed once.</summary>
internal static class RightSides
{
    /// <summary>A bucket of <paramref name="duples"/> for each distinct right side, in order of appearance.</summary>
    public static Buckets Group(Embedding embedding, int[] duples)
    {
        var sides = new DistinctSets();
        var numbers = new int[duples.Length];
        for (var i = 0; i < duples.Length; i++)
        {
            numbers[i] = sides.Add(embedding.Right(duples[i]));
        }

        var groups = Buckets.OfPositions(numbers, sides.Count);
        foreach (ref var entry in groups.Entries.AsSpan())
        {
            entry = duples[entry];
        }

        return groups;
    }
}
