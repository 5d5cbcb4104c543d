using System.Runtime.CompilerServices;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Storage;

/// <summary>Tuples in the order of their values, column by column.</summary>
internal readonly record struct SortedTuples(int[] Cells, int Arity, int Count)
{
    public ReadOnlySpan<int> this[int row] => Cells.AsSpan(row * Arity, Arity);
}

/// <summary>Sorts tuples by radix, last column first, with only as many passes as each column's spread needs.</summary>
internal sealed class TupleSorter(ValueTable values)
{
    private const int DigitBits = 11;
    private const int DigitMask = (1 << DigitBits) - 1;

    private readonly int[] starts = new int[DigitMask + 2];

    // For each interned value, a number that orders it among the others and the direct integers.
    private long[] keys = [];

    /// <summary>The tuples from <paramref name="firstRow"/> on.</summary>
    public SortedTuples Sort(TupleSet tuples, int firstRow = 0)
    {
        var arity = tuples.Arity;
        var count = tuples.CountFrom(firstRow);
        var cells = tuples.ToArray(firstRow);
        if (count > 1)
        {
            RankInterned();
            var spare = GC.AllocateUninitializedArray<int>(cells.Length);
            for (var column = arity - 1; column >= 0; column--)
            {
                var (lowest, highest) = Spread(cells, arity, column);
                for (var shift = 0; (highest - lowest) >> shift > 0; shift += DigitBits)
                {
                    Distribute(cells, spare, arity, column, lowest, shift);
                    (cells, spare) = (spare, cells);
                }
            }
        }

        return new SortedTuples(cells, arity, count);
    }

    /// <summary>The order in which <see cref="Sort"/> puts two tuples.</summary>
    public int Compare(ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        RankInterned();
        var column = one.CommonPrefixLength(other);
        return column == one.Length ? 0 : KeyOf(one[column]).CompareTo(KeyOf(other[column]));
    }

    private void RankInterned()
    {
        var count = values.Interned.Count;
        if (keys.Length == count)
        {
            return;
        }

        var sorted = values.Interned.ToArray();
        var indexes = Enumerable.Range(0, count).ToArray();
        Array.Sort(sorted, indexes, Value.Order);
        keys = new long[count];
        for (var rank = 0; rank < count; rank++)
        {
            var isBelowDirect = sorted[rank] is { Kind: ValueKind.Integer, Number: < 0 };
            keys[indexes[rank]] = rank + (isBelowDirect ? (long)ValueTable.LowestDirect - count : int.MaxValue + 1L);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long KeyOf(int id) => ValueTable.IsDirect(id) ? id : keys[ValueTable.IndexOf(id)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long Lowest, long Highest) Spread(int[] cells, int arity, int column)
    {
        var lowest = long.MaxValue;
        var highest = long.MinValue;
        for (var cell = column; cell < cells.Length; cell += arity)
        {
            var key = KeyOf(cells[cell]);
            lowest = Math.Min(lowest, key);
            highest = Math.Max(highest, key);
        }

        return (lowest, highest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distribute(int[] from, int[] to, int arity, int column, long lowest, int shift)
    {
        Array.Clear(starts);
        for (var cell = column; cell < from.Length; cell += arity)
        {
            starts[(((KeyOf(from[cell]) - lowest) >> shift) & DigitMask) + 1] += arity;
        }

        for (var digit = 1; digit < starts.Length; digit++)
        {
            starts[digit] += starts[digit - 1];
        }

        for (var cell = 0; cell < from.Length; cell += arity)
        {
            ref var start = ref starts[((KeyOf(from[cell + column]) - lowest) >> shift) & DigitMask];
            for (var i = 0; i < arity; i++)
            {
                to[start + i] = from[cell + i];
            }

            start += arity;
        }
    }
}
