namespace AmlDl.Core.Embeddings;

/// <summary>A growing list of lists of numbers, such as terms or atoms, in two flat arrays.</summary>
internal sealed class SetList
{
    private int[] members = new int[16];
    private int[] bounds = new int[16];

    public int Count { get; private set; }

    /// <summary>The members of all the sets together.</summary>
    public int MemberCount => bounds[Count];

    public ReadOnlySpan<int> this[int index] => members.AsSpan(bounds[index], bounds[index + 1] - bounds[index]);

    /// <summary>Adds a set as it is given.</summary>
    public void Add(ReadOnlySpan<int> set) => Commit(CopyToEnd(set).Length);

    /// <summary>Adds a set in rising order and without repeats.</summary>
    public void AddSorted(ReadOnlySpan<int> set) => Commit(SortDistinct(CopyToEnd(set)));

    /// <summary>A copy that lacks the sets at some places.</summary>
    public SetList Without(HashSet<int> places)
    {
        var kept = new SetList();
        for (var i = 0; i < Count; i++)
        {
            if (!places.Contains(i))
            {
                kept.Add(this[i]);
            }
        }

        return kept;
    }

    public void Clear() => Count = 0;

    /// <summary>Makes room for that many more sets and members in one step.</summary>
    public void Reserve(long moreSets, long moreMembers)
    {
        Grow(ref bounds, Count + moreSets + 1);
        Grow(ref members, MemberCount + moreMembers);
    }

    /// <summary>Sorts <paramref name="values"/>, moves the distinct ones to the front and counts them.</summary>
    public static int SortDistinct(Span<int> values)
    {
        var rising = 1;
        while (rising < values.Length && values[rising - 1] < values[rising])
        {
            rising++;
        }

        if (rising >= values.Length)
        {
            return values.Length;
        }

        values.Sort();
        var count = 1;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] != values[count - 1])
            {
                values[count++] = values[i];
            }
        }

        return count;
    }

    /// <summary>A hash of a set's members in their order.</summary>
    public static int Hash(ReadOnlySpan<int> set)
    {
        var hash = 0UL;
        foreach (var member in set)
        {
            hash = (hash + (uint)member + 1) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return (int)(hash >> 33);
    }

    /// <summary>Lengthens <paramref name="array"/> by half at least, if it is shorter than needed.</summary>
    public static void Grow<T>(ref T[] array, long needed)
    {
        if (needed > array.Length)
        {
            var roomy = Math.Min(array.Length + (array.Length / 2L), Array.MaxLength);
            Array.Resize(ref array, (int)Math.Min(Math.Max(needed, roomy), int.MaxValue));
        }
    }

    private Span<int> CopyToEnd(ReadOnlySpan<int> set)
    {
        Reserve(1, set.Length);
        var room = members.AsSpan(MemberCount, set.Length);
        set.CopyTo(room);
        return room;
    }

    private void Commit(int length)
    {
        bounds[Count + 1] = bounds[Count] + length;
        Count++;
    }
}
