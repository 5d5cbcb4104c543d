using System.Diagnostics;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using AmlDl.Core.Closure;
using static AmlDl.Cluster.Protocol.Layout.Types;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// Has the duples dealt, the conflicts found and the first ones proved: by learners that hold whole components, or by
/// check shards and theory shards. It blocks its thread.
/// </summary>
internal sealed class CheckStage(JobRun run, StoredDuples duples)
{
    // Four blocks are worth a call.
    private const int NegativesInShare = 2048;
    private const int MostShares = 1024;

    private readonly Layout layout = duples.Layout;

    /// <summary>After the check, the blocks of each lot. A job with theory shards has no lots.</summary>
    public int[] Blocks { get; private set; } = [];

    public CheckOutcome Run(CheckRequest request, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var learners = new Crew(run, Load.Types.Work.Lots);
        using var checkShards = new Crew(run, Load.Types.Work.Closing);
        var dealing = run.Ledger.Begin<Done>(layout.Plan == Plan.Whole ? 0 : duples.RunCount);
        learners.Complete(dealing, "dealing", piece => new Deal { Run = piece }, lotOf: null, cancellation);

        var isSharded = layout.Plan == Plan.Sharded;
        var found = isSharded ? FindAcrossShards(checkShards, cancellation) : FindInLots(learners, cancellation);
        (int Duple, int Source)[] conflicts =
            [.. found.SelectMany(piece => piece.Conflicts.Select(duple => (duple, piece.Source))).Order()];
        var outcome = new CheckOutcome
        {
            Conflicts = { conflicts.Select(conflict => conflict.Duple) },
            CheckSeconds = clock.Elapsed.TotalSeconds,
        };
        Prove(isSharded ? checkShards : learners, [.. conflicts.Take(request.Explain)], outcome, cancellation);
        outcome.ExplainSeconds = clock.Elapsed.TotalSeconds - outcome.CheckSeconds;
        return outcome;
    }

    private IEnumerable<(int Source, IList<int> Conflicts)> FindInLots(Crew crew, CancellationToken cancellation)
    {
        // Several lots are each on one node. A single one is on all, and they share its blocks.
        var (lots, shares) = layout.Plan == Plan.Lots
            ? (layout.Sizes.Count, 1)
            : (1, (int)Math.Min((duples.NegativeCount + (NegativesInShare - 1L)) / NegativesInShare, MostShares));
        var step = run.Ledger.Begin<Findings>(lots * shares);
        crew.Complete(
            step,
            "checking",
            piece => new FindConflicts { Source = piece / shares, Share = piece % shares, Shares = shares },
            layout.Plan == Plan.Lots ? piece => piece : null,
            cancellation);

        (int Lot, Findings Found)[] answers = [.. step.Replies.Select((found, piece) => (piece / shares, found!))];
        Blocks = [.. answers.DistinctBy(answer => answer.Lot).Select(answer => answer.Found.Blocks)];
        run.Control.Meter.NoteHolders(answers.DistinctBy(answer => (answer.Lot, answer.Found.Node))
            .AggregateBy(answer => answer.Found.Node, 0L, (sum, answer) => sum + answer.Found.Positives));
        return answers.Select(answer => (answer.Lot, (IList<int>)answer.Found.Conflicts));
    }

    private IEnumerable<(int Source, IList<int> Conflicts)> FindAcrossShards(Crew crew, CancellationToken cancellation)
    {
        var shards = LoadTheoryAsync(cancellation).GetAwaiter().GetResult();
        run.Parts.WriteMessage(PartNames.Routes, Sets.Of(shards.Select(shard => shard.Spans.ToArray())));
        var best = shards.MaxBy(shard => shard.HubScore)!;
        var find = new FindShortcut { Hub = best.Hub, Constants = shards.Sum(shard => (long)shard.Constants) };
        var search = run.Ledger.Begin<Findings>(best.HubScore > 0 ? 1 : 0);
        crew.Complete(search, "checking", _ => find, lotOf: null, cancellation);

        var hasShortcut = search.Replies.Any(found => found!.HasShortcut);
        var step = run.Ledger.Begin<Findings>(layout.NegativeParts);
        FindConflicts RequestOf(int part) => new() { Source = part, HasShortcut = hasShortcut };
        crew.Complete(step, "checking", RequestOf, lotOf: null, cancellation);
        return step.Replies.Select((found, part) => (part, (IList<int>)found!.Conflicts));
    }

    /// <summary>Has every theory shard load its partition, and say where each constant is to be found.</summary>
    private async Task<Loaded[]> LoadTheoryAsync(CancellationToken cancellation)
    {
        var step = run.Ledger.Begin<Loaded>(layout.Sizes.Count);
        run.Control.Report(new WorkProgress("loading", step.Done, step.Replies.Count));
        await Task.WhenAll(step.Missing.Select(async shard =>
        {
            var loaded = await run.CallAsync<Loaded>(EntityKind.Theory, shard, new Load(), cancellation);
            run.Control.Report(new WorkProgress("loading", step.Enter(shard, loaded), step.Replies.Count));
        }));

        Loaded[] shards = [.. step.Replies.OfType<Loaded>()];
        run.Control.Meter.NoteHolders(
            shards.AggregateBy(shard => shard.Node, 0L, (sum, shard) => sum + shard.Positives));
        return shards;
    }

    private void Prove(
        Crew crew, (int Duple, int Source)[] conflicts, CheckOutcome outcome, CancellationToken cancellation)
    {
        var isPinned = layout.Plan == Plan.Lots;
        Prove[] requests =
        [
            .. conflicts.GroupBy(conflict => isPinned ? conflict.Source : 0)
                .SelectMany(together => together.Chunk(LevelCloser.Lanes))
                .Select(batch => new Prove
                {
                    Duples = { batch.Select(conflict => conflict.Duple) },
                    Sources = { batch.Select(conflict => conflict.Source).Distinct() },
                }),
        ];
        var step = run.Ledger.Begin<Findings>(requests.Length);
        crew.Complete(
            step, "proving", i => requests[i], isPinned ? i => requests[i].Sources[0] : null, cancellation);

        var proofOf = new Dictionary<int, int[]>();
        foreach (var (request, reply) in requests.Zip(step.Replies))
        {
            var proofs = reply!.Proofs.Unpack();
            outcome.Steps.Add(reply.Steps);
            foreach (var (i, duple) in request.Duples.Index())
            {
                proofOf[duple] = proofs[i].ToArray();
            }
        }

        outcome.Proofs.AddRange(conflicts.Select(conflict => Sets.Of([proofOf[conflict.Duple]])));
    }
}
