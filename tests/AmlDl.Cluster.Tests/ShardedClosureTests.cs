using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Closing;
using AmlDl.Cluster.Partitions;
using AmlDl.Core.Closure;

namespace AmlDl.Cluster.Tests;

/// <summary>Flights between partitions in one process, without actors, against the local engine.</summary>
public sealed class ShardedClosureTests
{
    [Fact]
    public void Conflicts_and_proofs_are_the_local_ones_whatever_is_repeated_late_or_lost()
    {
        var (shortcuts, longProofs) = (0, 0);
        Seeded.ForAll(150, random =>
        {
            var constants = random.Next(2, 400);
            var stretch = random.GetItems([10, 60, constants], 1)[0];
            var embedding = Samples.Embedding(
                random, constants, random.Next(1, 3 * constants), random.GetItems([1, 40, 40, 700], 1)[0], stretch);
            var partitions = random.Next(2, 7);
            var job = random.Next(3) == 0
                ? Submission.Scattered(embedding, partitions, 0)
                : Submission.Of("check", embedding, partitions, 0, null);
            using var shards = new Shards(job, random, random.GetItems([0, 0.1], 1)[0]);

            var (result, hasShortcut) = shards.CheckAsync(rowsInRound: random.GetItems([20, 1 << 17], 1)[0]).Result;
            Same.AsLocalCheck(embedding, LevelCloser.Lanes, result);
            shortcuts += hasShortcut ? 1 : 0;
            longProofs += result.Conflicts.Count(conflict => conflict.Because?.Count > 3);
        });
        Assert.True(shortcuts > 20 && longProofs > 100, $"Only {shortcuts} shortcuts and {longProofs} long proofs.");
    }

    [Fact]
    public async Task A_chain_takes_rounds_for_the_partitions_that_it_crosses_and_not_for_its_links()
    {
        var chain = Samples.Chain(5000);
        using var shards = new Shards(Submission.Of("check", chain, 4, 0, null), new Random(1), faultRate: 0);
        Same.AsLocalCheck(chain, 1, (await shards.CheckAsync(rowsInRound: 100)).Result);
        Assert.InRange(shards.Meter.Read().LongestClosure, 4, 16);
    }

    private sealed class Shards : IDisposable
    {
        private readonly StoredDuples stored;
        private readonly Partition[] partitions;
        private readonly Loaded[] loaded;
        private readonly Routes routes;
        private readonly Berth[] berths;
        private readonly Sets[] shortcuts;
        private readonly List<(int Partition, Advance Step)> sent = [];
        private readonly Random random;
        private readonly double faultRate;
        private int blowsLeft = 4;

        public Shards(Submission job, Random random, double faultRate)
        {
            (this.random, this.faultRate, stored) = (random, faultRate, new StoredDuples(job));
            var count = stored.Layout.Sizes.Count;
            for (var run = 0; count > 0 && run < stored.RunCount; run++)
            {
                stored.Deal(run, default);
            }

            var whole = Slice.Compact([(stored.Select(true, null, _ => true), true)], stored.Layout.ConstantCount);
            partitions = count > 0
                ? [.. Enumerable.Range(0, count).Select(number => new Partition(stored.ReadDealt(number)))]
                : [new Partition(whole)];
            loaded = Array.ConvertAll(partitions, partition => partition.Describe(new Loaded()));
            routes = new Routes(Sets.Of(loaded.Select(shard => shard.Spans.ToArray())));
            shortcuts = new Sets[partitions.Length];
            berths = [.. Enumerable.Range(0, partitions.Length).Select(BerthOf)];
        }

        public TrafficMeter Meter { get; } = new();

        public async Task<(CheckResult Result, bool HasShortcut)> CheckAsync(int rowsInRound)
        {
            var theory = new Theory(routes, 0, AskAsync, Meter) { RowsInRound = rowsInRound };
            var best = loaded.MaxBy(shard => shard.HubScore);
            var search = new FindShortcut { Hub = best.Hub, Constants = loaded.Sum(shard => shard.Constants) };
            var hasShortcut = best.HubScore > 0 && await ShardedShortcut.MakeAsync(theory, search, default);

            var negatives = Slice.Of([(stored.Select(false, null, _ => true), false)], stored.Layout.ConstantCount);
            var found = await new ShardedCheck(theory, negatives.Embedding, hasShortcut).FindAsync(default);
            var prover = new ShardedProver(theory, negatives.Embedding, [.. found.Take(LevelCloser.Lanes)]);
            var outcome = new CheckOutcome
            {
                Conflicts = { found.Select(duple => negatives.Positions[duple]) },
                Proofs = { (await prover.ProveAsync(default)).Proofs },
            };
            return (outcome.ToResult(), hasShortcut);
        }

        public void Dispose() => Array.ForEach(berths, berth => berth.Dispose());

        private Berth BerthOf(int number) =>
            new(partitions[number], partitions[number].SharedUnder(routes), share => shortcuts[number] = share);

        private Task<Advanced> AskAsync(int partition, Advance step, CancellationToken cancellation)
        {
            sent.Add((partition, step));
            if (random.NextDouble() < faultRate && blowsLeft-- > 0)
            {
                berths[partition].Dispose();
                berths[partition] = BerthOf(partition);
            }

            if (random.NextDouble() < faultRate && sent[random.Next(sent.Count)] is var late
                && (late.Step.Step > 0 || blowsLeft-- > 0))
            {
                Deliver(late.Partition, late.Step);
            }

            if (random.NextDouble() < faultRate)
            {
                Deliver(partition, step);
            }

            return Task.FromResult(Deliver(partition, step));
        }

        private Advanced Deliver(int partition, Advance step)
        {
            var shortcut = step.Shortcut == default ? null : partitions[partition].UnpackShortcut(shortcuts[partition]);
            return berths[partition].Take(step, shortcut, default);
        }
    }
}
