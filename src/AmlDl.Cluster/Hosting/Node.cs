using Akka.Actor;
using Akka.Cluster;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Jobs;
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
    private readonly Store store;
    private readonly KernelThreads kernels;
    private readonly Akka.Cluster.Cluster cluster;
    private readonly Regions regions;
    private readonly Workplace workplace;
    private readonly JobHost host;
    private readonly TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Opens the store and starts to listen.</summary>
    /// <exception cref="AmlException">A setting is bad, the store is down or the port is taken.</exception>
    public Node(NodeSettings settings, Action<LogEntry> log)
    {
        this.settings = settings;
        this.log = log;
        var tls = settings.LoadTls()?.ToSetup(reason => log(LogEntry.Warning("peer-refused", reason)));
        store = Store.Open(settings.Store);
        System = ActorSystems.ForNode(settings, store.Database, tls);
        cluster = Akka.Cluster.Cluster.Get(System);
        System.ActorOf(Props.Create(() => new LogRelay(log)), "log");
        Endpoint = Endpoint.Of(cluster.SelfAddress);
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

    /// <summary>Joins and works, and hands its jobs over when it is told to <paramref name="leave"/>.</summary>
    /// <exception cref="UnavailableException">The cluster has put this node out.</exception>
    /// <exception cref="AmlException">It cannot join this cluster.</exception>
    public async Task RunAsync(CancellationToken leave)
    {
        log(LogEntry.Info("listening", $"listening on {Endpoint} with the store {store.Database.Name}"));
        using var over = CancellationTokenSource.CreateLinkedTokenSource(leave);
        var working = WorkAsync(over.Token);
        await Task.WhenAny(working, System.WhenTerminated);
        await over.CancelAsync();
        await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (working.IsFaulted)
        {
            await working;
        }

        if (!leave.IsCancellationRequested)
        {
            const string Message =
                "the cluster has put this node out, as happens on the smaller side of a network partition";
            log(new LogEntry("error", "downed", Message));
            throw new UnavailableException($"{Message}; start it again to rejoin");
        }

        if (settings.IsDurable)
        {
            await LeaveAsync();
        }
    }

    public void Dispose()
    {
        // An orderly end takes seconds, and all that matters has been handed over or is in the store.
        ((ExtendedActorSystem)System).Abort();
        kernels.Dispose();
        store.Dispose();
    }

    private async Task WorkAsync(CancellationToken over)
    {
        await OpenJournalAsync(over);
        regions.Start(workplace, host);
        await new Joiner(System, store, settings.Join, log).JoinAsync(over);
        var keeper = new Keeper(store, regions.AskJobAsync, settings.KeepJobs);
        var roll = new Roll(store.Database, workplace.Node);
        await Task.WhenAll(
            BecomeReadyAsync(),
            RepeatAsync(Joiner.BeatInterval, () => Task.Run(roll.Beat), over),
            RepeatAsync(SweepInterval, SweepIfLeaderAsync, over),
            RepeatAsync(SweepInterval, PurgeIfLeaderAsync, over));

        async Task BecomeReadyAsync()
        {
            await regions.AwaitRegistrationAsync(over);
            ready.SetResult();
            log(LogEntry.Info("ready", $"{Endpoint} is a member, and takes jobs"));
        }

        Task SweepIfLeaderAsync() => cluster.State.Leader == cluster.SelfAddress
            ? keeper.SweepAsync(DateTimeOffset.UtcNow, over)
            : Task.CompletedTask;

        Task PurgeIfLeaderAsync() => cluster.State.Leader == cluster.SelfAddress
            ? Task.Run(() => store.Purge(over), over)
            : Task.CompletedTask;
    }

    /// <summary>The journal takes seconds to start, which a node should spend before it is given jobs.</summary>
    private async Task OpenJournalAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var nobody = System.ActorOf(Props.Create(() => new JobActor("none", host)));
            try
            {
                await nobody.Ask<JobStatus>(new Watch(), TimeSpan.FromSeconds(10), cancellation);
                return;
            }
            catch (AskTimeoutException)
            {
                log(LogEntry.Warning("waiting", $"the journal in {store.Database.Name} does not answer yet"));
            }
            finally
            {
                System.Stop(nobody);
            }
        }
    }

    /// <summary>Does a chore now and then, and logs when it starts to fail.</summary>
    private async Task RepeatAsync(TimeSpan interval, Func<Task> chore, CancellationToken over)
    {
        var isFailing = false;
        do
        {
            try
            {
                await chore();
                isFailing = false;
            }
            catch (Exception failure) when (failure is TransientException or AmlException)
            {
                if (!isFailing)
                {
                    log(LogEntry.Warning("waiting", failure.Message));
                }

                isFailing = true;
            }
        }
        while (await Pause.ForAsync(interval, over));
    }

    private async Task LeaveAsync()
    {
        log(LogEntry.Info("leaving", "handing jobs and shards over"));
        if (cluster.SelfMember.Status == MemberStatus.Up)
        {
            await CoordinatedShutdown.Get(System).Run(CoordinatedShutdown.ClusterLeavingReason.Instance);
            try
            {
                new Roll(store.Database, workplace.Node).Leave();
            }
            catch (TransientException failure)
            {
                log(LogEntry.Warning("waiting", failure.Message));
            }
        }

        log(LogEntry.Info("left", $"{Endpoint} has left"));
    }

    private async Task<Ended> RunJobAsync(JobControl control)
    {
        var history = control.History;
        var start = $"start {history.Starts}, from {Phrase.Count(history.Checkpoints.Count, "checkpoint")}";
        log(LogEntry.Info("job-started", start, history.Job));
        var ended = await new JobRun(workplace, control).RunAsync();
        var outcome = ended.State.ToString().ToLowerInvariant();
        log(ended.Failure is null
            ? LogEntry.Info("job-ended", outcome, history.Job)
            : LogEntry.Warning("job-ended", $"{outcome}: {ended.Failure.Message}", history.Job));
        return ended;
    }

    private Greeting Describe()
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
}
