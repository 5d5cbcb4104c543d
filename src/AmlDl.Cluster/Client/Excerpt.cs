using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Client;

/// <summary>
/// The duples that the result of a check names, for a client that does not hold the embedding. They are fetched when
/// the first is to be shown.
/// </summary>
internal sealed class Excerpt(StoredDuples stored, CheckOutcome check, Lazy<ConstantTable> names, ISourceMap? origins)
    : IDupleSource
{
    private Slice? duples;

    public int ConstantCount => stored.Layout.ConstantCount;

    public int PositiveCount => stored.PositiveCount;

    public int NegativeCount => stored.NegativeCount;

    public string Describe(int duple, int most)
    {
        duples ??= Fetch();
        var (embedding, own) = (duples.Embedding, duples.DupleAt(duple));
        return names.Value.Describe(embedding.IsPositive(own), embedding.Left(own), embedding.Right(own), most);
    }

    public DupleOrigin? OriginOf(int duple) => origins?.OriginOf(duple);

    private Slice Fetch()
    {
        var conflicts = stored.Select(positive: false, numbers: null, check.Conflicts.ToHashSet().Contains);
        var steps = check.Steps.Count > 0 ? [.. check.Steps] : StepsFromStore();
        return Slice.Of([(conflicts, false), .. steps.Select(part => (part, true))], ConstantCount);
    }

    // A result in version 1 of the store has only their positions.
    private Duples[] StepsFromStore()
    {
        var proofs = Sets.Join(check.Proofs);
        HashSet<int> steps = [.. Enumerable.Range(0, proofs.Count).SelectMany(proof => proofs[proof].ToArray())];
        return steps.Count == 0 ? [] : [stored.Select(positive: true, numbers: null, steps.Contains)];
    }
}
