namespace AmlDl.Core.Embeddings;

/// <summary>What it takes to show the conflicts of an embedding, which need not be in this process.</summary>
internal interface IDupleSource
{
    int ConstantCount { get; }

    int PositiveCount { get; }

    int NegativeCount { get; }

    /// <summary>A conflict or a step of a proof, with at most <paramref name="most"/> names on each side.</summary>
    string Describe(int duple, int most);

    DupleOrigin? OriginOf(int duple);
}
