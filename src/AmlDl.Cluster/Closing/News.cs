using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Closing;

/// <summary>The rows of one round on their way through a check shard, from some partitions to others.</summary>
internal sealed class News
{
    private int[] constants = [];
    private int[] places = [];
    private (Row Lanes, int Source)[] rows = [];
    private bool isSorted = true;

    public int Count { get; private set; }

    public void Add(int constant, in Row lanes, int source)
    {
        SetList.Grow(ref constants, Count + 1);
        SetList.Grow(ref places, Count + 1);
        SetList.Grow(ref rows, Count + 1);
        isSorted &= Count == 0 || constants[Count - 1] <= constant;
        (constants[Count], places[Count], rows[Count]) = (constant, Count, (lanes, source));
        Count++;
    }

    /// <summary>What a partition needs to hear, and in which lanes.</summary>
    public (Rows Rows, Row Lanes) For(int partition, Spans spans)
    {
        if (!isSorted)
        {
            Array.Sort(constants, places, 0, Count);
            isSorted = true;
        }

        var packed = new Rows.Builder();
        var (all, row) = (default(Row), default(Row));
        foreach (var run in spans.Within(constants.AsSpan(0, Count)))
        {
            for (var i = run.Start.Value; i < run.End.Value; i++)
            {
                if (rows[places[i]].Source != partition)
                {
                    row.UnionWith(rows[places[i]].Lanes);
                }

                if (i + 1 == Count || constants[i + 1] != constants[i])
                {
                    packed.Add(constants[i], row);
                    all.UnionWith(row);
                    row = default;
                }
            }
        }

        return (packed.Build(), all);
    }

    public void Clear() => (Count, isSorted) = (0, true);
}
