using System.Numerics;
using System.Runtime.CompilerServices;

namespace AmlDl.Core.Bits;

/// <summary>One bit for each of the 512 lanes of a block: a cache line.</summary>
[InlineArray(Words)]
internal struct Row
{
    public const int Lanes = 512;
    public const int Words = Lanes / 64;

    private ulong word;

    public static Row Full
    {
        get
        {
            var row = default(Row);
            for (var i = 0; i < Words; i++)
            {
                row[i] = ulong.MaxValue;
            }

            return row;
        }
    }

    public static Row Of(int lane)
    {
        var row = default(Row);
        row.Add(lane);
        return row;
    }

    public readonly bool IsEmpty => IsSubsetOf(default);

    public readonly bool IsSubsetOf(in Row other)
    {
        var beyond = 0UL;
        for (var i = 0; i < Words; i++)
        {
            beyond |= this[i] & ~other[i];
        }

        return beyond == 0;
    }

    public readonly bool Has(int lane) => ((this[lane >> 6] >> lane) & 1) != 0;

    public void Add(int lane) => this[lane >> 6] |= 1UL << lane;

    public void UnionWith(in Row other)
    {
        for (var i = 0; i < Words; i++)
        {
            this[i] |= other[i];
        }
    }

    public void IntersectWith(in Row other)
    {
        for (var i = 0; i < Words; i++)
        {
            this[i] &= other[i];
        }
    }

    public void ExceptWith(in Row other)
    {
        for (var i = 0; i < Words; i++)
        {
            this[i] &= ~other[i];
        }
    }

    /// <summary>
    /// Counts the lanes of this row that are in <paramref name="among"/> and not in <paramref name="except"/>.
    /// </summary>
    public readonly int Count(in Row among, in Row except)
    {
        var count = 0;
        for (var i = 0; i < Words; i++)
        {
            count += BitOperations.PopCount(this[i] & among[i] & ~except[i]);
        }

        return count;
    }
}
