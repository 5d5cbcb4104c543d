using AmlDl.Core.Embeddings;

namespace AmlDl.Cli.Embeddings;

/// <summary>What a report says of the embedding that was checked, here or on a cluster.</summary>
internal sealed record CheckedInput(IDupleSource Duples, TimeSpan ReadTime, TimeSpan ExpandTime)
{
    public static CheckedInput Of(LoadedEmbedding loaded) => new(loaded.Embedding, loaded.ReadTime, loaded.ExpandTime);
}
