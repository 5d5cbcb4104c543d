using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Shards;

/// <summary>What a check shard knows of positive duples that it does not hold.</summary>
internal sealed class Routes(Layout layout)
{
    /// <summary>For each constant, the partitions that have it on a right side.</summary>
    public SetList Watchers { get; } = layout.Watchers.Unpack(layout.Partitions);

    /// <summary>For each constant, its component. Closure never leaves one.</summary>
    public int[] Components { get; } = [.. layout.Components];
}
