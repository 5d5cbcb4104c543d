using System.Numerics;
using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>The atoms of sparse crossing as bit matrices, each with the indicators that it misses.</summary>
internal sealed class TracedAtoms
{
    private readonly BitMatrix lacking;

    // A row for each atom: its constants, and the indicators that it misses.
    private readonly BitMatrix members;
    private readonly BitMatrix misses;

    // A row for each constant: the atoms that hold it.
    private BitMatrix holders;
    private ulong[] found;

    private TracedAtoms(BitMatrix lacking, int expectedCount)
    {
        this.lacking = lacking;
        members = new BitMatrix(0, lacking.Count);
        misses = new BitMatrix(0, 64 * lacking.Width);
        holders = new BitMatrix(lacking.Count, expectedCount + 1);
        found = new ulong[holders.Width];
    }

    public int Count => members.Count;

    /// <summary>The constants of all atoms together.</summary>
    public long Size { get; private set; }

    /// <summary>An atom for each constant that some indicator lacks, which establishes the invariant.</summary>
    public static TracedAtoms OneForEachConstant(BitMatrix lacking)
    {
        var atoms = new TracedAtoms(lacking, lacking.Count);
        Span<ulong> single = new ulong[atoms.members.Width];
        for (var constant = 0; constant < lacking.Count; constant++)
        {
            if (!lacking[constant].IsEmptySet())
            {
                single.Add(constant);
                atoms.Add(single, lacking[constant]);
                single.Remove(constant);
            }
        }

        return atoms;
    }

    public ReadOnlySpan<ulong> Misses(int atom) => misses[atom];

    public SetList ToSets() => members.ToSets(members.Width);

    /// <summary>Lists the atoms that meet <paramref name="left"/> and miss <paramref name="right"/>.</summary>
    public void ListSeparating(ReadOnlySpan<int> left, ReadOnlySpan<int> right, List<int> list)
    {
        holders.Separating(left, right, found);
        found.ListInto(list);
    }

    /// <summary>Lists those of some atoms that miss an indicator.</summary>
    public void ListMissing(int indicator, List<int> among, List<int> list) =>
        misses.ListHaving(indicator, among, list);

    public int Copy(int atom) => Add(members[atom], misses[atom]);

    /// <summary>Replaces an atom by its union with another.</summary>
    public void Absorb(int atom, int partner)
    {
        var own = members[atom];
        var other = members[partner];
        for (var word = 0; word < own.Length; word++)
        {
            var added = other[word] & ~own[word];
            own[word] |= added;
            Size += BitOperations.PopCount(added);
            for (; added != 0; added &= added - 1)
            {
                holders.Set((64 * word) + BitOperations.TrailingZeroCount(added), atom);
            }
        }

        misses[atom].IntersectWith(misses[partner]);
    }

    /// <summary>A random subset of the atoms that is enough for the invariant.</summary>
    public TracedAtoms Thinned(SeededRandom random)
    {
        var kept = new TracedAtoms(lacking, Count);
        Span<ulong> wanted = new ulong[lacking.Width];
        foreach (var constant in random.Permutation(lacking.Count))
        {
            lacking[constant].CopyTo(wanted);
            var isCovered = kept.Cover(constant, wanted);
            holders[constant].CopyTo(found);
            while (!isCovered)
            {
                var atom = found.AnyMember(random.Next(found.Length));
                found.AsSpan().Remove(atom);
                if (BitSpan.Overlaps(wanted, misses[atom]))
                {
                    kept.Add(members[atom], misses[atom]);
                    wanted.ExceptWith(misses[atom]);
                    isCovered = wanted.IsEmptySet();
                }
            }
        }

        return kept;
    }

    /// <summary>
    /// Takes from <paramref name="wanted"/> what the holders of a constant miss, and says if that is all.
    /// </summary>
    private bool Cover(int constant, Span<ulong> wanted)
    {
        foreach (var atom in holders[constant].Members())
        {
            var missed = misses[atom];
            var left = 0UL;
            for (var word = 0; word < wanted.Length; word++)
            {
                left |= wanted[word] &= ~missed[word];
            }

            if (left == 0)
            {
                return true;
            }
        }

        return wanted.IsEmptySet();
    }

    private int Add(ReadOnlySpan<ulong> constants, ReadOnlySpan<ulong> missed)
    {
        if (Count == 64 * holders.Width)
        {
            Widen();
        }

        misses.Add(missed);
        holders.AddToRows(constants, Count);
        Size += constants.CountBits();
        return members.Add(constants);
    }

    private void Widen()
    {
        var wider = new BitMatrix(holders.Count, Count + (Count / 2));
        for (var constant = 0; constant < holders.Count; constant++)
        {
            holders[constant].CopyTo(wider[constant]);
        }

        holders = wider;
        found = new ulong[wider.Width];
    }
}
