using System.Numerics;
using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Tml.Storage;

/// <summary>
/// A set of tuples of one length, as numbered rows of a flat array in order of arrival. Removing a tuple only marks
/// its row dead, and adding it again takes a new row, so the tuples that a step added are always a range of rows.
/// </summary>
/// <remarks>
/// The hash table uses linear probing. A slot holds its row plus one in the bits that index the table and the rest of
/// the hash above them, so a probe reads a row only when it is nearly sure to match.
/// </remarks>
internal sealed class TupleSet(int arity)
{
    private const int FewestSlots = 8;
    private const int MostRows = 1 << 29;
    private const int CachedSlots = 1 << 15;
    private const int Lookahead = 64;

    private int[] cells = [];
    private uint[] slots = new uint[FewestSlots];
    private bool[] dead = [];

    public int Arity => arity;

    /// <summary>The number of rows, dead ones included.</summary>
    public int Rows { get; private set; }

    /// <summary>The number of tuples.</summary>
    public int Count { get; private set; }

    /// <summary>What reading ahead has read; kept only so that the compiler cannot drop those reads.</summary>
    public uint Touched { get; private set; }

    public ReadOnlySpan<int> this[int row] => new(cells, row * arity, arity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Hash(ReadOnlySpan<int> tuple)
    {
        const ulong Odd = 0x9E3779B97F4A7C15;
        var hash = Odd;
        foreach (var value in tuple)
        {
            hash = (hash ^ (uint)value) * Odd;
            hash ^= hash >> 32;
        }

        return (uint)((hash * Odd) >> 32);
    }

    public bool IsLive(int row) => (uint)row >= (uint)dead.Length || !dead[row];

    /// <summary>The row of a tuple, or -1.</summary>
    public int Find(ReadOnlySpan<int> tuple)
    {
        Probe(tuple, Hash(tuple), out var row);
        return row >= 0 && IsLive(row) ? row : -1;
    }

    public bool Contains(ReadOnlySpan<int> tuple) => Find(tuple) >= 0;

    /// <summary>Adds a tuple, and says whether it is new.</summary>
    public bool Add(ReadOnlySpan<int> tuple)
    {
        Reserve(1);
        return Add(tuple, Hash(tuple));
    }

    /// <summary>Adds <paramref name="count"/> tuples that stand one after another, and counts the new ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddRange(ReadOnlySpan<int> tuples, int count)
    {
        var before = Count;
        Span<uint> hashes = stackalloc uint[Lookahead];
        for (var first = 0; first < count; first += Lookahead)
        {
            var group = hashes[..Math.Min(Lookahead, count - first)];
            Reserve(group.Length);
            for (var i = 0; i < group.Length; i++)
            {
                group[i] = Hash(tuples.Slice((first + i) * arity, arity));
            }

            ReadAhead(group);
            for (var i = 0; i < group.Length; i++)
            {
                Add(tuples.Slice((first + i) * arity, arity), group[i]);
            }
        }

        return Count - before;
    }

    /// <summary>Removes the tuple of a live row.</summary>
    public void RemoveAt(int row)
    {
        SetList.Grow(ref dead, row + 1L);
        dead[row] = true;
        Count--;
    }

    /// <summary>Drops the dead rows, which renumbers the others.</summary>
    public void Compact()
    {
        CopyTo(cells);
        Array.Clear(dead, 0, Math.Min(dead.Length, Rows));
        Rows = Count;
        Rehash(Rows);
    }

    public void Clear()
    {
        if (Rows > 0)
        {
            Array.Clear(dead, 0, Math.Min(dead.Length, Rows));
            Rows = 0;
            Count = 0;
            Rehash(0);
        }
    }

    /// <summary>The cells of the live rows from <paramref name="firstRow"/> on.</summary>
    public int[] ToArray(int firstRow = 0)
    {
        var tuples = GC.AllocateUninitializedArray<int>(CountFrom(firstRow) * arity);
        CopyTo(tuples, firstRow);
        return tuples;
    }

    public int CountFrom(int firstRow) =>
        firstRow == 0 ? Count : Enumerable.Range(firstRow, Rows - firstRow).Count(IsLive);

    public TupleSet Copy()
    {
        var copy = new TupleSet(arity);
        copy.AddRange(ToArray(), Count);
        return copy;
    }

    public bool SetEquals(TupleSet other) =>
        Count == other.Count && Enumerable.Range(0, Rows).All(row => !IsLive(row) || other.Contains(this[row]));

    private void CopyTo(Span<int> destination, int firstRow = 0)
    {
        if (Count == Rows)
        {
            cells.AsSpan((firstRow * arity)..(Rows * arity)).CopyTo(destination);
            return;
        }

        for (var row = firstRow; row < Rows; row++)
        {
            if (IsLive(row))
            {
                this[row].CopyTo(destination);
                destination = destination[arity..];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(ReadOnlySpan<int> tuple, uint hash)
    {
        var slot = Probe(tuple, hash, out var row);
        if (row >= 0 && IsLive(row))
        {
            return false;
        }

        var room = cells.AsSpan(Rows * arity, tuple.Length);
        for (var i = 0; i < tuple.Length; i++)
        {
            room[i] = tuple[i];
        }

        Count++;
        slots[slot] = (hash & ~((uint)slots.Length - 1)) | (uint)++Rows;
        return true;
    }

    /// <summary>The slot that holds the tuple, with its row; or the free slot where it belongs, with -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Probe(ReadOnlySpan<int> tuple, uint hash, out int row)
    {
        var table = slots;
        var mask = (uint)table.Length - 1;
        for (var slot = hash & mask; ; slot = (slot + 1) & mask)
        {
            var entry = table[slot];
            row = (int)(entry & mask) - 1;
            if (entry == 0 || ((entry ^ hash) <= mask && Holds(row, tuple)))
            {
                return slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Holds(int row, ReadOnlySpan<int> tuple)
    {
        var held = cells.AsSpan(row * arity, tuple.Length);
        var difference = 0;
        for (var i = 0; i < tuple.Length; i++)
        {
            difference |= held[i] ^ tuple[i];
        }

        return difference == 0;
    }

    /// <summary>
    /// Reads the slots and rows that the next probes will need. No branch here waits for a read, so the cache misses
    /// overlap, where the probes would suffer them one at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAhead(ReadOnlySpan<uint> hashes)
    {
        var table = slots;
        var mask = (uint)table.Length - 1;
        if (table.Length < CachedSlots)
        {
            return;
        }

        ReadSlotsAhead(hashes);
        var sum = 0u;
        foreach (var hash in hashes)
        {
            var entry = table[hash & mask];
            var matches = (entry ^ hash) <= mask ? 1u : 0u;
            sum += (uint)cells[(entry & mask) * matches * (uint)arity];
        }

        Touched = sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadSlotsAhead(ReadOnlySpan<uint> hashes)
    {
        var table = slots;
        var mask = (uint)table.Length - 1;
        var sum = 0u;
        foreach (var hash in hashes)
        {
            sum += table[hash & mask];
        }

        Touched = sum;
    }

    private void Reserve(int more)
    {
        var rows = (long)Rows + more;
        if (rows * arity > cells.Length || 8 * rows > 5L * slots.Length)
        {
            Grow(rows);
        }
    }

    private void Grow(long rows)
    {
        if (rows > MostRows || rows * arity > Array.MaxLength)
        {
            throw new LimitException("a relation has grown past 2^29 facts or 2^31 values, which no flag can raise");
        }

        if (8 * rows > 5L * slots.Length)
        {
            Rehash((int)rows);
        }

        // The cells grow in step with the slots, which leaves the collector few large arrays to free.
        var wanted = Math.Min(Math.Max(rows, slots.Length * 5L / 8) * arity, Array.MaxLength);
        if (wanted > cells.Length)
        {
            var larger = GC.AllocateUninitializedArray<int>((int)wanted);
            cells.AsSpan(0, Rows * arity).CopyTo(larger);
            cells = larger;
        }
    }

    private void Rehash(int rows)
    {
        var length = (int)Math.Max(FewestSlots, BitOperations.RoundUpToPowerOf2((uint)(((8L * rows) + 4) / 5)));
        if (length != slots.Length)
        {
            slots = GC.AllocateUninitializedArray<uint>(length);
        }

        // Writing first maps each page once. Reading a fresh page and then writing it would fault twice.
        Array.Clear(slots);
        if (Rows > 0)
        {
            FillSlots();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSlots()
    {
        var table = slots;
        var mask = (uint)table.Length - 1;
        Span<uint> hashes = stackalloc uint[Lookahead];
        for (var first = 0; first < Rows; first += Lookahead)
        {
            var group = hashes[..Math.Min(Lookahead, Rows - first)];
            for (var i = 0; i < group.Length; i++)
            {
                group[i] = Hash(this[first + i]);
            }

            ReadSlotsAhead(group);
            for (var i = 0; i < group.Length; i++)
            {
                var slot = group[i] & mask;
                while (table[slot] != 0)
                {
                    slot = (slot + 1) & mask;
                }

                table[slot] = IsLive(first + i) ? (group[i] & ~mask) | (uint)(first + i + 1) : 0;
            }
        }
    }
}
