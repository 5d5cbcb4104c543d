using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>Rounds of sparse crossing. The parts of an embedding are crossed side by side.</summary>
internal sealed class SparseRounds(Part[] parts, int threads, IProgress<WorkProgress>? progress) : IRounds
{
    private readonly Part[] constrained = Array.FindAll(parts, part => part.NegativeLefts.Count > 0);
    private SetList[]? pools;

    public void Run(long seed, AtomPool pool, CancellationToken cancellation)
    {
        var known = pools ??= Array.ConvertAll(constrained, part => part.Import(pool.Atoms));
        var crossed = new SetList?[constrained.Length];
        var total = constrained.Sum(part => (long)part.Positives.DupleCount);
        var done = 0L;
        try
        {
            Workers.For(constrained.Length, threads, Cross, cancellation);
        }
        finally
        {
            for (var i = 0; i < crossed.Length; i++)
            {
                constrained[i].Export(crossed[i] ?? new SetList(), pool);
            }
        }

        void Cross(int i)
        {
            var random = new SeededRandom(seed, i);
            var indicators = Indicators.Choose(constrained[i], known[i], random, cancellation);
            var atoms = new SparseCrossing(indicators, random).Run(constrained[i].Positives, Advance, cancellation);
            crossed[i] = atoms;
            for (var atom = 0; atom < atoms.Count; atom++)
            {
                known[i].Add(atoms[atom]);
            }
        }

        void Advance(int duples) => progress?.Report(new WorkProgress("crossing", Interlocked.Add(ref done, duples), total));
    }
}
