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
    private readonly Dictionary<string, (NegativeBlocks Blocks, Scratch<BlockGrower> Growers)> growing = [];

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
        return growers.Use(() => new BlockGrower(blocks), grower =>
        {
            (long Seed, SetList Atoms)[] rounds = [.. request.Seeds.Select(seed => (seed, new SetList()))];
            for (var i = 0; i < request.BlockCount; i++)
            {
                grower.Grow(request.FirstBlock + i, rounds, cancellation);
            }

            return new Atoms { Groups = { rounds.Select(round => Sets.Of(slice.Constants.Export(round.Atoms))) } };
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

    private (NegativeBlocks Blocks, Scratch<BlockGrower> Growers) GrowingFor(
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
                growing[atoms] = entry = (blocks, new Scratch<BlockGrower>());
            }

            return entry;
        }
    }
}
