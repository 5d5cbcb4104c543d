using AmlDl.Cluster.Protocol;
using AmlDl.Core.Models;
using AmlDl.Core.Models.Crossing;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// Rounds whose units, blocks or parts, the learners take in runs. The runs depend on the counts of units alone, so
/// that a checkpoint fits any number of nodes. Atoms enter the pool in the order of the units, as they do locally.
/// </summary>
/// <param name="ledger">Keeps the answers.</param>
/// <param name="crew">Gives them.</param>
/// <param name="stage">The name of the first round. Later ones are counted as rounds.</param>
/// <param name="units">The number of units in each lot.</param>
internal abstract class SpreadRounds(Ledger ledger, Crew crew, string stage, int[] units) : IRounds
{
    private const int MostPieces = 1024;

    private readonly UnitRun[] runs = Cut(units);
    private bool hasWorked;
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
        var step = ledger.Begin<Atoms>(runs.Length);
        try
        {
            Func<int, int>? lotOf = units.Length > 1 ? piece => runs[piece].Lot : null;
            crew.Complete(step, hasWorked ? null : stage, piece => RequestOf(seed, runs[piece]), lotOf, cancellation);
            hasWorked |= step.Missing.Length > 0;
        }
        finally
        {
            foreach (var (piece, atoms) in step.Replies.Index())
            {
                Take(atoms ?? new Atoms(), runs[piece].First, pool);
            }
        }

        rounds++;
        ledger.Offer(() => new ModelSnapshot { Rounds = rounds, Atoms = Sets.Of(pool.Atoms), Known = { Known ?? [] } });
    }

    protected abstract IMessage RequestOf(long seed, UnitRun run);

    protected abstract void Take(Atoms atoms, int first, AtomPool pool);

    private static UnitRun[] Cut(int[] units)
    {
        var length = Math.Max(1, (units.Sum() + MostPieces - 1) / MostPieces);
        return
        [
            .. units.SelectMany((count, lot) => Enumerable.Range(0, count).Chunk(length)
                .Select(run => new UnitRun(lot, run[0], run.Length))),
        ];
    }

    protected readonly record struct UnitRun(int Lot, int First, int Count);
}

/// <summary>Growing; if <paramref name="mended"/> names a part, for the duples that its atoms leave.</summary>
internal sealed class SpreadGrowing(Ledger ledger, Crew crew, int[] blocks, string mended)
    : SpreadRounds(ledger, crew, "growing", blocks)
{
    protected override IMessage RequestOf(long seed, UnitRun run) =>
        new Grow { Seed = seed, Lot = run.Lot, FirstBlock = run.First, BlockCount = run.Count, Atoms = mended };

    protected override void Take(Atoms atoms, int first, AtomPool pool)
    {
        foreach (var group in atoms.Groups)
        {
            pool.AddAll(group.Unpack());
        }
    }
}

internal sealed class SpreadCrossing(Ledger ledger, Crew crew, Part[] parts)
    : SpreadRounds(ledger, crew, "crossing", [parts.Length])
{
    public override void Run(long seed, AtomPool pool, CancellationToken cancellation)
    {
        Known ??= Array.ConvertAll(parts, part => Sets.Of(part.Import(pool.Atoms)));
        base.Run(seed, pool, cancellation);
    }

    protected override IMessage RequestOf(long seed, UnitRun run) =>
        new Cross { Seed = seed, FirstPart = run.First, Known = { Known![run.First..(run.First + run.Count)] } };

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
