using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;
using Google.Protobuf;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Holds one partition of the negative duples, finds the conflicts among them and proves those it is asked to. With one
/// partition of positives it runs the kernel on its own node's copy; with several it asks the theory shards.
/// </summary>
internal sealed class CheckShard(Workplace workplace, JobData data, int number) : IService
{
    // Enough to keep theory shards busy while answers travel, and few enough to bound the rows in memory.
    private const int BlocksAtOnce = 4;

    private readonly Held<Slice> held = new(async () => Slice.Unpack(
        Duples.Parser.ParseFrom(data.Read(PartNames.Check(number))),
        positive: false,
        (await data.Layout.GetAsync()).ConstantCount));

    public async Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation)
    {
        var negatives = await held.GetAsync();
        var isRouted = (await data.Layout.GetAsync()).Partitions > 1;
        var meter = new TrafficMeter();
        var findings = new Findings();
        switch (request)
        {
            case FindConflicts:
                var found = await (isRouted ? FindByRoundsAsync(negatives.Embedding, meter, cancellation)
                    : FindHereAsync(negatives.Embedding, meter, cancellation));
                findings.Conflicts.AddRange(found.Select(duple => negatives.Positions[duple]).Order());
                break;
            case Prove prove:
                int[] duples = [.. prove.Duples.Select(position => Array.IndexOf(negatives.Positions, position))];
                var positives = isRouted
                    ? await GatherAsync(negatives.Embedding, duples, meter, cancellation)
                    : (await data.Theory.GetAsync()).Positives;
                findings.Proofs = await workplace.Kernels.RunAsync(
                    () => ProveAll(negatives.Embedding, duples, positives, cancellation), cancellation);
                break;
            default:
                throw IService.Unexpected(request);
        }

        findings.Traffic = meter.Read();
        return findings;
    }

    private static Sets ProveAll(Embedding negatives, int[] duples, Slice positives, CancellationToken cancellation)
    {
        var prover = new Prover(positives.Embedding);
        List<int[]> proofs = [];
        foreach (var duple in duples)
        {
            var steps = prover.Prove(negatives.Left(duple), negatives.Right(duple), cancellation)
                ?? throw new InvalidDataException("a proof was asked for a duple that is no conflict");
            proofs.Add(Array.ConvertAll(steps, step => positives.Positions[step]));
        }

        return Sets.Of(proofs);
    }

    /// <summary>
    /// Deals the duples into lanes. Those with one right side are next to each other, and share a lane.
    /// </summary>
    private static List<List<int>> LanesOf(Embedding negatives)
    {
        List<List<int>> lanes = [];
        for (var duple = 0; duple < negatives.DupleCount; duple++)
        {
            if (duple == 0 || !negatives.Right(duple).SequenceEqual(negatives.Right(duple - 1)))
            {
                lanes.Add([]);
            }

            lanes[^1].Add(duple);
        }

        return lanes;
    }

    private async Task<IEnumerable<int>> FindHereAsync(
        Embedding negatives, TrafficMeter meter, CancellationToken cancellation)
    {
        var (positives, rules) = await data.Theory.GetAsync();
        meter.NoteHolders([new(workplace.Node, positives.Positions.Length)]);
        var blocks = await workplace.Kernels.RunAsync(
            () => new NegativeBlocks(negatives, rules, negatives.DuplesOfSign(positive: false)), cancellation);
        using var closers = new Scratch<BlockCloser>();
        var found = await Task.WhenAll(Enumerable.Range(0, blocks.Count).Select(block => workplace.Kernels.RunAsync(
            () => closers.Use(() => new BlockCloser(rules), closer => blocks.Violated(block, closer, null, cancellation)),
            cancellation)));
        return found.SelectMany(duples => duples);
    }

    private async Task<IEnumerable<int>> FindByRoundsAsync(
        Embedding negatives, TrafficMeter meter, CancellationToken cancellation)
    {
        List<int> found = [];
        var options = new ParallelOptions { MaxDegreeOfParallelism = BlocksAtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(LanesOf(negatives).Chunk(Row.Lanes), options, async (lanes, stop) =>
        {
            var block = await CloseAsync(negatives, lanes, meter, stop);
            var conflicts = lanes
                .SelectMany((duples, lane) => duples.Where(duple => block.Holds(negatives.Left(duple), lane)))
                .ToList();
            lock (found)
            {
                found.AddRange(conflicts);
            }
        });
        return found;
    }

    /// <summary>A proof depends only on the duples that fire, so these give the one that all positives would.</summary>
    private async Task<Slice> GatherAsync(
        Embedding negatives, int[] duples, TrafficMeter meter, CancellationToken cancellation)
    {
        var block = await CloseAsync(
            negatives, Array.ConvertAll(duples, duple => new List<int> { duple }), meter, cancellation);
        return Slice.Unpack(await block.GatherAsync(cancellation), positive: true, negatives.ConstantCount);
    }

    private async Task<RoutedBlock> CloseAsync(
        Embedding negatives, List<int>[] lanes, TrafficMeter meter, CancellationToken cancellation)
    {
        var block = new RoutedBlock(
            await data.Routes.GetAsync(),
            shard => workplace.Entities.CallerOf(new EntityId(EntityKind.Theory, data.Job, shard), meter));
        foreach (var (lane, duples) in lanes.Index())
        {
            duples.ForEach(duple => block.Seed(negatives.Left(duple), negatives.Right(duple), lane));
        }

        meter.CountClosure(await block.CloseAsync(cancellation));
        return block;
    }
}
