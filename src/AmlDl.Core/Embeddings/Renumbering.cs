namespace AmlDl.Core.Embeddings;

/// <summary>Numbers a few constants of a large embedding from zero, to make a small embedding of them.</summary>
internal sealed class Renumbering
{
    private readonly Dictionary<int, int> numbers = [];
    private readonly List<int> originals = [];

    /// <summary>The original of each new number.</summary>
    public IReadOnlyList<int> Originals => originals;

    /// <summary>
    /// The new numbers of <paramref name="constants"/>. Those not seen before get the next free ones.
    /// </summary>
    public int[] Map(ReadOnlySpan<int> constants)
    {
        var mapped = new int[constants.Length];
        for (var i = 0; i < mapped.Length; i++)
        {
            if (!numbers.TryGetValue(constants[i], out mapped[i]))
            {
                mapped[i] = originals.Count;
                numbers.Add(constants[i], originals.Count);
                originals.Add(constants[i]);
            }
        }

        return mapped;
    }

    /// <summary>An embedding of these duples alone, in this order, with nameless constants.</summary>
    public Embedding Extract(Embedding whole, ReadOnlySpan<int> duples)
    {
        var builder = new EmbeddingBuilder(Limits.None);
        foreach (var duple in duples)
        {
            builder.Add(whole.IsPositive(duple), Map(whole.Left(duple)), Map(whole.Right(duple)));
        }

        builder.TryAddVector("", originals.Count, out _);
        return builder.Build();
    }
}
