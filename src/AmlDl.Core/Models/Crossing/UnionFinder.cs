using System.Runtime.InteropServices;
using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>
/// Finds the non-redundant unions of one atom with its partners. Redundancy is decided from the duples and not by a
/// search among the other atoms, so its cost does not grow with the model. Each thread has its own.
/// </summary>
/// <remarks>
/// An atom owns c when moving any one of its constants to its complement, a closed set, makes c follow. That is a
/// closure for each constant of the atom, over only the duples whose left side it meets: 64 of them in a word.
/// </remarks>
internal sealed class UnionFinder(Embedding positives, List<int>[] providers)
{
    // Comparing with more of the smallest additions than this costs more than the exact test that it may save.
    private const int MostWitnesses = 64;

    private readonly int width = BitSpan.WordsFor(positives.ConstantCount);
    private readonly BitMatrix witnesses = new(0, positives.ConstantCount);
    private readonly ulong[] union = new ulong[2 * BitSpan.WordsFor(positives.ConstantCount)];
    private readonly ulong[] lanes = new ulong[positives.ConstantCount];
    private readonly List<int> members = [];

    // The duples within the union, each as: the constant that follows, the count of its premises, the premises.
    private readonly List<int> code = [];
    private int[] additionSizes = [];

    /// <summary>Appends each union that owns a constant to <paramref name="found"/>, with what it owns.</summary>
    public void Cross(ReadOnlySpan<ulong> row, BitMatrix partners, BitMatrix found)
    {
        var atom = row[..width];
        var constants = union.AsSpan(0, width);
        var owned = union.AsSpan(width);
        witnesses.Resize(0);
        foreach (var index in BySizeOfAddition(atom, partners))
        {
            var partner = partners[index];
            if (HasSmallerAddition(partner))
            {
                continue;
            }

            for (var i = 0; i < width; i++)
            {
                constants[i] = partner[i] & ~atom[i];
            }

            if (witnesses.Count < MostWitnesses)
            {
                witnesses.Add(constants);
            }

            constants.UnionWith(atom);
            row[width..].CopyTo(owned);
            if (!atom.IsSubsetOf(partner))
            {
                owned.ExceptWith(partner);
            }

            if (!owned.IsEmptySet() && KeepOwned(constants, owned))
            {
                found.Add(union);
            }
        }
    }

    private int[] BySizeOfAddition(ReadOnlySpan<ulong> atom, BitMatrix partners)
    {
        SetList.Grow(ref additionSizes, partners.Count);
        var largest = 0;
        for (var index = 0; index < partners.Count; index++)
        {
            var partner = partners[index];
            var size = 0;
            for (var i = 0; i < partner.Length; i++)
            {
                size += (int)ulong.PopCount(partner[i] & ~atom[i]);
            }

            additionSizes[index] = size;
            largest = Math.Max(largest, size);
        }

        return Buckets.OfPositions(additionSizes.AsSpan(0, partners.Count), largest + 1).Entries;
    }

    /// <summary>Whether an earlier partner adds a part of what this one adds, and so gives a smaller union.</summary>
    private bool HasSmallerAddition(ReadOnlySpan<ulong> partner)
    {
        for (var i = 0; i < witnesses.Count; i++)
        {
            if (witnesses[i].IsSubsetOf(partner))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Cuts <paramref name="owned"/> down to what the atom really owns, and says whether any is left.
    /// </summary>
    private bool KeepOwned(ReadOnlySpan<ulong> atom, Span<ulong> owned)
    {
        atom.ListInto(members);
        Compile(atom);
        for (var first = 0; first < members.Count; first += 64)
        {
            var count = Math.Min(64, members.Count - first);
            for (var i = 0; i < members.Count; i++)
            {
                lanes[members[i]] = i >= first && i < first + count ? 1UL << i : 0;
            }

            while (FireAll())
            {
            }

            foreach (var constant in members)
            {
                if (lanes[constant] != ulong.MaxValue >> (64 - count))
                {
                    owned.Remove(constant);
                }
            }

            if (owned.IsEmptySet())
            {
                return false;
            }
        }

        return true;
    }

    private void Compile(ReadOnlySpan<ulong> atom)
    {
        code.Clear();
        foreach (var constant in members)
        {
            foreach (var duple in providers[constant])
            {
                code.Add(constant);
                code.Add(0);
                var start = code.Count;
                foreach (var premise in positives.Right(duple))
                {
                    if (atom.Has(premise))
                    {
                        code.Add(premise);
                    }
                }

                code[start - 1] = code.Count - start;
            }
        }
    }

    private bool FireAll()
    {
        var rules = CollectionsMarshal.AsSpan(code);
        var gained = 0UL;
        for (var at = 0; at < rules.Length; at += 2 + rules[at + 1])
        {
            var follows = ~lanes[rules[at]];
            foreach (var premise in rules.Slice(at + 2, rules[at + 1]))
            {
                follows &= lanes[premise];
            }

            lanes[rules[at]] |= follows;
            gained |= follows;
        }

        return gained != 0;
    }
}
