using System.Runtime.InteropServices;
using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>
/// Full crossing. It starts from one atom for each constant. A positive duple replaces each atom that meets its left
/// side and misses its right by the atom's unions with those below the right, of which only the non-redundant stay.
/// </summary>
/// <remarks>
/// An atom <em>owns</em> a constant when no smaller atom holds it, and is redundant exactly when it owns none. A row of
/// the matrix is an atom's constants followed by those that it owns. That spares most unions: only an owner of a right
/// constant is worth joining, and a union can own only what the replaced atom owned.
/// </remarks>
internal sealed class FullCrossing
{
    // A wave is the work between two looks at the limits, and a piece is what a thread takes of it.
    private const int UnionsPerWave = 1 << 20;
    private const int UnionsPerPiece = 1 << 12;

    private readonly Embedding positives;
    private readonly CrossingBudget budget;
    private readonly int threads;
    private readonly int width;
    private readonly BitMatrix atoms;
    private readonly CrossingOrder order;

    // For each constant, the enforced duples that have it on their left side.
    private readonly List<int>[] providers;
    private readonly Stack<UnionFinder> idleFinders = [];

    public FullCrossing(Embedding positives, CrossingBudget budget, int threads)
    {
        this.positives = positives;
        this.budget = budget;
        this.threads = threads;
        budget.CheckAtoms(positives.ConstantCount);
        width = BitSpan.WordsFor(positives.ConstantCount);
        atoms = new BitMatrix(positives.ConstantCount, 2 * 64 * width);
        providers = new List<int>[positives.ConstantCount];
        for (var constant = 0; constant < positives.ConstantCount; constant++)
        {
            atoms[constant].Add(constant);
            atoms[constant][width..].Add(constant);
            providers[constant] = [];
        }

        order = new CrossingOrder(positives);
    }

    public int AtomCount => atoms.Count;

    public int DoneCount => positives.DupleCount - order.PendingCount;

    public SetList Atoms() => atoms.ToSets(width);

    /// <summary>Enforces one more duple, or says that none is left.</summary>
    public bool Step(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (order.TakeCheapest(atoms, width) is not { } duple)
        {
            return false;
        }

        var left = Mask(positives.Left(duple));
        var right = Mask(positives.Right(duple));
        foreach (var constant in positives.Left(duple))
        {
            providers[constant].Add(duple);
        }

        var breaking = new BitMatrix(0, 2 * 64 * width);
        var partners = new BitMatrix(0, 64 * width);
        var unions = new HashSet<int>(new RowComparer(atoms, width));
        var kept = 0;
        for (var atom = 0; atom < atoms.Count; atom++)
        {
            var row = atoms[atom];
            var meetsLeft = BitSpan.Overlaps(left, row);
            if (meetsLeft && !BitSpan.Overlaps(right, row))
            {
                breaking.Add(row);
                continue;
            }

            if (BitSpan.Overlaps(right, row[width..]))
            {
                partners.Add(row[..width]);
            }

            if (kept != atom)
            {
                row.CopyTo(atoms[kept]);
            }

            // A union may turn out to be one of these.
            if (meetsLeft)
            {
                unions.Add(kept);
            }

            kept++;
        }

        atoms.Resize(kept);
        AddUnions(breaking, partners, unions, cancellation);
        return true;
    }

    private void AddUnions(BitMatrix breaking, BitMatrix partners, HashSet<int> known, CancellationToken cancellation)
    {
        var perWave = Math.Max(Workers.Count(threads), UnionsPerWave / Math.Max(1, partners.Count));
        var perPiece = Math.Max(1, UnionsPerPiece / Math.Max(1, partners.Count));
        for (var first = 0; first < breaking.Count; first += perWave)
        {
            var start = first;
            var end = Math.Min(breaking.Count, first + perWave);
            budget.SpendUnions((long)(end - start) * partners.Count);
            var found = new BitMatrix[(end - start + perPiece - 1) / perPiece];
            Workers.For(found.Length, threads, CrossPiece, cancellation);
            Array.ForEach(found, rows => Merge(rows, known));

            void CrossPiece(int piece)
            {
                var finder = RentFinder();
                found[piece] = new BitMatrix(0, 2 * 64 * width);
                var from = start + (piece * perPiece);
                for (var atom = from; atom < Math.Min(end, from + perPiece); atom++)
                {
                    finder.Cross(breaking[atom], partners, found[piece]);
                }

                lock (idleFinders)
                {
                    idleFinders.Push(finder);
                }
            }
        }
    }

    private UnionFinder RentFinder()
    {
        lock (idleFinders)
        {
            return idleFinders.TryPop(out var finder) ? finder : new UnionFinder(positives, providers);
        }
    }

    private void Merge(BitMatrix rows, HashSet<int> known)
    {
        for (var i = 0; i < rows.Count; i++)
        {
            var added = atoms.Add(rows[i]);
            if (!known.Add(added))
            {
                known.TryGetValue(added, out var twin);
                atoms[twin].UnionWith(rows[i]);
                atoms.Resize(added);
            }
        }

        budget.CheckAtoms(atoms.Count);
    }

    private ulong[] Mask(ReadOnlySpan<int> term)
    {
        var mask = new ulong[width];
        foreach (var constant in term)
        {
            mask.AsSpan().Add(constant);
        }

        return mask;
    }

    /// <summary>Compares row numbers by the constants of their atoms.</summary>
    private sealed class RowComparer(BitMatrix rows, int width) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y) => rows[x][..width].SequenceEqual(rows[y][..width]);

        public int GetHashCode(int row) => SetList.Hash(MemoryMarshal.Cast<ulong, int>(rows[row][..width]));
    }
}
