using System.Diagnostics;
using AmlDl.Core.Bits;

namespace AmlDl.Core.Closure;

/// <summary>An embedding is consistent exactly when its positive duples entail none of its negative ones.</summary>
internal static class Consistency
{
    public static CheckResult Check(
        Embedding embedding, CheckOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Check(new IndexedEmbedding(embedding), options, progress, cancellation);

    public static CheckResult Check(
        IndexedEmbedding indexed,
        CheckOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var violated = indexed.Embedding.NegativeCount == 0
            ? []
            : Violated(indexed.Blocks, options.Threads, progress, cancellation);
        var checkTime = clock.Elapsed;

        int[] explained = [.. violated.Take(options.Explain)];
        var proofs = explained.Length == 0 ? [] : Prove(indexed, explained, options.Threads, progress, cancellation);
        var conflicts = new Conflict[violated.Count];
        for (var i = 0; i < conflicts.Length; i++)
        {
            conflicts[i] = new Conflict(violated[i], i < proofs.Length ? proofs[i] : null);
        }

        return new CheckResult(conflicts, checkTime, clock.Elapsed - checkTime);
    }

    /// <summary>The negative duples that the positives contradict, in rising order.</summary>
    public static List<int> Violated(
        NegativeBlocks blocks,
        int threads,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation,
        VectorWidth? width = null)
    {
        var violated = new List<int>();
        var done = 0;
        var shortcut = Shortcut.Find(blocks.Rules, cancellation);
        Workers.For(blocks.Count, threads, () => new BlockCloser(blocks.Rules, width), CheckBlock, cancellation);
        violated.Sort();
        return violated;

        void CheckBlock(BlockCloser closer, int block)
        {
            var found = blocks.Violated(block, closer, shortcut, cancellation);
            lock (violated)
            {
                violated.AddRange(found);
                progress?.Report(new WorkProgress("checking", ++done, blocks.Count));
            }
        }
    }

    /// <summary>The proof against each of some violated negative duples.</summary>
    public static int[][] Prove(
        IndexedEmbedding indexed,
        int[] negatives,
        int threads,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var proofs = new int[negatives.Length][];
        var done = 0;
        var batches = (negatives.Length + LevelCloser.Lanes - 1) / LevelCloser.Lanes;
        progress?.Report(new WorkProgress("proving", 0, negatives.Length));
        Workers.For(batches, threads, () => new LevelProver(indexed), ProveBatch, cancellation);
        return proofs;

        void ProveBatch(LevelProver prover, int batch)
        {
            var first = batch * LevelCloser.Lanes;
            var count = Math.Min(LevelCloser.Lanes, negatives.Length - first);
            prover.Prove(negatives.AsSpan(first, count), cancellation).CopyTo(proofs, first);
            progress?.Report(new WorkProgress("proving", Interlocked.Add(ref done, count), negatives.Length));
        }
    }
}
