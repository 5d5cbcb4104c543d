using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Closure;

namespace AmlDl.Cluster.Closing;

/// <summary>The positive duples of a theory shard, indexed. It never changes, and all flights share it.</summary>
internal sealed class Partition
{
    public Partition(Slice slice)
    {
        Slice = slice;
        Indexed = new IndexedEmbedding(slice.Embedding);
        Rules = Indexed.Rules;
    }

    public Slice Slice { get; }

    public Numbering Constants => Slice.Constants;

    public IndexedEmbedding Indexed { get; }

    public RuleIndex Rules { get; }

    /// <summary>Adds to <paramref name="loaded"/> what the job must know to route rows and to choose a hub.</summary>
    public Loaded Describe(Loaded loaded)
    {
        var (hub, score) = Shortcut.LikeliestHub(Rules);
        (loaded.Hub, loaded.HubScore) = (score > 0 ? Constants.OriginalOf(hub) : 0, score);
        (loaded.Positives, loaded.Constants) = (Slice.Positions.Length, Constants.Count);
        loaded.Spans.AddRange(Spans.Covering(Constants).Bounds);
        return loaded;
    }

    /// <summary>For each of its constants, whether another partition may have it too.</summary>
    public bool[] SharedUnder(Routes routes)
    {
        var isShared = new bool[Constants.Count];
        for (var constant = 0; constant < isShared.Length; constant++)
        {
            isShared[constant] = routes.Shared.Contains(Constants.OriginalOf(constant));
        }

        return isShared;
    }

    /// <summary>Its share of the shortcut, from what <see cref="ClosureState.PackShortcut"/> gave.</summary>
    public Shortcut UnpackShortcut(Sets packed)
    {
        var lists = packed.Unpack(Constants.Count);
        var isEntrance = new bool[Constants.Count];
        foreach (var entrance in lists[1])
        {
            isEntrance[entrance] = true;
        }

        return new Shortcut(lists[0].ToArray(), isEntrance);
    }
}
