using AmlDl.Cluster.Protocol;
using AmlDl.Core.Models;
using AmlDl.Core.Models.Crossing;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// Rounds whose units, blocks or parts, the learners take in runs. The runs depend on the count of units alone, so
/// that a checkpoint fits any number of nodes. Atoms enter the pool in the order of the units, as they do locally.
/// </summary>
internal abstract class SpreadRounds(Ledger ledger, Crew crew, int unitCount) : IRounds
{
    private const int MostPieces = 1024;

    private readonly int runLength = Math.Max(1, (unitCount + MostPieces - 1) / MostPieces);
    private int rounds;

    /// <summary>For each unit, the atoms of all rounds so far, if they steer the next.</summary>
    protected Sets[]? Known { get; set; }

    public int Resume(AtomPool pool)
    {
        if (ledger.Restore<ModelSnapshot>() is { } snapshot)
        {
            pool.AddAll(snapshot.Atoms.Unpack());
            (rounds, Known) = (snapshot.Rounds, snapshot.Known.Count > 0 ? [.. snapshot.Known] : null);
        }

        return rounds;
    }

    public virtual void Run(long seed, AtomPool pool, CancellationToken cancellation)
    {
        var step = ledger.Begin<Atoms>((unitCount + runLength - 1) / runLength);
        try
        {
            crew.Complete(
                step,
                piece => RequestOf(seed, piece * runLength, Math.Min(runLength, unitCount - (piece * runLength))),
                cancellation);
        }
        finally
        {
            foreach (var (piece, atoms) in step.Replies.Index())
            {
                Take(atoms ?? new Atoms(), piece * runLength, pool);
            }
        }

        rounds++;
        ledger.Offer(() => new ModelSnapshot { Rounds = rounds, Atoms = Sets.Of(pool.Atoms), Known = { Known ?? [] } });
    }

    protected abstract IMessage RequestOf(long seed, int first, int count);

    protected abstract void Take(Atoms atoms, int first, AtomPool pool);
}

internal sealed class SpreadGrowing(Ledger ledger, Crew crew, int blockCount) : SpreadRounds(ledger, crew, blockCount)
{
    protected override IMessage RequestOf(long seed, int first, int count) =>
        new Grow { Seed = seed, FirstBlock = first, BlockCount = count };

    protected override void Take(Atoms atoms, int first, AtomPool pool)
    {
        foreach (var group in atoms.Groups)
        {
            pool.AddAll(group.Unpack());
        }
    }
}

internal sealed class SpreadCrossing(Ledger ledger, Crew crew, Part[] parts) : SpreadRounds(ledger, crew, parts.Length)
{
    public override void Run(long seed, AtomPool pool, CancellationToken cancellation)
    {
        Known ??= Array.ConvertAll(parts, part => Sets.Of(part.Import(pool.Atoms)));
        base.Run(seed, pool, cancellation);
    }

    protected override IMessage RequestOf(long seed, int first, int count) =>
        new Cross { Seed = seed, FirstPart = first, Known = { Known![first..(first + count)] } };

    protected override void Take(Atoms atoms, int first, AtomPool pool)
    {
        foreach (var (offset, group) in atoms.Groups.Index())
        {
            var part = parts[first + offset];
            part.Export(group.Unpack(part.ConstantCount), pool);
            Known![first + offset] = Known[first + offset].Concat(group);
        }
    }
}
