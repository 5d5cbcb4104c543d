using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Models;
using AmlDl.Core.Models.Growing;
using static AmlDl.Cluster.Protocol.Weigh.Types;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Whole components of an embedding, or all of it. Nothing in a component depends on another, so the local kernels
/// give for a lot just what they would give for it within the whole. Any thread may use it.
/// </summary>
internal sealed class Lot : IDisposable
{
    private readonly Slice slice;
    private readonly Lazy<Shortcut?> shortcut;
    private readonly Scratch<BlockCloser> closers = new();
    private readonly Dictionary<string, (NegativeBlocks Blocks, Scratch<Grower> Growers)> growing = [];

    public Lot(Slice slice, IndexedEmbedding indexed)
    {
        this.slice = slice;
        Indexed = indexed;
        shortcut = new(() => Shortcut.Find(Indexed.Rules, CancellationToken.None));
    }

    public IndexedEmbedding Indexed { get; }

    /// <summary>The positions of the conflicts in one of its blocks.</summary>
    public int[] Violated(int block, CancellationToken cancellation) => closers.Use(
        () => new BlockCloser(Indexed.Rules),
        closer => Indexed.Blocks.Violated(block, closer, shortcut.Value, cancellation)
            .Select(duple => slice.Positions[duple]).ToArray());

    public Findings Prove(IEnumerable<int> positions, CancellationToken cancellation) =>
        slice.Pack(Consistency.Prove(Indexed, [.. positions.Select(slice.DupleAt)], threads: 1, null, cancellation));

    public Weighed Weigh(Weigh request, Func<string, SetList> readAtoms)
    {
        return request.Question switch
        {
            Question.Broken => new() { Broken = { Satisfaction.Breaking(Indexed.Rules, Own()) } },
            Question.Unseparated => new() { Unseparated = Satisfaction.Unseparated(slice.Embedding, Own()).Length },
            _ => new Weighed { Blocks = GrowingFor(request.Atoms, readAtoms).Blocks.Count },
        };

        SetList Own() => slice.Constants.Import(readAtoms(request.Atoms));
    }

    public Atoms Grow(Grow request, Func<string, SetList> readAtoms, CancellationToken cancellation)
    {
        var (blocks, growers) = GrowingFor(request.Atoms, readAtoms);
        return growers.Use(() => new Grower(blocks), grower => new Atoms
        {
            Groups = { grower.Grow(request, cancellation).Select(atoms => Sets.Of(slice.Constants.Export(atoms))) },
        });
    }

    public void Dispose()
    {
        closers.Dispose();
        lock (growing)
        {
            growing.Values.ToList().ForEach(entry => entry.Growers.Dispose());
        }
    }

    private (NegativeBlocks Blocks, Scratch<Grower> Growers) GrowingFor(
        string atoms, Func<string, SetList> readAtoms)
    {
        lock (growing)
        {
            if (!growing.TryGetValue(atoms, out var entry))
            {
                var blocks = atoms is ""
                    ? Indexed.Blocks
                    : Indexed.BlocksOf(
                        Satisfaction.Unseparated(slice.Embedding, slice.Constants.Import(readAtoms(atoms))));
                growing[atoms] = entry = (blocks, new Scratch<Grower>());
            }

            return entry;
        }
    }

    /// <summary>Uses its lists of atoms again, since they would be most of a node's garbage.</summary>
    private sealed class Grower(NegativeBlocks blocks) : IDisposable
    {
        private readonly BlockGrower kernel = new(blocks);
        private readonly List<SetList> lists = [];

        /// <summary>The atoms of each round, which hold until the next piece.</summary>
        public IEnumerable<SetList> Grow(Grow request, CancellationToken cancellation)
        {
            lists.AddRange(request.Seeds.Skip(lists.Count).Select(_ => new SetList()));
            lists.ForEach(list => list.Clear());
            (long Seed, SetList Atoms)[] rounds = [.. request.Seeds.Zip(lists)];
            for (var i = 0; i < request.BlockCount; i++)
            {
                kernel.Grow(request.FirstBlock + i, rounds, cancellation);
            }

            return rounds.Select(round => round.Atoms);
        }

        public void Dispose() => kernel.Dispose();
    }
}
