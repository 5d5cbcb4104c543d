using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Network;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using AmlDl.Cluster.Storage;
using AmlDl.Core;
using AmlDl.Core.Text;

namespace AmlDl.Cluster.Hosting;

/// <summary>
/// A member of a cluster: its store, its actors, its kernel threads, and its life from joining to leaving.
/// </summary>
internal sealed class Node : IDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(2);

    private readonly NodeSettings settings;
    private readonly Action<LogEntry> log;
    private readonly MutualTls? tls;
    private readonly Store store;
    private readonly KernelThreads kernels;
    private readonly Akka.Cluster.Cluster cluster;
    private readonly Regions regions;
    private readonly Workplace workplace;
    private readonly JobHost host;
    private readonly RollCall rollCall;
    private readonly ConcurrentDictionary<JobControl, bool> runs = new(ReferenceEqualityComparer.Instance);
    private readonly TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Opens the store and starts to listen.</summary>
    /// <exception cref="AmlException">A setting is bad, the store is down or the port is taken.</exception>
    public Node(NodeSettings settings, Action<LogEntry> log)
    {
        this.settings = settings;
        this.log = log;
        tls = settings.LoadTls();
        store = Store.Open(settings.Store);
        store.Database.Failed += reason => log(LogEntry.Warning("store-failed", reason));
        var listener = Listeners.Open(new Endpoint(settings.Bind ?? settings.Host, settings.Port));
        Endpoint = new Endpoint(settings.Host, Listeners.PortOf(listener));
        System = ActorSystems.ForNode(settings, store.Database, new Sockets(Endpoint, listener, tls, log));
        cluster = Akka.Cluster.Cluster.Get(System);
        System.ActorOf(Props.Create(() => new LogRelay(log)), "log");
        rollCall = new RollCall(cluster, new Roll(store.Database, Endpoint.ToString()), log);
        kernels = new KernelThreads(Workers.Count(settings.Threads));
        regions = new Regions(System);
        workplace = new Workplace(Endpoint.ToString(), store, kernels, regions) { Log = log };
        host = new JobHost(workplace.Node, store, new JobQueue(store.Jobs, regions), RunJobAsync, log);
        var gateway = new Gateway(store, regions.AskJobAsync, Describe, settings.MaxJobBytes);
        Gateway = System.ActorOf(Props.Create(() => new CallActor(gateway, workplace.Node)), Hosting.Gateway.Name);
    }

    public ActorSystem System { get; }

    public Endpoint Endpoint { get; }

    public IActorRef Gateway { get; }

    /// <summary>Ends when the node is a member and takes jobs.</summary>
    public Task Ready => ready.Task;

    public Store Store => store;

    /// <summary>Null for plain TCP.</summary>
    public Credentials? Credentials => tls?.Latest(log);

    /// <summary>The jobs that run here.</summary>
    public IEnumerable<JobControl> Runs => runs.Keys.DistinctBy(run => run.History.Job);

    /// <inheritdoc cref="Regions.Answered"/>
    public TrafficMeter Answered => regions.Answered;

    /// <summary>By name, what asks a part of this node for a sign of life. None depends on another node.</summary>
    public Dictionary<string, Func<Task>> Vitals => new()
    {
        ["gateway"] = () => new Caller(Gateway, "it", Vital.Patience).CallAsync<Greeting>(new Greet(), default),
        ["timer"] = () => Vital.TimerAsync(System),
        ["network"] = () => Vital.NetworkAsync(System),
        ["sharding"] = () => Describe().IsReady ? Vital.RegionsAsync(System) : Task.CompletedTask,
        ["journal"] = () => Describe().IsReady && rollCall.ReachesStore
            ? AskJournalAsync(Vital.Patience, default)
            : Task.CompletedTask,
    };

    /// <summary>Joins and works, and hands its jobs over when it is told to <paramref name="leave"/>.</summary>
    /// <exception cref="PutOutException">The cluster has put this node out.</exception>
    /// <exception cref="AmlException">It cannot join this cluster, or a part of it has stopped.</exception>
    public async Task RunAsync(CancellationToken leave)
    {
        log(LogEntry.Info("listening", $"listening on {Endpoint} with the store {store.Database.Name}"));
        using var over = new CancellationTokenSource();
        using var working = CancellationTokenSource.CreateLinkedTokenSource(leave, over.Token);
        var chores = new Chores(log);
        try
        {
            chores.Start(() => JoinAsync(chores, working.Token, over.Token));
            chores.Repeat(Joiner.BeatInterval / 4, ThrowIfEnding, working.Token);
            chores.Repeat(SweepInterval, () => tls?.Latest(log), working.Token);
            await chores.WatchAsync(leave);
            if (settings.IsDurable)
            {
                await LeaveAsync(over);
            }
        }
        finally
        {
            await over.CancelAsync();
        }
    }

    public Greeting Describe()
    {
        var state = cluster.State;
        return new Greeting
        {
            IsReady = Ready.IsCompleted && cluster.SelfMember.Status == MemberStatus.Up,
            Members = { NamesOf(state.Members.Where(member => member.Status == MemberStatus.Up)) },
            Unreachable = { NamesOf(state.Unreachable) },
            NodeCount = regions.NodeCount,
            NodeMemory = regions.NodeMemory,
        };

        static IEnumerable<string> NamesOf(IEnumerable<Member> members) =>
            members.Order(Member.AgeOrdering).Select(member => Endpoint.Of(member.Address).ToString());
    }

    public void Dispose()
    {
        // An orderly end takes seconds, and all that matters has been handed over or is in the store.
        ((ExtendedActorSystem)System).Abort();
        kernels.Dispose();
        store.Dispose();
    }

    /// <summary>Joins, and starts the chores of a member. It keeps beating until it has handed all over.</summary>
    private async Task JoinAsync(Chores chores, CancellationToken working, CancellationToken over)
    {
        await OpenJournalAsync(working);
        regions.Start(workplace, host);
        await new Joiner(System, store, settings.Join, log).JoinAsync(working);
        chores.Repeat(Joiner.BeatInterval, rollCall.Take, over);

        var keeper = new Keeper(store, regions.AskJobAsync, settings.KeepJobs);
        RepeatIfLeader(() => keeper.SweepAsync(DateTimeOffset.UtcNow, working).GetAwaiter().GetResult());
        RepeatIfLeader(() => store.Purge(working));
        await regions.AwaitRegistrationAsync(working);
        ready.SetResult();
        log(LogEntry.Info("ready", $"{Endpoint} is a member, and takes jobs"));

        void RepeatIfLeader(Action chore) => chores.Repeat(
            SweepInterval,
            () =>
            {
                if (cluster.State.Leader == cluster.SelfAddress)
                {
                    chore();
                }
            },
            working);
    }

    /// <summary>Akka takes many seconds to wind down, in which this node would serve nobody.</summary>
    private void ThrowIfEnding()
    {
        var reason = CoordinatedShutdown.Get(System).ShutdownReason;
        if (cluster.SelfMember.Status == MemberStatus.Down || reason is CoordinatedShutdown.ClusterDowningReason)
        {
            var lost = string.Join(", ", Describe().Unreachable.Except([Endpoint.ToString()]));
            throw new PutOutException(lost.Length > 0
                ? $"this node cannot reach {lost}, and is on the side of a network partition that must stop"
                : "the other nodes have put this one out, because they could not reach it");
        }

        if (reason is not (null or CoordinatedShutdown.ClusterLeavingReason) || System.WhenTerminated.IsCompleted)
        {
            throw new UnavailableException(
                $"Akka has shut this node down ({reason?.GetType().Name ?? "after the error that it logged last"})");
        }
    }

    /// <summary>The journal takes seconds to start, which a node should spend before it is given jobs.</summary>
    private async Task OpenJournalAsync(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await AskJournalAsync(TimeSpan.FromSeconds(10), cancellation);
                return;
            }
            catch (AskTimeoutException)
            {
                log(LogEntry.Warning("waiting", $"the journal in {store.Database.Name} does not answer yet"));
            }
        }
    }

    private async Task AskJournalAsync(TimeSpan patience, CancellationToken cancellation)
    {
        var nobody = System.ActorOf(Props.Create(() => new JobActor("none", host)));
        try
        {
            await nobody.Ask<JobStatus>(new Watch(), patience, cancellation);
        }
        finally
        {
            System.Stop(nobody);
        }
    }

    private async Task LeaveAsync(CancellationTokenSource beating)
    {
        log(LogEntry.Info("leaving", "handing jobs and shards over"));
        if (cluster.SelfMember.Status == MemberStatus.Up)
        {
            await CoordinatedShutdown.Get(System).Run(CoordinatedShutdown.ClusterLeavingReason.Instance);
            await beating.CancelAsync();
            try
            {
                new Roll(store.Database, workplace.Node).Leave();
            }
            catch (TransientException)
            {
                // The store has logged it, and a row that stays only makes the next founder wait a little.
            }
        }

        log(LogEntry.Info("left", $"{Endpoint} has left"));
    }

    private async Task<Ended> RunJobAsync(JobControl control)
    {
        var history = control.History;
        var start = $"start {history.Starts}, from {Phrase.Count(history.Checkpoints.Count, "checkpoint")}";
        log(LogEntry.Info("job-started", start, history.Job));
        runs[control] = true;
        try
        {
            return await new JobRun(workplace, control).RunAsync();
        }
        finally
        {
            runs.TryRemove(control, out _);
        }
    }
}
