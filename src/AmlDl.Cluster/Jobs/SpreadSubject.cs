using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Models;

namespace AmlDl.Cluster.Jobs;

/// <summary>An embedding to grow atoms for, which the learners hold and the job does not.</summary>
/// <param name="run">The job.</param>
/// <param name="crew">Its learners.</param>
/// <param name="duples">The embedding in the store.</param>
/// <param name="blocks">The blocks of each lot.</param>
internal sealed class SpreadSubject(JobRun run, Crew crew, StoredDuples duples, int[] blocks) : IModelSubject
{
    public required ConstantTable Constants { get; init; }

    public int ConstantCount => duples.Layout.ConstantCount;

    public int NegativeCount => duples.NegativeCount;

    public SetList Respecting(SetList atoms) => atoms.Without([.. Weigh(Store(atoms)).SelectMany(lot => lot.Broken)]);

    public int CountUnseparated(SetList atoms) =>
        atoms.Count == 0 ? NegativeCount : Weigh(Store(atoms)).Sum(lot => lot.Unseparated);

    public IRounds CreateRounds(SetList? mended)
    {
        if (mended is null)
        {
            return new SpreadGrowing(run.Ledger, crew, blocks, mended: "");
        }

        var part = Store(mended);
        return new SpreadGrowing(run.Ledger, crew, [.. Weigh(part).Select(lot => lot.Blocks)], part);
    }

    private string Store(SetList atoms) => run.Store(PartNames.Work, new Atoms { Groups = { Sets.Batches(atoms) } });

    // This also follows a round that was cut short, so it is no step of the ledger, and a stop does not end it.
    private IEnumerable<Weighed> Weigh(string atoms)
    {
        var step = new Step<Weighed>(new Weighed?[Math.Max(1, duples.Layout.Sizes.Count)], (_, _) => { });
        crew.Complete(step, "loading", lot => new Weigh { Lot = lot, Atoms = atoms }, lot => lot, run.Control.Abort);
        return step.Replies.OfType<Weighed>();
    }
}
