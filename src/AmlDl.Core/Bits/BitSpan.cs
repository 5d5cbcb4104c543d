using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AmlDl.Core.Bits;

/// <summary>Sets of small numbers as runs of 64-bit words. Two sets in one operation are equally long.</summary>
internal static class BitSpan
{
    private interface IOperation
    {
        static abstract ulong Apply(ulong a, ulong b);

        static abstract Vector128<ulong> Apply(Vector128<ulong> a, Vector128<ulong> b);
    }

    public static int WordsFor(int bits) => (int)((bits + 63L) >> 6);

    public static bool Has(this ReadOnlySpan<ulong> set, int bit) => ((set[bit >> 6] >> bit) & 1) != 0;

    public static void Add(this Span<ulong> set, int bit) => set[bit >> 6] |= 1UL << bit;

    public static void Remove(this Span<ulong> set, int bit) => set[bit >> 6] &= ~(1UL << bit);

    public static void UnionWith(this Span<ulong> set, ReadOnlySpan<ulong> other) => Combine<Or>(set, other);

    public static void IntersectWith(this Span<ulong> set, ReadOnlySpan<ulong> other) => Combine<And>(set, other);

    public static void ExceptWith(this Span<ulong> set, ReadOnlySpan<ulong> other) => Combine<AndNot>(set, other);

    public static bool IsEmptySet(this ReadOnlySpan<ulong> set) => !Overlaps(set, set);

    public static bool Overlaps(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        for (var i = 0; i < a.Length; i++)
        {
            if ((a[i] & b[i]) != 0)
            {
                return true;
            }
        }

        return false;
    }

    public static bool IsSubsetOf(this ReadOnlySpan<ulong> set, ReadOnlySpan<ulong> other)
    {
        for (var i = 0; i < set.Length; i++)
        {
            if ((set[i] & ~other[i]) != 0)
            {
                return false;
            }
        }

        return true;
    }

    public static int CountBits(this ReadOnlySpan<ulong> set)
    {
        var count = 0;
        foreach (var word in set)
        {
            count += BitOperations.PopCount(word);
        }

        return count;
    }

    public static int CountCommon(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        var count = 0;
        for (var i = 0; i < a.Length; i++)
        {
            count += BitOperations.PopCount(a[i] & b[i]);
        }

        return count;
    }

    /// <summary>The first member of a set that has one, looking round from the word <paramref name="start"/>.</summary>
    public static int AnyMember(this ReadOnlySpan<ulong> set, int start)
    {
        var word = start;
        while (set[word] == 0)
        {
            word = word + 1 < set.Length ? word + 1 : 0;
        }

        return (word << 6) + BitOperations.TrailingZeroCount(set[word]);
    }

    /// <summary>The members in rising order, for <c>foreach</c>.</summary>
    public static MemberEnumerator Members(this ReadOnlySpan<ulong> set) => new(set);

    /// <summary>Replaces the content of <paramref name="list"/> with the members.</summary>
    public static void ListInto(this ReadOnlySpan<ulong> set, List<int> list)
    {
        list.Clear();
        foreach (var member in set.Members())
        {
            list.Add(member);
        }
    }

    // These sets are a few cache lines at most, and 128 bits is the widest that can be compiled ahead of time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine<TOperation>(Span<ulong> set, ReadOnlySpan<ulong> other)
        where TOperation : IOperation
    {
        var wide = MemoryMarshal.Cast<ulong, Vector128<ulong>>(set);
        var otherWide = MemoryMarshal.Cast<ulong, Vector128<ulong>>(other[..set.Length]);
        for (var i = 0; i < wide.Length; i++)
        {
            wide[i] = TOperation.Apply(wide[i], otherWide[i]);
        }

        for (var i = wide.Length * Vector128<ulong>.Count; i < set.Length; i++)
        {
            set[i] = TOperation.Apply(set[i], other[i]);
        }
    }

    public ref struct MemberEnumerator(ReadOnlySpan<ulong> set)
    {
        private readonly ReadOnlySpan<ulong> set = set;
        private int index = -1;
        private ulong rest;

        public int Current { get; private set; }

        public readonly MemberEnumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (rest == 0)
            {
                if (++index >= set.Length)
                {
                    return false;
                }

                rest = set[index];
            }

            Current = (index << 6) + BitOperations.TrailingZeroCount(rest);
            rest &= rest - 1;
            return true;
        }
    }

    private readonly struct Or : IOperation
    {
        public static ulong Apply(ulong a, ulong b) => a | b;

        public static Vector128<ulong> Apply(Vector128<ulong> a, Vector128<ulong> b) => a | b;
    }

    private readonly struct And : IOperation
    {
        public static ulong Apply(ulong a, ulong b) => a & b;

        public static Vector128<ulong> Apply(Vector128<ulong> a, Vector128<ulong> b) => a & b;
    }

    private readonly struct AndNot : IOperation
    {
        public static ulong Apply(ulong a, ulong b) => a & ~b;

        public static Vector128<ulong> Apply(Vector128<ulong> a, Vector128<ulong> b) => a & ~b;
    }
}
