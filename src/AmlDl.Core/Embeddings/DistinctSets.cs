namespace AmlDl.Core.Embeddings;

/// <summary>Numbers sorted sets from zero in the order of their first arrival, and keeps one copy of each.</summary>
internal sealed class DistinctSets
{
    private const int FewestSlots = 32;

    // Open addressing. A slot holds a set's number plus one, or zero when it is free.
    private int[] slots = new int[FewestSlots];
    private int[] hashes = new int[FewestSlots];

    public SetList Sets { get; } = new();

    public int Count => Sets.Count;

    /// <summary>The number of the set, which is <see cref="Count"/> as it was if the set is new.</summary>
    public int Add(ReadOnlySpan<int> set)
    {
        var hash = SetList.Hash(set);
        var slot = hash & (slots.Length - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.Length - 1))
        {
            var known = slots[slot] - 1;
            if (hashes[known] == hash && Sets[known].SequenceEqual(set))
            {
                return known;
            }
        }

        SetList.Grow(ref hashes, Count + 1);
        hashes[Count] = hash;
        Sets.Add(set);
        slots[slot] = Count;
        if (2 * Count > slots.Length)
        {
            Rehash();
        }

        return Count - 1;
    }

    /// <summary>Forgets every set, in time proportional to their number.</summary>
    public void Clear()
    {
        for (var number = 0; number < Count; number++)
        {
            var slot = hashes[number] & (slots.Length - 1);
            for (; slots[slot] != 0; slot = (slot + 1) & (slots.Length - 1))
            {
                slots[slot] = 0;
            }
        }

        Sets.Clear();
    }

    private void Rehash()
    {
        slots = new int[2 * slots.Length];
        for (var number = 0; number < Count; number++)
        {
            var slot = hashes[number] & (slots.Length - 1);
            while (slots[slot] != 0)
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            slots[slot] = number + 1;
        }
    }
}
