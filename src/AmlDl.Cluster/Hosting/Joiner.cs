using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Hosting;

/// <summary>
/// Finds a node its cluster. It greets the nodes that it was given and those on the store's <see cref="Roll"/>, and
/// joins the first member that has the same release and the same store. It founds a cluster only if the roll shows no
/// life.
/// </summary>
internal sealed class Joiner(ActorSystem system, Store store, IReadOnlyList<Endpoint> seeds, Action<LogEntry> log)
{
    /// <summary>Members raise their count on the roll this often.</summary>
    public static readonly TimeSpan BeatInterval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan DeadAfter = BeatInterval * 8;
    private static readonly TimeSpan AttemptTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(system);
    private readonly Stopwatch stillness = new();
    private Dictionary<string, long> beats = [];
    private string complaint = "";

    private Endpoint Self => Endpoint.Of(cluster.SelfAddress);

    private bool IsMember => cluster.State.Members.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress);

    public static Caller GatewayAt(ActorSystem system, Endpoint node, TimeSpan patience) =>
        new(system.ActorSelection($"{node.AddressFrom(system)}/user/{Gateway.Name}"), $"the node {node}", patience);

    /// <summary>Returns when this node is a full member.</summary>
    /// <exception cref="AmlException">The cluster runs another release, or uses another store.</exception>
    public async Task JoinAsync(CancellationToken cancellation)
    {
        while (!IsMember)
        {
            var isUnderWay = await TryAsync(cancellation);
            var waiting = Stopwatch.StartNew();
            while (!IsMember && waiting.Elapsed < (isUnderWay ? AttemptTime : AttemptTime / 8))
            {
                await Task.Delay(Glance, cancellation);
            }
        }

        while (cluster.SelfMember.Status != MemberStatus.Up)
        {
            await Task.Delay(Glance, cancellation);
        }
    }

    private async Task<bool> TryAsync(CancellationToken cancellation)
    {
        try
        {
            var roll = new Roll(store.Database, Self.ToString());
            Observe(roll.Others());
            Endpoint[] peers = [.. seeds.Concat(beats.Keys.Select(Endpoint.Parse)).Distinct().Except([Self])];
            if (await FindMemberAsync(peers, cancellation) is { } member)
            {
                cluster.Join(member.AddressFrom(system));
                return true;
            }

            var mayFound = seeds.Count == 0 || seeds[0] == Self;
            if (mayFound && (beats.Count == 0 || stillness.Elapsed > DeadAfter) && roll.TryFound(beats))
            {
                cluster.Join(cluster.SelfAddress);
                return true;
            }

            Complain($"no member answers at {string.Join(", ", peers.AsEnumerable())}");
        }
        catch (TransientException failure)
        {
            stillness.Restart();
            Complain(failure.Message);
        }

        return false;
    }

    private void Observe(Dictionary<string, long> latest)
    {
        if (!stillness.IsRunning || latest.Except(beats).Any())
        {
            stillness.Restart();
        }

        beats = latest;
    }

    private async Task<Endpoint?> FindMemberAsync(Endpoint[] peers, CancellationToken cancellation)
    {
        await foreach (var greeted in Task.WhenEach(peers.Select(peer => GreetAsync(peer, cancellation))))
        {
            if (await greeted is { } member)
            {
                return member;
            }
        }

        return null;
    }

    private async Task<Endpoint?> GreetAsync(Endpoint peer, CancellationToken cancellation)
    {
        try
        {
            var caller = GatewayAt(system, peer, TimeSpan.Zero);
            var greeting = await caller.CallAsync<Greeting>(new Greet(), cancellation);
            return !greeting.IsReady ? null
                : greeting.StoreId == store.Id ? peer
                : throw new InputException(
                    $"the node {peer} uses another store than {store.Database.Name}; give every node the same --store");
        }
        catch (TransientException)
        {
            return null;
        }
    }

    private void Complain(string message)
    {
        if (message != complaint)
        {
            complaint = message;
            log(LogEntry.Warning("waiting", message));
        }
    }
}
