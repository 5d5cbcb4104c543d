using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Sets
{
    public static Sets Of(SetList list)
    {
        var sets = new Sets();
        sets.Gaps.Capacity = list.MemberCount;
        for (var i = 0; i < list.Count; i++)
        {
            sets.Add(list[i]);
        }

        return sets;
    }

    public void Add(ReadOnlySpan<int> set)
    {
        Sizes.Add(set.Length);
        var previous = 0;
        foreach (var member in set)
        {
            Gaps.Add(member - previous);
            previous = member;
        }
    }

    /// <summary>The kernel does not check its indexes, so every member is checked here to be below the bound.</summary>
    /// <exception cref="InvalidDataException">One is not, or the sizes do not add up.</exception>
    public SetList Unpack(int bound = int.MaxValue)
    {
        var list = new SetList();
        list.Reserve(Sizes.Count, Gaps.Count);
        int[] set = [];
        var next = 0;
        foreach (var size in Sizes)
        {
            if ((uint)size > (uint)(Gaps.Count - next))
            {
                throw new InvalidDataException("a set is longer than its members");
            }

            SetList.Grow(ref set, size);
            var member = 0;
            for (var i = 0; i < size; i++)
            {
                member += Gaps[next++];
                set[i] = (uint)member < (uint)bound
                    ? member
                    : throw new InvalidDataException("a member is out of range");
            }

            list.Add(set.AsSpan(0, size));
        }

        return list;
    }
}
