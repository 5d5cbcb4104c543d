using AmlDl.Cluster.Protocol;
using AmlDl.Core.Models;
using AmlDl.Core.Models.Crossing;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// Rounds whose units, blocks or parts, the learners take in runs. The runs depend on the counts of units alone, so
/// that a checkpoint fits any number of nodes. Atoms are merged in the order of the units, as they do locally.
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

    protected int Rounds { get; private set; }

    /// <summary>For each unit, the atoms of all rounds so far, if they steer the next.</summary>
    protected Sets[]? Known { get; set; }

    public int Resume(AtomPool pool)
    {
        var snapshot = ledger.Restore<ModelSnapshot>() ?? new ModelSnapshot();
        Begin(pool, snapshot.Atoms);
        (Rounds, Known) = (snapshot.Rounds, snapshot.Known.Count > 0 ? [.. snapshot.Known] : null);
        return Rounds;
    }

    public abstract int CountAtoms(AtomPool pool);

    public void Run(long seed, AtomPool pool, CancellationToken cancellation) => RunSome([seed], pool, cancellation);

    public abstract int RunSome(IReadOnlyList<long> seeds, AtomPool pool, CancellationToken cancellation);

    /// <summary>Does some rounds as one step. If it is cancelled, it takes the answers that it has.</summary>
    protected int RunStep(long[] seeds, AtomPool pool, CancellationToken cancellation)
    {
        var step = ledger.Begin<Atoms>(runs.Length);
        try
        {
            Func<int, int>? lotOf = units.Length > 1 ? piece => runs[piece].Lot : null;
            crew.Complete(step, hasWorked ? null : stage, piece => RequestOf(seeds, runs[piece]), lotOf, cancellation);
            hasWorked |= step.Missing.Length > 0;
        }
        finally
        {
            for (var round = 0; round < seeds.Length; round++)
            {
                foreach (var piece in Enumerable.Range(0, runs.Length).Where(piece => step.Replies[piece] is not null))
                {
                    Take(step.Replies[piece]!, runs[piece], round, pool);
                }
            }
        }

        Rounds += seeds.Length;
        ledger.Offer(
            () => new ModelSnapshot { Rounds = Rounds, Atoms = { AtomsSoFar(pool) }, Known = { Known ?? [] } });
        return seeds.Length;
    }

    /// <summary>Starts from the atoms of the model to continue from, and those of a snapshot.</summary>
    protected abstract void Begin(AtomPool pool, IEnumerable<Sets> restored);

    protected abstract IEnumerable<Sets> AtomsSoFar(AtomPool pool);

    protected abstract IMessage RequestOf(long[] seeds, UnitRun run);

    /// <summary>Takes from an answer the atoms of one of the step's rounds.</summary>
    protected abstract void Take(Atoms atoms, UnitRun run, int round, AtomPool pool);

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

/// <summary>
/// Growing; if <paramref name="mended"/> names a part, for the duples that its atoms leave. All atoms go to
/// <paramref name="grown"/>, and none to the pool.
/// </summary>
internal sealed class SpreadGrowing(Ledger ledger, Crew crew, int[] blocks, string mended, PackedAtoms grown)
    : SpreadRounds(ledger, crew, "growing", blocks)
{
    // Rounds of growing do not depend on each other. Several in a step share their calls and their closures, and nodes
    // wait for each other less often. The first go singly, so that a job that is stopped early has whole ones.
    public override int RunSome(IReadOnlyList<long> seeds, AtomPool pool, CancellationToken cancellation) =>
        RunStep([.. seeds.Take(Math.Max(1, Rounds))], pool, cancellation);

    public override int CountAtoms(AtomPool pool) => grown.Count;

    protected override void Begin(AtomPool pool, IEnumerable<Sets> restored)
    {
        foreach (var batch in Sets.Batches(pool.Atoms).Concat(restored))
        {
            grown.Add(batch);
        }
    }

    protected override IEnumerable<Sets> AtomsSoFar(AtomPool pool) => grown.Batches;

    protected override IMessage RequestOf(long[] seeds, UnitRun run) =>
        new Grow { Seeds = { seeds }, Lot = run.Lot, FirstBlock = run.First, BlockCount = run.Count, Atoms = mended };

    protected override void Take(Atoms atoms, UnitRun run, int round, AtomPool pool) => grown.Add(atoms.Groups[round]);
}

internal sealed class SpreadCrossing(Ledger ledger, Crew crew, Part[] parts)
    : SpreadRounds(ledger, crew, "crossing", [parts.Length])
{
    public override int RunSome(IReadOnlyList<long> seeds, AtomPool pool, CancellationToken cancellation)
    {
        Known ??= Array.ConvertAll(parts, part => Sets.Of(part.Import(pool.Atoms)));
        return RunStep([seeds[0]], pool, cancellation);
    }

    public override int CountAtoms(AtomPool pool) => pool.Atoms.Count;

    protected override void Begin(AtomPool pool, IEnumerable<Sets> restored)
    {
        foreach (var batch in restored)
        {
            batch.ForEach(pool.Add);
        }
    }

    protected override IEnumerable<Sets> AtomsSoFar(AtomPool pool) => Sets.Batches(pool.Atoms);

    protected override IMessage RequestOf(long[] seeds, UnitRun run) =>
        new Cross { Seed = seeds[0], FirstPart = run.First, Known = { Known![run.First..(run.First + run.Count)] } };

    protected override void Take(Atoms atoms, UnitRun run, int round, AtomPool pool)
    {
        foreach (var (offset, group) in atoms.Groups.Index())
        {
            var part = parts[run.First + offset];
            part.Export(group.Unpack(part.ConstantCount), pool);
            Known![run.First + offset] = Known[run.First + offset].Concat(group);
        }
    }
}
