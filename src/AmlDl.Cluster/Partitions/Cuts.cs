using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Partitions;

/// <summary>
/// Tells to which partition a duple goes. Its <b>key</b> is its first left constant and then its position, and
/// the keys are cut into stretches. So duples about near constants stay together, and yet those of one constant can be
/// parted if they are too many.
/// </summary>
/// <param name="Starts">The least key of each stretch, in rising order and from 0.</param>
/// <param name="Targets">Where the duples of each stretch go.</param>
internal sealed record Cuts(long[] Starts, int[] Targets)
{
    public const int MostTargets = 1024;

    public static long KeyOf(int constant, int position) => ((long)constant << 32) | (uint)position;

    public static Cuts Unpack(Sets packed)
    {
        var lists = packed.Unpack();
        return new Cuts([.. lists[0].ToArray().Zip(lists[1].ToArray(), KeyOf)], lists[2].ToArray());
    }

    public Sets Pack() =>
        Sets.Of(Array.ConvertAll(Starts, key => (int)(key >> 32)), Array.ConvertAll(Starts, key => (int)key), Targets);

    public int TargetOf(int constant, int position)
    {
        var found = Array.BinarySearch(Starts, KeyOf(constant, position));
        return Targets[found >= 0 ? found : ~found - 1];
    }
}
