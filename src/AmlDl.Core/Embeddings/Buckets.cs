namespace AmlDl.Core.Embeddings;

/// <summary>
/// Numbers filed under keys, in two flat arrays. It is filled by a counting sort: <see cref="Expect"/> each entry,
/// <see cref="Allocate"/>, then add each. A bucket keeps the order in which its entries were added.
/// </summary>
internal sealed class Buckets(int keyCount)
{
    // While entries are added, slot key + 1 is that key's cursor. When all are in, it has become the bucket's end.
    private readonly int[] bounds = new int[keyCount + 2];

    public int KeyCount => keyCount;

    /// <summary>All entries, bucket after bucket.</summary>
    public int[] Entries { get; private set; } = [];

    public ReadOnlySpan<int> this[int key] => Entries.AsSpan(bounds[key], bounds[key + 1] - bounds[key]);

    /// <summary>Files each position of <paramref name="keys"/> under the key that stands there.</summary>
    public static Buckets OfPositions(ReadOnlySpan<int> keys, int keyCount)
    {
        var buckets = new Buckets(keyCount);
        buckets.Expect(keys);
        buckets.Allocate();
        for (var i = 0; i < keys.Length; i++)
        {
            buckets.Add(keys[i], i);
        }

        return buckets;
    }

    /// <summary>Announces one entry under each of <paramref name="keys"/>.</summary>
    public void Expect(ReadOnlySpan<int> keys)
    {
        foreach (var key in keys)
        {
            bounds[key + 2]++;
        }
    }

    public void Allocate()
    {
        for (var i = 2; i < bounds.Length; i++)
        {
            bounds[i] += bounds[i - 1];
        }

        Entries = GC.AllocateUninitializedArray<int>(bounds[^1]);
    }

    public void Add(int key, int entry) => Entries[bounds[key + 1]++] = entry;

    /// <summary>Files <paramref name="entry"/> under each of <paramref name="keys"/>.</summary>
    public void Add(ReadOnlySpan<int> keys, int entry)
    {
        foreach (var key in keys)
        {
            Add(key, entry);
        }
    }
}
