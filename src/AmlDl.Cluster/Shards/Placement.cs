using System.Collections.Immutable;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Allocations = System.Collections.Immutable.IImmutableDictionary<
    Akka.Actor.IActorRef, System.Collections.Immutable.IImmutableList<string>>;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// Deals numbered shards to the nodes in turn, oldest node first. Akka's usual strategy evens out all shards together,
/// which may leave those of one job on one node; this evens out the first n, for any n.
/// </summary>
/// <param name="cluster">Tells the ages of the nodes.</param>
/// <param name="moves">Whether a shard moves when a change of members gives its turn to another node.</param>
internal sealed class Placement(Akka.Cluster.Cluster cluster, bool moves) : IShardAllocationStrategy
{
    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, Allocations currentShardAllocations) =>
        Task.FromResult(HomeOf(shardId, InOrderOfAge(currentShardAllocations.Keys)));

    public Task<IImmutableSet<string>> Rebalance(
        Allocations currentShardAllocations, IImmutableSet<string> rebalanceInProgress)
    {
        IImmutableSet<string> strays = ImmutableHashSet<string>.Empty;
        if (moves && rebalanceInProgress.Count == 0 && cluster.State.Unreachable.Count == 0)
        {
            var regions = InOrderOfAge(currentShardAllocations.Keys);
            strays = currentShardAllocations
                .SelectMany(region => region.Value.Where(shard => !HomeOf(shard, regions).Equals(region.Key)))
                .ToImmutableHashSet();
        }

        return Task.FromResult(strays);
    }

    private static IActorRef HomeOf(string shard, IActorRef[] regions) =>
        regions[int.Parse(shard, CultureInfo.InvariantCulture) % regions.Length];

    private IActorRef[] InOrderOfAge(IEnumerable<IActorRef> regions)
    {
        var members = cluster.State.Members.Order(Member.AgeOrdering).Select(member => member.Address).ToList();
        return [.. regions.OrderBy(region => (uint)members.IndexOf(AddressOf(region)))];
    }

    private Address AddressOf(IActorRef region) =>
        region.Path.Address.HasLocalScope ? cluster.SelfAddress : region.Path.Address;
}
