using System.Runtime.InteropServices;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using Google.Protobuf;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Up to 512 sets, closed by theory shards on other nodes. In a round, each shard that watches a changed constant
/// gets the rows it watches and returns the bits it adds. Bits are only ever added, so the order of answers is of no
/// account, and the rounds end when no shard has anything new to see.
/// </summary>
internal sealed class RoutedBlock(Routes routes, Func<int, Caller> theory)
{
    private const int NoShard = -1;

    private readonly Dictionary<int, Row> rows = [];

    // For each partition, the constants in the sets that it watches.
    private readonly Dictionary<int, List<int>> watched = [];
    private readonly HashSet<int> due = [];

    /// <summary>Puts into a lane as much of a duple's right side as can bear on its left side.</summary>
    public void Seed(ReadOnlySpan<int> left, ReadOnlySpan<int> right, int lane)
    {
        var relevant = new HashSet<int>();
        foreach (var constant in left)
        {
            relevant.Add(routes.Components[constant]);
        }

        var bit = default(Row);
        bit.Add(lane);
        foreach (var constant in right)
        {
            if (relevant.Contains(routes.Components[constant]))
            {
                Add(constant, bit, NoShard);
            }
        }
    }

    public bool Holds(ReadOnlySpan<int> term, int lane)
    {
        foreach (var constant in term)
        {
            if (!rows.GetValueOrDefault(constant).Has(lane))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Closes every set, and counts the rounds.</summary>
    public async Task<int> CloseAsync(CancellationToken cancellation)
    {
        var rounds = 0;
        for (; due.Count > 0; rounds++)
        {
            int[] shards = [.. due];
            due.Clear();
            var replies = await AskAsync<Rows>(shards, view => new Close { Rows = view }, cancellation);
            foreach (var (shard, added) in shards.Zip(replies))
            {
                foreach (var (constant, lanes) in added.Unpack())
                {
                    Add(constant, lanes, shard);
                }
            }
        }

        return rounds;
    }

    /// <summary>The positive duples that fire in the closed sets, in the embedding's order.</summary>
    public async Task<Duples> GatherAsync(CancellationToken cancellation) =>
        Duples.Merge(await AskAsync<Duples>([.. watched.Keys], view => new Gather { Rows = view }, cancellation));

    private Task<TReply[]> AskAsync<TReply>(int[] shards, Func<Rows, IMessage> request, CancellationToken cancellation)
        where TReply : class, IMessage =>
        Task.WhenAll(shards.Select(shard => theory(shard).CallAsync<TReply>(request(ViewOf(shard)), cancellation)));

    private Rows ViewOf(int shard)
    {
        var view = new Rows.Builder();
        foreach (var constant in watched[shard])
        {
            view.Add(constant, rows[constant]);
        }

        return view.Build();
    }

    private void Add(int constant, Row lanes, int source)
    {
        ref var row = ref CollectionsMarshal.GetValueRefOrAddDefault(rows, constant, out var isKnown);
        if (lanes.Count(among: Row.Full, except: row) == 0)
        {
            return;
        }

        row.UnionWith(lanes);
        foreach (var shard in routes.Watchers[constant])
        {
            if (!isKnown)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(watched, shard, out _) ??= []).Add(constant);
            }

            // The shard that added the bits has drawn every conclusion from them that it can.
            if (shard != source)
            {
                due.Add(shard);
            }
        }
    }
}
