using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Models;
using static AmlDl.Cluster.Protocol.Weigh.Types;

namespace AmlDl.Cluster.Jobs;

/// <summary>An embedding to grow atoms for, which the learners hold and the job does not.</summary>
/// <param name="run">The job.</param>
/// <param name="crew">Its learners.</param>
/// <param name="duples">The embedding in the store.</param>
/// <param name="blocks">The blocks of each lot.</param>
internal sealed class SpreadSubject(JobRun run, Crew crew, StoredDuples duples, int[] blocks) : IModelSubject
{
    public required ConstantTable Constants { get; init; }

    /// <summary>Once rounds have begun, all atoms. The builder's pool has only those that it began with.</summary>
    public PackedAtoms Grown { get; } = new();

    public int ConstantCount => duples.Layout.ConstantCount;

    public int NegativeCount => duples.NegativeCount;

    public SetList Respecting(SetList atoms) =>
        atoms.Without([.. Weigh(Store(Sets.Batches(atoms)), Question.Broken).SelectMany(lot => lot.Broken)]);

    /// <summary>It counts for <see cref="Grown"/>, which has the pool's atoms too.</summary>
    public int CountUnseparated(SetList atoms) => Grown.Count == 0
        ? NegativeCount
        : Weigh(Store(Grown.Batches), Question.Unseparated).Sum(lot => lot.Unseparated);

    public IRounds CreateRounds(SetList? mended)
    {
        if (mended is null)
        {
            return new SpreadGrowing(run.Ledger, crew, blocks, mended: "", Grown);
        }

        var part = Store(Sets.Batches(mended));
        int[] remaining = [.. Weigh(part, Question.Blocks).Select(lot => lot.Blocks)];
        return new SpreadGrowing(run.Ledger, crew, remaining, part, Grown);
    }

    private string Store(IEnumerable<Sets> atoms) => run.Store(PartNames.Work, new Atoms { Groups = { atoms } });

    // This also follows a round that was cut short, so it is no step of the ledger, and a stop does not end it.
    private IEnumerable<Weighed> Weigh(string atoms, Question question)
    {
        var step = new Step<Weighed>(new Weighed?[Math.Max(1, duples.Layout.Sizes.Count)], (_, _) => { });
        Weigh RequestOf(int lot) => new() { Lot = lot, Atoms = atoms, Question = question };
        crew.Complete(step, "loading", RequestOf, lot => lot, run.Control.Abort);
        return step.Replies.OfType<Weighed>();
    }
}
