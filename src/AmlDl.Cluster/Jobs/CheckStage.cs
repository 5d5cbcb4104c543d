using System.Diagnostics;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>Has every check shard find its conflicts, and then the owners of the first ones prove them.</summary>
internal sealed class CheckStage(JobRun run)
{
    // With several partitions, the duples that fire for one request are gathered on one node, so requests stay small.
    private const int ProofsGatheredAtOnce = 16;

    // With one, each request indexes all positives anew, so requests are large.
    private const int ProofsAtOnce = 4096;

    private const int CallsForEachNode = 8;

    public async Task<CheckOutcome> RunAsync(CheckRequest request, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var layout = await run.LoadAsync(run.Data.Layout);
        var finding = run.Ledger.Begin<Findings>(layout.CheckShards);
        if (layout.Partitions > 1 && finding.Missing.Length > 0)
        {
            await LoadTheoryAsync(layout.Partitions, cancellation);
        }

        await AskAsync(finding, "checking", shard => (shard, new FindConflicts()), cancellation);
        (int Duple, int Shard)[] conflicts =
            [.. finding.Replies.SelectMany((found, shard) => found!.Conflicts.Select(duple => (duple, shard))).Order()];
        var checkTime = clock.Elapsed;

        var lotSize = layout.Partitions > 1 ? ProofsGatheredAtOnce : ProofsAtOnce;
        return new CheckOutcome
        {
            Conflicts = { conflicts.Select(conflict => conflict.Duple) },
            Proofs = await ProveAsync([.. conflicts.Take(request.Explain)], lotSize, cancellation),
            CheckSeconds = checkTime.TotalSeconds,
            ExplainSeconds = (clock.Elapsed - checkTime).TotalSeconds,
        };
    }

    private async Task LoadTheoryAsync(int partitions, CancellationToken cancellation)
    {
        run.Control.Report(new WorkProgress("loading", 0, 0));
        var loaded = await Task.WhenAll(Enumerable.Range(0, partitions)
            .Select(shard => run.CallAsync<Loaded>(EntityKind.Theory, shard, new Load(), cancellation)));
        run.Control.Meter.NoteHolders(
            loaded.AggregateBy(shard => shard.Node, 0L, (sum, shard) => sum + shard.Positives));
    }

    private async Task<Sets> ProveAsync((int Duple, int Shard)[] conflicts, int lotSize, CancellationToken cancellation)
    {
        (int Shard, int[] Duples)[] lots =
        [
            .. conflicts.GroupBy(conflict => conflict.Shard, conflict => conflict.Duple)
                .SelectMany(owned => owned.Chunk(lotSize), (owned, duples) => (owned.Key, duples)),
        ];
        var proving = run.Ledger.Begin<Findings>(lots.Length);
        await AskAsync(
            proving, "proving", lot => (lots[lot].Shard, new Prove { Duples = { lots[lot].Duples } }), cancellation);

        var proofOf = new Dictionary<int, int[]>();
        foreach (var (lot, reply) in lots.Zip(proving.Replies))
        {
            var proved = reply!.Proofs.Unpack();
            foreach (var (i, duple) in lot.Duples.Index())
            {
                proofOf[duple] = proved[i].ToArray();
            }
        }

        return Sets.Of(conflicts.Select(conflict => proofOf[conflict.Duple]));
    }

    private async Task AskAsync(
        Step<Findings> step,
        string stage,
        Func<int, (int Shard, IMessage Request)> callOf,
        CancellationToken cancellation)
    {
        if (step.Missing.Length == 0)
        {
            return;
        }

        var total = step.Replies.Count;
        run.Control.Report(new WorkProgress(stage, step.Done, total));
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = CallsForEachNode * run.Workplace.Entities.NodeCount,
            CancellationToken = cancellation,
        };
        await Parallel.ForEachAsync(step.Missing, options, async (piece, stop) =>
        {
            var (shard, request) = callOf(piece);
            var findings = await run.CallAsync<Findings>(EntityKind.Check, shard, request, stop);
            run.Control.Meter.Add(findings.Traffic);
            run.Control.Report(new WorkProgress(stage, step.Enter(piece, findings), total));
        });
    }
}
