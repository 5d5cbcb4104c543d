namespace AmlDl.Cluster.Partitions;

/// <summary>The memory that duples take on a node, with their indexes and a kernel's scratch space.</summary>
internal static class Footprint
{
    public const int OfConstant = 32;

    public static long OfDuple(int members) => 40 + (12L * members);

    /// <summary>What a job may plan to use of a node, leaving room for the collector and for other jobs.</summary>
    public static long Comfortable(long nodeMemory) => nodeMemory / 2;

    /// <summary>
    /// The partitions or lots for so many bytes: one if that fits each node, and else enough to spread evenly.
    /// </summary>
    public static int PartitionsFor(long bytes, int nodeCount, long nodeMemory)
    {
        var ofEachNode = (bytes / nodeCount / Math.Max(1, Comfortable(nodeMemory) / 4)) + 1;
        return bytes <= Comfortable(nodeMemory) ? 1 : (int)Math.Min(ofEachNode * nodeCount, Cuts.MostTargets);
    }
}
