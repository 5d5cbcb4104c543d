using System.Collections.Immutable;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Allocations = System.Collections.Immutable.IImmutableDictionary<
    Akka.Actor.IActorRef, System.Collections.Immutable.IImmutableList<string>>;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Gives each node one shard of every hand: a run of as many numbers as there are nodes. Akka's usual strategy evens
/// out all shards together, which may leave those of one job on one node; this evens out the first n, for any n. Which
/// shard of a hand a node has is of no account, so when a node joins, few shards move but those that it takes.
/// </summary>
/// <param name="cluster">Tells the ages of the nodes.</param>
/// <param name="moves">Whether a shard moves when a change of members leaves two of a hand on one node.</param>
internal sealed class Placement(Akka.Cluster.Cluster cluster, bool moves) : IShardAllocationStrategy
{
    /// <summary>The node, counted from the oldest, for a shard that none of <paramref name="held"/> has.</summary>
    public static int HomeOf(int shard, IReadOnlyList<IEnumerable<int>> held) => Enumerable.Range(shard, held.Count)
        .Select(turn => turn % held.Count)
        .First(node => !held[node].Any(other => other != shard && other / held.Count == shard / held.Count));

    /// <summary>The shards that are on a node with an earlier one of their hand.</summary>
    public static IEnumerable<int> Strays(IReadOnlyList<IEnumerable<int>> held) =>
        held.SelectMany(shards => shards.Order().GroupBy(shard => shard / held.Count).SelectMany(hand => hand.Skip(1)));

    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, Allocations currentShardAllocations)
    {
        var regions = InOrderOfAge(currentShardAllocations.Keys);
        var held = Array.ConvertAll(regions, region => currentShardAllocations[region].Select(NumberOf));
        return Task.FromResult(regions[HomeOf(NumberOf(shardId), held)]);
    }

    public Task<IImmutableSet<string>> Rebalance(
        Allocations currentShardAllocations, IImmutableSet<string> rebalanceInProgress)
    {
        var strays = moves && rebalanceInProgress.Count == 0 && cluster.State.Unreachable.Count == 0
            ? Strays([.. currentShardAllocations.Values.Select(shards => shards.Select(NumberOf))])
            : [];
        return Task.FromResult<IImmutableSet<string>>(
            strays.Select(shard => shard.ToString(CultureInfo.InvariantCulture)).ToImmutableHashSet());
    }

    private static int NumberOf(string shard) => int.Parse(shard, CultureInfo.InvariantCulture);

    private IActorRef[] InOrderOfAge(IEnumerable<IActorRef> regions)
    {
        var members = cluster.State.Members.Order(Member.AgeOrdering).Select(member => member.Address).ToList();
        return [.. regions.OrderBy(region => (uint)members.IndexOf(AddressOf(region)))];
    }

    private Address AddressOf(IActorRef region) =>
        region.Path.Address.HasLocalScope ? cluster.SelfAddress : region.Path.Address;
}
