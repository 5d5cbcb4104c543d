using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>
/// One round of sparse crossing. It keeps an invariant: for each indicator and each constant outside it, some atom
/// holds the constant and misses the indicator. A positive duple replaces each atom that breaks it by only as many
/// unions as the invariant needs, where full crossing would make them all. The invariant makes the negatives hold.
/// </summary>
/// <param name="lacking">A row for each constant, whose bits are the indicators that lack it.</param>
/// <param name="random">Orders the duples, and chooses partners.</param>
internal sealed class SparseCrossing(BitMatrix lacking, SeededRandom random)
{
    private const int DuplesPerReport = 256;
    private const int BlindTries = 4;

    // Thinning costs about as much as making the atoms did, so it waits until their members have multiplied.
    private const int GrowthBeforeThinning = 6;

    private readonly List<int> breaking = [];
    private readonly List<int> partners = [];
    private readonly ulong[] wanted = new ulong[lacking.Width];

    // For the duple at hand, the partners that miss each indicator. A list is made when it is first needed.
    private readonly List<int>?[] partnersMissing = new List<int>?[64 * lacking.Width];
    private readonly List<int> listedIndicators = [];
    private TracedAtoms atoms = TracedAtoms.OneForEachConstant(lacking);

    public SetList Run(Embedding positives, Action<int> advance, CancellationToken cancellation)
    {
        var (thinnedCount, thinnedSize) = (atoms.Count, atoms.Size);
        var done = 0;
        foreach (var duple in Order(positives))
        {
            cancellation.ThrowIfCancellationRequested();
            Enforce(positives.Left(duple), positives.Right(duple));
            if (atoms.Count > thinnedCount + (thinnedCount / 2) || atoms.Size > GrowthBeforeThinning * thinnedSize)
            {
                atoms = atoms.Thinned(random);
                (thinnedCount, thinnedSize) = (atoms.Count, atoms.Size);
            }

            if (++done % DuplesPerReport == 0)
            {
                advance(DuplesPerReport);
            }
        }

        return atoms.Thinned(random).ToSets();
    }

    /// <summary>
    /// Short right sides first, and otherwise at random. They offer few partners, and once they hold, later unions
    /// inherit that. On Sudoku a wholly random order makes atoms fifteen times as large.
    /// </summary>
    private int[] Order(Embedding positives)
    {
        var shuffled = random.Permutation(positives.DupleCount);
        var lengths = Array.ConvertAll(shuffled, duple => positives.Right(duple).Length);
        return Array.ConvertAll(Buckets.OfPositions(lengths, positives.ConstantCount + 1).Entries, i => shuffled[i]);
    }

    private void Enforce(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        atoms.ListSeparating(left, right, breaking);
        if (breaking.Count > 0)
        {
            atoms.ListSeparating(right, [], partners);
            breaking.ForEach(Replace);
            listedIndicators.ForEach(indicator => partnersMissing[indicator]!.Clear());
            listedIndicators.Clear();
        }
    }

    /// <summary>
    /// An indicator that the atom misses lacks a left constant and is closed, so it lacks a right constant, and by the
    /// invariant some partner misses it. The last union takes the atom's own row, which saves copying it.
    /// </summary>
    private void Replace(int atom)
    {
        atoms.Misses(atom).CopyTo(wanted);
        while (true)
        {
            var partner = ChoosePartner();
            wanted.AsSpan().ExceptWith(atoms.Misses(partner));
            if (wanted.IsEmptySet())
            {
                atoms.Absorb(atom, partner);
                return;
            }

            atoms.Absorb(atoms.Copy(atom), partner);
        }
    }

    /// <summary>
    /// A random partner that misses all the wanted indicators, or else one that misses as many as can be. Any that
    /// misses one would keep the invariant, but would make many times as many unions.
    /// </summary>
    private int ChoosePartner()
    {
        for (var tries = 0; tries < BlindTries; tries++)
        {
            var partner = partners[random.Next(partners.Count)];
            if (wanted.IsSubsetOf(atoms.Misses(partner)))
            {
                return partner;
            }
        }

        var candidates = PartnersMissing(wanted.AnyMember(random.Next(wanted.Length)));
        var start = random.Next(candidates.Count);
        var wantedCount = wanted.CountBits();
        var best = -1;
        var bestCount = 0;
        for (var i = 0; i < candidates.Count && bestCount < wantedCount; i++)
        {
            var partner = candidates[start + i - (start + i < candidates.Count ? 0 : candidates.Count)];
            var count = BitSpan.CountCommon(wanted, atoms.Misses(partner));
            if (count > bestCount)
            {
                best = partner;
                bestCount = count;
            }
        }

        return best;
    }

    private List<int> PartnersMissing(int indicator)
    {
        var list = partnersMissing[indicator] ??= [];
        if (list.Count == 0)
        {
            listedIndicators.Add(indicator);
            atoms.ListMissing(indicator, partners, list);
        }

        return list;
    }
}
