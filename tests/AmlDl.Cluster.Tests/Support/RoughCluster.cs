using Akka.Actor;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Shards;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Tests.Support;

/// <summary>
/// Real entities and a real store in one actor system, behind a network that loses, repeats, delays and so reorders
/// messages, and that now and then replaces an entity with one that remembers nothing.
/// </summary>
internal sealed class RoughCluster : IEntities, IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly KernelThreads kernels = new(2);
    private readonly IActorRef network;

    public RoughCluster(ActorSystem system, double faultRate = 0.03, double? killRate = null)
    {
        Store = Store.Open(folder.PathOf("store.db"));
        Workplace = new Workplace("here", Store, kernels, this);
        network = system.ActorOf(Props.Create(() => new Network(this, faultRate, killRate ?? faultRate)));
    }

    public Store Store { get; }

    public Workplace Workplace { get; }

    public int NodeCount { get; set; } = 3;

    public long NodeMemory { get; set; } = 1L << 30;

    /// <summary>An entity that is to die when it has had so many frames; null once it has.</summary>
    public (EntityKind Kind, int Number, int Frame)? Doomed { get; set; }

    public Caller CallerOf(EntityId entity, TrafficMeter meter) => new(network, entity.Name, Eventually.Limit)
    {
        Wrap = frame => (entity, frame),
        Meter = meter,
        Lateness = TimeSpan.FromMilliseconds(100),
    };

    public void Dismiss(EntityId entity) => network.Tell(entity);

    /// <summary>Stores a job's parts, and gives its history once it is accepted.</summary>
    public JobHistory Accept(Submission submission)
    {
        Store.Jobs.Enlist(submission.Job, DateTimeOffset.UtcNow);
        foreach (var ((part, index), piece) in submission.Pieces)
        {
            Store.Put(submission.Job, part, index, piece);
        }

        return new JobHistory(submission.Job).After(new Accepted { Request = submission.Request });
    }

    public Task<Ended> RunAsync(JobControl control) =>
        Task.Run(new JobRun(Workplace, control).RunAsync).WaitAsync(Eventually.Limit);

    public Task<Ended> RunAsync(JobHistory history) => RunAsync(new JobControl(history, _ => { }, default, default));

    public async Task<JobResult> ResultAsync(Submission submission) =>
        ResultOf(submission.Job, await RunAsync(Accept(submission)));

    public JobResult ResultOf(string job, Ended ended)
    {
        Assert.Null(ended.Failure);
        return new JobData(job, Store).ReadMessage<JobResult>(ended.ResultPart);
    }

    public void Dispose()
    {
        network.GracefulStop(Eventually.Limit).Wait();
        kernels.Dispose();
        Store.Dispose();
        folder.Dispose();
    }

    private bool Dooms(EntityId entity)
    {
        if (Doomed is not { } doomed || (doomed.Kind, doomed.Number) != (entity.Kind, entity.Number))
        {
            return false;
        }

        Doomed = doomed.Frame == 0 ? null : doomed with { Frame = doomed.Frame - 1 };
        return Doomed is null;
    }

    private sealed class Network : ReceiveActor, IWithTimers
    {
        private readonly Dictionary<EntityId, IActorRef> entities = [];
        private readonly Random random = new(1);

        public Network(RoughCluster cluster, double faultRate, double killRate)
        {
            Receive<EntityId>(Forget);
            Receive<(EntityId Entity, object Frame)>(message =>
            {
                if (random.NextDouble() < killRate || cluster.Dooms(message.Entity))
                {
                    Forget(message.Entity);
                }

                if (!entities.TryGetValue(message.Entity, out var entity))
                {
                    var service = Regions.ServiceOf(message.Entity, cluster.Workplace);
                    entity = entities[message.Entity] = Context.ActorOf(
                        Props.Create(() => new CallActor(service, "here")));
                }

                if (random.NextDouble() < faultRate)
                {
                    Timers.StartSingleTimer(
                        new object(), (entity, message.Frame, Sender), TimeSpan.FromMilliseconds(random.Next(200)));
                }

                if (random.NextDouble() >= faultRate)
                {
                    entity.Forward(message.Frame);
                }
            });
            Receive<(IActorRef Entity, object Frame, IActorRef Caller)>(
                late => late.Entity.Tell(late.Frame, late.Caller));
        }

        public ITimerScheduler Timers { get; set; }

        private void Forget(EntityId id)
        {
            if (entities.Remove(id, out var entity))
            {
                Context.Stop(entity);
            }
        }
    }
}
