using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// An embedding with what the kernels need of it, each made when first asked for, so that the steps of one job share
/// them. Any thread may ask.
/// </summary>
internal sealed class IndexedEmbedding
{
    private readonly Lazy<RuleIndex> rules;
    private readonly Lazy<NegativeBlocks> blocks;
    private readonly Lazy<Buckets> providers;

    public IndexedEmbedding(Embedding embedding)
    {
        Embedding = embedding;
        rules = new(() => new RuleIndex(embedding));
        blocks = new(() => new NegativeBlocks(embedding, Rules, embedding.DuplesOfSign(positive: false)));
        providers = new(FileProviders);
    }

    public Embedding Embedding { get; }

    public RuleIndex Rules => rules.Value;

    /// <summary>The blocks of all the negative duples.</summary>
    public NegativeBlocks Blocks => blocks.Value;

    /// <summary>For each constant, the positive duples that have it on their left side, in rising order.</summary>
    public Buckets Providers => providers.Value;

    /// <summary>The blocks of some or all of the negative duples, which are given in rising order.</summary>
    public NegativeBlocks BlocksOf(int[] negatives) =>
        negatives.Length == Embedding.NegativeCount ? Blocks : new NegativeBlocks(Embedding, Rules, negatives);

    private Buckets FileProviders()
    {
        var positives = Embedding.DuplesOfSign(positive: true);
        var buckets = new Buckets(Embedding.ConstantCount);
        foreach (var duple in positives)
        {
            buckets.Expect(Embedding.Left(duple));
        }

        buckets.Allocate();
        foreach (var duple in positives)
        {
            buckets.Add(Embedding.Left(duple), duple);
        }

        return buckets;
    }
}
