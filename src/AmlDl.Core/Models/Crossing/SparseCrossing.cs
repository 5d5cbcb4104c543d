using System.Diagnostics.CodeAnalysis;
using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>
/// One round of sparse crossing. It keeps an invariant: for each indicator and each constant outside it, some atom
/// holds the constant and misses the indicator. A positive duple replaces each atom that breaks it by only as many
/// unions as the invariant needs, where full crossing would make them all. The invariant makes the negatives hold.
/// </summary>
internal sealed class SparseCrossing
{
    private const int DuplesPerReport = 256;

    private readonly BitMatrix lacking;
    private readonly SeededRandom random;
    private readonly List<int> breaking = [];
    private readonly List<int> partners = [];
    private readonly ulong[] wanted;

    // A row for each atom: its constants, and the indicators that it misses.
    private BitMatrix members;
    private BitMatrix misses;

    // A row for each constant: the atoms that hold it.
    private BitMatrix holders;
    private ulong[] atomSet;

    public SparseCrossing(BitMatrix lacking, SeededRandom random)
    {
        this.lacking = lacking;
        this.random = random;
        wanted = new ulong[lacking.Width];
        members = new BitMatrix(0, lacking.Count);
        misses = new BitMatrix(0, 64 * lacking.Width);
        for (var constant = 0; constant < lacking.Count; constant++)
        {
            if (!lacking[constant].IsEmptySet())
            {
                members.Resize(misses.Add(lacking[constant]) + 1);
                members[members.Count - 1].Add(constant);
            }
        }

        IndexHolders();
    }

    public SetList Run(Embedding positives, Action<int> advance, CancellationToken cancellation)
    {
        var thinnedCount = members.Count;
        var done = 0;
        foreach (var duple in random.Permutation(positives.DupleCount))
        {
            cancellation.ThrowIfCancellationRequested();
            Enforce(positives.Left(duple), positives.Right(duple));
            if (members.Count > thinnedCount + (thinnedCount / 2))
            {
                Thin();
                thinnedCount = members.Count;
            }

            if (++done % DuplesPerReport == 0)
            {
                advance(DuplesPerReport);
            }
        }

        Thin();
        return members.ToSets(members.Width);
    }

    private void Enforce(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        holders.Separating(left, right, atomSet);
        atomSet.ListInto(breaking);
        if (breaking.Count > 0)
        {
            holders.Union(right, atomSet);
            atomSet.ListInto(partners);
            breaking.ForEach(Replace);
        }
    }

    /// <summary>
    /// An indicator that the atom misses lacks a left constant and is closed, so it lacks a right constant, and by the
    /// invariant some partner misses it. The last union takes the atom's own row, which saves copying it.
    /// </summary>
    private void Replace(int atom)
    {
        misses[atom].CopyTo(wanted);
        for (var tried = 0; ; tried++)
        {
            var partner = Draw(partners, tried);
            if (!BitSpan.Overlaps(wanted, misses[partner]))
            {
                continue;
            }

            wanted.AsSpan().ExceptWith(misses[partner]);
            if (wanted.IsEmptySet())
            {
                Absorb(atom, partner);
                return;
            }

            Absorb(Copy(atom), partner);
        }
    }

    /// <summary>A random one of the items from <paramref name="drawn"/> on, which is moved to that place.</summary>
    private int Draw(List<int> items, int drawn)
    {
        var place = drawn + random.Next(items.Count - drawn);
        (items[drawn], items[place]) = (items[place], items[drawn]);
        return items[drawn];
    }

    private int Copy(int atom)
    {
        if (members.Count == 64 * holders.Width)
        {
            IndexHolders();
        }

        misses.Add(misses[atom]);
        var copy = members.Add(members[atom]);
        holders.AddToRows(members[copy], copy);
        return copy;
    }

    private void Absorb(int atom, int partner)
    {
        holders.AddToRows(members[partner], atom);
        members[atom].UnionWith(members[partner]);
        misses[atom].IntersectWith(misses[partner]);
    }

    /// <summary>Keeps a random subset of the atoms that is enough for the invariant.</summary>
    private void Thin()
    {
        var keptMembers = new BitMatrix(0, lacking.Count);
        var keptMisses = new BitMatrix(0, 64 * lacking.Width);
        var isKept = new bool[members.Count];
        foreach (var constant in random.Permutation(lacking.Count))
        {
            lacking[constant].CopyTo(wanted);
            holders[constant].ListInto(partners);
            foreach (var atom in partners)
            {
                if (isKept[atom])
                {
                    wanted.AsSpan().ExceptWith(misses[atom]);
                }
            }

            for (var tried = 0; !wanted.IsEmptySet(); tried++)
            {
                var atom = Draw(partners, tried);
                if (BitSpan.Overlaps(wanted, misses[atom]))
                {
                    wanted.AsSpan().ExceptWith(misses[atom]);
                    isKept[atom] = true;
                    keptMembers.Add(members[atom]);
                    keptMisses.Add(misses[atom]);
                }
            }
        }

        members = keptMembers;
        misses = keptMisses;
        IndexHolders();
    }

    [MemberNotNull(nameof(holders), nameof(atomSet))]
    private void IndexHolders()
    {
        holders = new BitMatrix(lacking.Count, (2 * members.Count) + 1);
        atomSet = new ulong[holders.Width];
        for (var atom = 0; atom < members.Count; atom++)
        {
            holders.AddToRows(members[atom], atom);
        }
    }
}
