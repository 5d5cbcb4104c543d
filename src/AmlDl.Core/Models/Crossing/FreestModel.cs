using AmlDl.Core.Closure;
using AmlDl.Core.Text;

namespace AmlDl.Core.Models.Crossing;

/// <summary>The freest model of an embedding, which is the union of the freest models of its parts.</summary>
internal sealed class FreestModel(Part[] parts, ModelOptions options, IProgress<WorkProgress>? progress) : IRounds
{
    public void Run(long seed, AtomPool pool, CancellationToken cancellation)
    {
        // Inherited atoms are unions of the freest model's, so they are of use only if this run is cut short.
        var freest = new AtomPool();
        var budget = new CrossingBudget(options.Limits);
        var total = parts.Sum(part => (long)part.Positives.DupleCount);
        var done = 0L;
        foreach (var part in parts)
        {
            budget.SettledAtoms = freest.Atoms.Count;
            var crossing = new FullCrossing(part.Positives, budget, options.Threads);
            try
            {
                while (crossing.Step(cancellation))
                {
                    var atoms = Phrase.Count(freest.Atoms.Count + crossing.AtomCount, "atom");
                    progress?.Report(new WorkProgress("crossing", done + crossing.DoneCount, total, atoms));
                }
            }
            catch (OperationCanceledException)
            {
                pool.AddAll(freest.Atoms);
                part.Export(Satisfaction.Respecting(new RuleIndex(part.Positives), crossing.Atoms()), pool);
                throw;
            }

            done += crossing.DoneCount;
            part.Export(crossing.Atoms(), freest);
        }

        pool.ReplaceWith(freest);
    }
}

/// <summary>Stops full crossing before it passes the limits on atoms and on work.</summary>
internal sealed class CrossingBudget(Limits limits)
{
    private const string Advice = "or use --method grow, which builds only the atoms that the negative duples need";
    private long unions;

    /// <summary>Atoms of the parts that are finished.</summary>
    public int SettledAtoms { get; set; }

    public void CheckAtoms(int count)
    {
        if ((long)SettledAtoms + count > limits.MaxAtoms)
        {
            throw LimitException.Passed("atoms in the freest model", limits.MaxAtoms, $"--max-atoms, {Advice}");
        }
    }

    public void SpendUnions(long count)
    {
        unions += count;
        if (unions > limits.MaxSteps)
        {
            throw LimitException.Passed("unions tried in full crossing", limits.MaxSteps, $"--max-steps, {Advice}");
        }
    }
}
