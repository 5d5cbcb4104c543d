using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Crossing;

/// <summary>Rounds of sparse crossing. The parts of an embedding are crossed side by side.</summary>
internal sealed class SparseRounds(Part[] parts, int threads, IProgress<WorkProgress>? progress) : IRounds
{
    private readonly Part[] constrained = Constrained(parts);
    private SetList[]? pools;

    /// <summary>The parts that need atoms.</summary>
    public static Part[] Constrained(Part[] parts) => Array.FindAll(parts, part => part.NegativeLefts.Count > 0);

    /// <summary>
    /// One round's atoms for the constrained part at <paramref name="index"/>, given its earlier ones.
    /// </summary>
    public static SetList Cross(
        Part part, int index, SetList known, long seed, Action<int> advance, CancellationToken cancellation)
    {
        var random = new SeededRandom(seed, index);
        var indicators = Indicators.Choose(part, known, random, cancellation);
        return new SparseCrossing(indicators, random).Run(part.Positives, advance, cancellation);
    }

    public void Run(long seed, AtomPool pool, CancellationToken cancellation)
    {
        var known = pools ??= Array.ConvertAll(constrained, part => part.Import(pool.Atoms));
        var crossed = new SetList?[constrained.Length];
        var total = constrained.Sum(part => (long)part.Positives.DupleCount);
        var done = 0L;
        try
        {
            Workers.For(constrained.Length, threads, CrossPart, cancellation);
        }
        finally
        {
            for (var i = 0; i < crossed.Length; i++)
            {
                constrained[i].Export(crossed[i] ?? new SetList(), pool);
            }
        }

        void CrossPart(int i)
        {
            var atoms = Cross(constrained[i], i, known[i], seed, Advance, cancellation);
            crossed[i] = atoms;
            for (var atom = 0; atom < atoms.Count; atom++)
            {
                known[i].Add(atoms[atom]);
            }
        }

        void Advance(int duples) =>
            progress?.Report(new WorkProgress("crossing", Interlocked.Add(ref done, duples), total));
    }
}
