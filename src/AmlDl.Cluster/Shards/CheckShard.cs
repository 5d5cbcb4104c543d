using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Closing;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Reads the negative duples that it is told to, and has the theory shards close their right sides. It does one request
/// at a time, because each theory shard keeps the rows of only one block for it.
/// </summary>
internal sealed class CheckShard(Workplace workplace, JobData data, int number) : IService
{
    private readonly Turns turns = new();

    public async Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation) => request is Load
        ? workplace.Announce(threads: 1)
        : await turns.TakeAsync(() => DriveAsync(request, cancellation), cancellation);

    private async Task<Findings> DriveAsync(IMessage request, CancellationToken cancellation)
    {
        var meter = new TrafficMeter();
        var theory = new Theory(await data.Routes.GetAsync(), number, AskAsync, meter);
        var findings = request switch
        {
            FindShortcut find => new() { HasShortcut = await ShardedShortcut.MakeAsync(theory, find, cancellation) },
            FindConflicts find => await FindAsync(theory, find, cancellation),
            Prove prove => await ProveAsync(theory, prove, cancellation),
            _ => throw IService.Unexpected(request),
        };
        findings.Traffic = meter.Read();
        return findings;

        Task<Advanced> AskAsync(int partition, Advance step, CancellationToken stop) => workplace.Entities
            .CallerOf(new EntityId(EntityKind.Theory, data.Job, partition), meter)
            .CallAsync<Advanced>(step, stop);
    }

    private async Task<Findings> FindAsync(Theory theory, FindConflicts request, CancellationToken cancellation)
    {
        var negatives = await ReadAsync([request.Source], _ => true);
        var found = await new ShardedCheck(theory, negatives.Embedding, request.HasShortcut).FindAsync(cancellation);
        return new Findings { Conflicts = { found.Select(duple => negatives.Positions[duple]) } };
    }

    private async Task<Findings> ProveAsync(Theory theory, Prove request, CancellationToken cancellation)
    {
        var negatives = await ReadAsync(request.Sources, request.Duples.ToHashSet().Contains);
        var prover = new ShardedProver(theory, negatives.Embedding, [.. request.Duples.Select(negatives.DupleAt)]);
        return await prover.ProveAsync(cancellation);
    }

    private async Task<Slice> ReadAsync(IEnumerable<int> parts, Func<int, bool> isWanted)
    {
        var stored = await data.Duples.GetAsync();
        var wanted = stored.Select(positive: false, parts, isWanted);
        return Slice.Of([(wanted, false)], stored.Layout.ConstantCount);
    }
}
