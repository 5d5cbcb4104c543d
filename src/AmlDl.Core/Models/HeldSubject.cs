using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models;

/// <summary>An embedding in this process.</summary>
/// <param name="indexed">The embedding.</param>
/// <param name="createRounds">Makes the rounds that must satisfy some or all of its negative duples.</param>
internal sealed class HeldSubject(IndexedEmbedding indexed, Func<int[], IRounds> createRounds) : IModelSubject
{
    private readonly Embedding embedding = indexed.Embedding;

    public ConstantTable Constants { get; init; } = indexed.Embedding.Constants;

    public int ConstantCount => embedding.ConstantCount;

    public int NegativeCount => embedding.NegativeCount;

    public SetList Respecting(SetList atoms) => Satisfaction.Respecting(indexed.Rules, atoms);

    public int CountUnseparated(SetList atoms) => Satisfaction.Unseparated(embedding, atoms).Length;

    public IRounds CreateRounds(SetList? mended) => createRounds(
        mended is null ? embedding.DuplesOfSign(positive: false) : Satisfaction.Unseparated(embedding, mended));
}
