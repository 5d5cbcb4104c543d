namespace AmlDl.Core;

/// <summary>
/// Loading leaves large arrays behind. With memory to spare the collector would let them lie, and a process would grow
/// to several times what it holds.
/// </summary>
internal static class Garbage
{
    private const long MostLeftLying = 32 << 20;

    private static long allocatedAtLast;

    /// <summary>Gives memory back to the system, if enough has been used since the last time to pay for that.</summary>
    public static void Collect()
    {
        var allocated = GC.GetTotalAllocatedBytes();
        var used = allocated - Interlocked.Read(ref allocatedAtLast);
        if (used > Math.Max(MostLeftLying, GC.GetGCMemoryInfo().HeapSizeBytes / 4))
        {
            Interlocked.Exchange(ref allocatedAtLast, allocated);
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
