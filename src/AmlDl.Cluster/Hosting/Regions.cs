using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using Google.Protobuf;

namespace AmlDl.Cluster.Hosting;

/// <summary>A node's shard regions: one for jobs, and one for each <see cref="EntityKind"/>.</summary>
internal sealed class Regions(ActorSystem system) : IEntities
{
    /// <summary>Entities with higher numbers share the shards of lower ones.</summary>
    private const int ShardsOfEachKind = 1024;

    // Longer than it takes to notice a dead node and to move its shards.
    private static readonly TimeSpan EntityPatience = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan JobPatience = TimeSpan.FromSeconds(5);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(system);
    private readonly Dictionary<EntityKind, IActorRef> regions = [];
    private volatile IActorRef? jobs;

    public int NodeCount => Math.Max(1, Members.Count());

    public long NodeMemory => Members.Select(MemoryRole.Of).DefaultIfEmpty(MemoryRole.Own).Min();

    /// <summary>Counts the calls that this node's shards have answered.</summary>
    public TrafficMeter Answered { get; } = new();

    private IEnumerable<Member> Members => cluster.State.Members.Where(member => member.Status == MemberStatus.Up);

    public static IService ServiceOf(EntityId entity, Workplace workplace) => entity.Kind switch
    {
        EntityKind.Theory => new TheoryShard(workplace, workplace.DataOf(entity.Job), entity.Number),
        EntityKind.Check => new CheckShard(workplace, workplace.DataOf(entity.Job), entity.Number),
        _ => new LearnerShard(workplace, workplace.DataOf(entity.Job)),
    };

    public void Start(Workplace workplace, JobHost host)
    {
        var sharding = ClusterSharding.Get(system);

        // Akka would stop any entity that has had no message for a while. Ours decide that for themselves.
        var settings = ClusterShardingSettings.Create(system).WithPassivateIdleAfter(TimeSpan.Zero);
        foreach (var kind in Enum.GetValues<EntityKind>())
        {
            regions[kind] = sharding.Start(
                kind.ToString(),
                name => Props.CreateBy(new Producer(EntityId.Parse(kind, name), workplace, Answered)),
                settings,
                new Extractor(name => EntityId.Parse(kind, name).Number % ShardsOfEachKind),
                new Placement(cluster, moves: true),
                PoisonPill.Instance);
        }

        // A job is little work, and moving it costs a replay.
        jobs = sharding.Start(
            "Job",
            job => Props.Create(() => new JobActor(job, host)),
            settings,
            new Extractor(JobIds.ShardOf),
            new Placement(cluster, moves: false),
            new JobActor.HandOver());
    }

    /// <summary>Waits until the coordinators know this node. Shards dealt before that would pass it by.</summary>
    public async Task AwaitRegistrationAsync(CancellationToken cancellation)
    {
        foreach (var region in regions.Values.Append(jobs!))
        {
            while (!await IsRegisteredAsync(region, cancellation))
            {
                await Task.Delay(TimeSpan.FromMilliseconds(20), cancellation);
            }
        }
    }

    public Caller CallerOf(EntityId entity, TrafficMeter meter) =>
        new(regions[entity.Kind], $"{entity.Kind.ToString().ToLowerInvariant()} shard {entity.Number}", EntityPatience)
        {
            Wrap = frame => new ShardingEnvelope(entity.Name, frame),
            Meter = meter,
        };

    public void Dismiss(EntityId entity) =>
        regions[entity.Kind].Tell(new ShardingEnvelope(entity.Name, new Dismiss()), ActorRefs.NoSender);

    /// <inheritdoc cref="JobAsker"/>
    public async Task<JobStatus> AskJobAsync(string job, IMessage command, CancellationToken cancellation)
    {
        // A client still counts on a node that has been restarted since its last call.
        var region = jobs ?? throw new TransientException("a node has only just started");
        try
        {
            return await region.Ask<JobStatus>(
                new ShardingEnvelope(JobIds.Checked(job), command), JobPatience, cancellation);
        }
        catch (AskTimeoutException)
        {
            throw new TransientException(
                $"job {job} does not answer: its node may have failed, or the store may be down");
        }
    }

    private async Task<bool> IsRegisteredAsync(IActorRef region, CancellationToken cancellation)
    {
        try
        {
            var known = await region.Ask<CurrentRegions>(GetCurrentRegions.Instance, JobPatience, cancellation);
            return known.Regions.Contains(cluster.SelfAddress);
        }
        catch (AskTimeoutException)
        {
            return false;
        }
    }

    /// <summary>Every message comes in a <see cref="ShardingEnvelope"/>, which Akka opens itself.</summary>
    private sealed class Extractor(Func<string, int> shardOf) : IMessageExtractor
    {
        public string? EntityId(object message) => null;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => null;

        public string ShardId(string entityId, object? messageHint = null) =>
            shardOf(entityId).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Makes the service with each instance of the actor, so that a restarted one does not get a used one.
    /// </summary>
    private sealed class Producer(EntityId entity, Workplace workplace, TrafficMeter meter) : IIndirectActorProducer
    {
        public Type ActorType => typeof(CallActor);

        public ActorBase Produce() => new CallActor(
            ServiceOf(entity, workplace), workplace.Node, meter, () => workplace.MayBeRunning(entity.Job));

        public void Release(ActorBase actor)
        {
        }
    }
}
