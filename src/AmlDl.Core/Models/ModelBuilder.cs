using System.Diagnostics;
using AmlDl.Core.Closure;
using AmlDl.Core.Models.Crossing;
using AmlDl.Core.Models.Growing;
using AmlDl.Core.Text;

namespace AmlDl.Core.Models;

/// <summary>What the methods share: the model to start from, the count of rounds, the clock and interruption.</summary>
internal static class ModelBuilder
{
    public const int MostRoundsAtOnce = 8;

    /// <summary>Builds a model. Cancellation gives the atoms so far, and no exception.</summary>
    /// <exception cref="InputException">The embedding is inconsistent.</exception>
    public static ModelResult Build(
        Embedding embedding, ModelOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Build(new IndexedEmbedding(embedding), options, isChecked: false, progress, cancellation);

    /// <summary>Builds a model in this process. Crossing checks the embedding first, unless that is done.</summary>
    public static ModelResult Build(
        IndexedEmbedding indexed,
        ModelOptions options,
        bool isChecked,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        return Build(new HeldSubject(indexed, LocalRounds), options, progress, cancellation);

        IRounds LocalRounds(int[] negatives)
        {
            if (options.Method == ModelMethod.Grow)
            {
                return new GrowingRounds(indexed.BlocksOf(negatives), options.Threads, progress);
            }

            var violated = isChecked ? [] : Consistency.Violated(indexed.Blocks, options.Threads, null, cancellation);
            if (violated.Count > 0)
            {
                throw Inconsistent(indexed.Embedding, violated[0]);
            }

            var parts = Part.Split(indexed.Embedding, indexed.Rules);
            return options.Method == ModelMethod.Sparse
                ? new SparseRounds(parts, options.Threads, progress)
                : new FreestModel(parts, options, progress);
        }
    }

    /// <summary>Builds a model with rounds that may run elsewhere.</summary>
    public static ModelResult Build(
        IModelSubject subject, ModelOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Rounds ?? 1, 1, nameof(options));
        var clock = Stopwatch.StartNew();
        using var deadline = Deadline.After(options.Time, cancellation);
        var pool = Inherit(subject, options.From, out var dropped);

        // Continuing with the seed of the first run would only find its atoms again.
        var seeds = new SeededRandom(options.Seed, pool.Atoms.Count);
        var (wanted, stopped) = Plan(subject, options);
        var onlyMends = options is { From: not null, Method: ModelMethod.Grow } && stopped == StopReason.Complete;
        var done = 0;
        try
        {
            var rounds = subject.CreateRounds(onlyMends ? pool.Atoms : null);
            for (var earlier = rounds.Resume(pool); done < earlier; done++)
            {
                seeds.NextBits();
            }

            for (List<long> next = []; done < wanted;)
            {
                deadline.Token.ThrowIfCancellationRequested();
                while (next.Count < Math.Min(MostRoundsAtOnce, wanted - done))
                {
                    next.Add((long)seeds.NextBits());
                }

                var count = rounds.RunSome(next, pool, deadline.Token);
                next.RemoveRange(0, count);
                done += count;
                var atoms = Phrase.Count(rounds.CountAtoms(pool), "atom");
                progress?.Report(new WorkProgress("rounds", done, options.Rounds ?? 0, atoms));
            }
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            stopped = cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.Time;
        }

        return new ModelResult(new Model(subject.Constants, subject.ConstantCount, pool.Atoms), stopped)
        {
            UnsatisfiedCount = done > 0 ? 0 : subject.CountUnseparated(pool.Atoms),
            DroppedCount = dropped,
            Rounds = done,
            Elapsed = clock.Elapsed,
        };
    }

    public static InputException Inconsistent(Embedding embedding, int duple) => new(
        $"there is no model, because the positive duples contradict {embedding.Describe(duple, most: 8)}",
        embedding.OriginOf(duple)?.Location);

    private static (int Rounds, StopReason Reason) Plan(IModelSubject subject, ModelOptions options) => options switch
    {
        { Method: ModelMethod.Full } => (1, StopReason.Complete),
        { Rounds: { } rounds } => (rounds, StopReason.Rounds),
        { Time: not null } when subject.NegativeCount > 0 => (int.MaxValue, StopReason.Rounds),
        _ => (1, StopReason.Complete),
    };

    private static AtomPool Inherit(IModelSubject subject, Model? from, out int dropped)
    {
        var pool = new AtomPool();
        dropped = 0;
        if (from is null)
        {
            return pool;
        }

        if (from.Sections.Count > 0)
        {
            throw new InputException("found a classifier to continue from, wanted a model of an embedding");
        }

        var renamed = new AtomPool();
        renamed.AddRenamed(
            from, name => subject.Constants.TryFind(name, out var id) && id < subject.ConstantCount ? id : -1);
        var kept = subject.Respecting(renamed.Atoms);
        dropped = renamed.Atoms.Count - kept.Count;
        pool.AddAll(kept);
        return pool;
    }
}
