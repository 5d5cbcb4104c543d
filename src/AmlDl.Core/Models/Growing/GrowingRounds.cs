using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Growing;

/// <summary>
/// Grows atoms for every block of negative duples. Blocks share nothing, so each thread takes its own.
/// </summary>
internal sealed class GrowingRounds(NegativeBlocks blocks, int threads, IProgress<WorkProgress>? progress) : IRounds
{
    public void Run(long seed, AtomPool pool, CancellationToken cancellation)
    {
        var grown = new SetList?[blocks.Count];
        var done = 0;
        try
        {
            Workers.For(blocks.Count, threads, () => new BlockGrower(blocks), GrowBlock, cancellation);
        }
        finally
        {
            foreach (var atoms in grown)
            {
                pool.AddAll(atoms ?? new SetList());
            }
        }

        void GrowBlock(BlockGrower grower, int block)
        {
            grower.Grow(block, [(seed, grown[block] = new SetList())], cancellation);
            progress?.Report(new WorkProgress("growing", Interlocked.Increment(ref done), blocks.Count));
        }
    }
}
