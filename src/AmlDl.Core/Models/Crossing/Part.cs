using System.Runtime.InteropServices;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>
/// Some whole components of an embedding, with their constants numbered from zero in the same order. Crossing never
/// joins atoms of different components, so each part is crossed alone, on bit matrices only as wide as it is.
/// </summary>
internal sealed class Part
{
    // Small components are bundled up to this size, which is one word of a row.
    private const int BundleSize = 64;

    private readonly int[] originals;
    private readonly EmbeddingBuilder builder = new(Limits.None);

    private Part(int[] originals)
    {
        this.originals = originals;
        builder.TryAddVector("", originals.Length, out _);
        Positives = builder.Build();
    }

    public int ConstantCount => originals.Length;

    public Embedding Positives { get; private set; }

    /// <summary>The left sides of the negative duples that reach into this part, cut down to it.</summary>
    public SetList NegativeLefts { get; } = new();

    /// <summary>Their right sides, cut down likewise, so perhaps empty.</summary>
    public SetList NegativeRights { get; } = new();

    /// <summary>The closures of those right sides, which <see cref="Indicators"/> keeps for later rounds.</summary>
    public BitMatrix? Closures { get; set; }

    public static Part[] Split(Embedding embedding, RuleIndex rules)
    {
        var partOf = Bundle(Components.Of(rules).Labels(), out var partCount);
        var constants = Buckets.OfPositions(partOf, partCount);
        var parts = new Part[partCount];
        var numbers = new int[embedding.ConstantCount];
        for (var part = 0; part < partCount; part++)
        {
            parts[part] = new Part(constants[part].ToArray());
            for (var i = 0; i < constants[part].Length; i++)
            {
                numbers[constants[part][i]] = i;
            }
        }

        var lastDuple = new int[partCount];
        List<int> left = [];
        List<int> right = [];
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            foreach (var constant in embedding.Left(duple))
            {
                var part = partOf[constant];
                if (lastDuple[part] != duple + 1)
                {
                    lastDuple[part] = duple + 1;
                    parts[part].Add(
                        embedding.IsPositive(duple),
                        Within(part, embedding.Left(duple), left),
                        Within(part, embedding.Right(duple), right));
                }
            }
        }

        Array.ForEach(parts, part => part.Positives = part.builder.Build());
        return parts;

        ReadOnlySpan<int> Within(int part, ReadOnlySpan<int> term, List<int> room)
        {
            room.Clear();
            foreach (var constant in term)
            {
                if (partOf[constant] == part)
                {
                    room.Add(numbers[constant]);
                }
            }

            return CollectionsMarshal.AsSpan(room);
        }
    }

    /// <summary>Adds atoms over this part's numbers to a pool over the embedding's.</summary>
    public void Export(SetList atoms, AtomPool pool)
    {
        for (var i = 0; i < atoms.Count; i++)
        {
            var atom = atoms[i].ToArray();
            foreach (ref var constant in atom.AsSpan())
            {
                constant = originals[constant];
            }

            pool.Add(atom);
        }
    }

    /// <summary>The share of each of the embedding's atoms that falls in this part, where there is one.</summary>
    public SetList Import(SetList atoms)
    {
        var shares = new SetList();
        for (var i = 0; i < atoms.Count; i++)
        {
            int[] share = [.. atoms[i].ToArray().Select(c => Array.BinarySearch(originals, c)).Where(c => c >= 0)];
            if (share.Length > 0)
            {
                shares.Add(share);
            }
        }

        return shares;
    }

    private static int[] Bundle(int[] roots, out int partCount)
    {
        var sizes = new int[roots.Length];
        foreach (var root in roots)
        {
            sizes[root]++;
        }

        var partOf = new int[roots.Length];
        var filled = BundleSize;
        partCount = 0;
        for (var constant = 0; constant < roots.Length; constant++)
        {
            if (roots[constant] == constant && filled + sizes[constant] > BundleSize)
            {
                partCount++;
                filled = 0;
            }

            filled += sizes[constant];
            partOf[constant] = roots[constant] == constant ? partCount - 1 : partOf[roots[constant]];
        }

        return partOf;
    }

    private void Add(bool positive, ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        if (positive)
        {
            builder.Add(positive, left, right);
        }
        else
        {
            NegativeLefts.Add(left);
            NegativeRights.Add(right);
        }
    }
}
