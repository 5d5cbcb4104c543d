using System.Numerics;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Partitions;

/// <summary>
/// Numbers some constants from zero, in their own order, so that whatever goes by the order of constants is the same in
/// a partition as in the whole. Its memory follows the constants that it has, and not all that there are.
/// </summary>
internal sealed class Numbering
{
    private const int ConstantsInBucket = 2;

    // Null when every constant keeps its number.
    private readonly int[]? originals;

    // Where the originals begin that agree in all but their lowest bits.
    private readonly int[] firstOfBucket = [];
    private readonly int shift;

    /// <param name="originals">The constants, in rising order.</param>
    public Numbering(int[] originals)
    {
        this.originals = originals;
        Count = originals.Length;
        var end = Count == 0 ? 0 : originals[^1];
        shift = Math.Min(30, BitOperations.Log2((ulong)end * ConstantsInBucket / (ulong)(Count + 1)) + 1);
        firstOfBucket = new int[(end >> shift) + 2];
        foreach (var constant in originals)
        {
            firstOfBucket[(constant >> shift) + 1]++;
        }

        for (var bucket = 1; bucket < firstOfBucket.Length; bucket++)
        {
            firstOfBucket[bucket] += firstOfBucket[bucket - 1];
        }
    }

    private Numbering(int count)
    {
        Count = count;
    }

    public int Count { get; }

    /// <summary>The numbering in which so many constants keep their numbers.</summary>
    public static Numbering Unchanged(int count) => new(count);

    public int OriginalOf(int number) => originals is null ? number : originals[number];

    public int[] OriginalsOf(ReadOnlySpan<int> numbers) => Array.ConvertAll(numbers.ToArray(), OriginalOf);

    /// <summary>The number of a constant, or a negative one if it has none.</summary>
    public int Find(int constant)
    {
        if (originals is null)
        {
            return constant < Count ? constant : -1;
        }

        var bucket = constant >> shift;
        if ((uint)bucket >= firstOfBucket.Length - 1)
        {
            return -1;
        }

        var (low, high) = (firstOfBucket[bucket], firstOfBucket[bucket + 1]);
        while (high - low > 1)
        {
            var middle = (low + high) >>> 1;
            (low, high) = originals[middle] <= constant ? (middle, high) : (low, middle);
        }

        return low < high && originals[low] == constant ? low : -1;
    }

    /// <summary>Each set under the new numbers, without the constants that have none.</summary>
    public SetList Import(SetList sets)
    {
        var imported = new SetList();
        for (var i = 0; i < sets.Count; i++)
        {
            imported.Add([.. sets[i].ToArray().Select(Find).Where(number => number >= 0)]);
        }

        return imported;
    }

    /// <summary>Each set under its original numbers.</summary>
    public SetList Export(SetList sets)
    {
        if (originals is null)
        {
            return sets;
        }

        var exported = new SetList();
        for (var i = 0; i < sets.Count; i++)
        {
            exported.Add(OriginalsOf(sets[i]));
        }

        return exported;
    }
}
