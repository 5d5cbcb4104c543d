using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Calls;

/// <summary>
/// The answering end of calls of any size. A <see cref="Caller"/> sends the chunks of its request, each when the one
/// before has its receipt, and then polls for the chunks of the reply. The work runs off the dispatcher. Nothing here
/// outlives the actor: a caller that is told "unknown" starts again.
/// </summary>
internal sealed class CallActor : ReceiveActor, IWithTimers
{
    /// <summary>How long a poll is held before it is told that the work goes on.</summary>
    public static readonly TimeSpan Hold = TimeSpan.FromSeconds(1);

    // A call that nobody has asked about for this many holds has lost its caller.
    private const int MostSilentTicks = 30;

    // An entity without calls asks whether it is still wanted soon after the last, and then now and again.
    private const int FirstIdleTicks = 2;
    private const int TicksBetweenDoubts = 15;

    private readonly Dictionary<string, Call> calls = [];
    private readonly IService service;
    private readonly string node;
    private readonly TrafficMeter meter;
    private readonly Func<bool> isWanted;
    private int idleTicks;

    public CallActor(IService service, string node)
        : this(service, node, new TrafficMeter(), () => true)
    {
    }

    /// <param name="service">Answers the requests.</param>
    /// <param name="node">Who answers, for the callers.</param>
    /// <param name="meter">Counts the calls that were answered.</param>
    /// <param name="isWanted">
    /// Whether the entity's job still runs. A <see cref="Dismiss"/> can be lost, and a late frame can wake the entity
    /// again, but idleness alone is no reason to drop what it holds.
    /// </param>
    public CallActor(IService service, string node, TrafficMeter meter, Func<bool> isWanted)
    {
        this.service = service;
        this.node = node;
        this.meter = meter;
        this.isWanted = isWanted;
        Receive<Chunk>(Take);
        Receive<Poll>(poll => Serve(poll.Call, poll.Index, poll.Wanted));
        Receive<Drop>(drop => Abandon(drop.Call));
        Receive<Answered>(Deliver);
        Receive<Tick>(_ =>
        {
            ReleaseWaiters();
            LeaveIfUnwanted();
        });
        Receive<Dismiss>(_ => Context.Parent.Tell(new Passivate(PoisonPill.Instance)));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), Hold);

    protected override void PostStop()
    {
        calls.Keys.ToList().ForEach(Abandon);
        (service as IDisposable)?.Dispose();
    }

    private static Receipt ReceiptOf(Receipt.Types.State state) => new() { State = state };

    private void Take(Chunk chunk)
    {
        if (chunk.Release != Release.Current)
        {
            var message = $"the node {node} runs amldl {Release.Current} and this is amldl {chunk.Release}; "
                + "a cluster and its clients must run the same version";
            Sender.Tell(new Parcel(chunk.Call, new Fault { Message = message }, node).Cut(0, units: 1));
            return;
        }

        var call = calls.GetValueOrDefault(chunk.Call);
        if (!chunk.IsWhole || (call is not null && call.Units != chunk.Count))
        {
            Sender.Tell(ReceiptOf(Receipt.Types.State.Damaged));
            return;
        }

        call ??= calls[chunk.Call] = new Call(chunk.Count);
        (call.SilentTicks, idleTicks) = (0, 0);

        // Any other chunk is a repeat, or follows some that were lost. The receipt tells where to go on.
        if (chunk.Index == call.Received)
        {
            call.Request.Add(chunk);
            call.Received = chunk.End;
        }

        if (call.Received < call.Units)
        {
            Sender.Tell(call.Receipt);
            return;
        }

        if (call.Work is null)
        {
            Start(chunk.Call, call);
        }

        Serve(chunk.Call, 0, chunk.Wanted);
    }

    private void Start(string id, Call call)
    {
        call.Work = new CancellationTokenSource();
        var (cancellation, log) = (call.Work.Token, Context.System.Log);
        Task.Run(AnswerAsync).PipeTo(Self, failure: _ => new Drop { Call = id });

        async Task<Answered> AnswerAsync()
        {
            try
            {
                var reply = new Parcel(id, await service.AnswerAsync(Chunk.Join(call.Request), cancellation), node);
                meter.CountCall(node, reply.Bytes + call.Request.Sum(chunk => (long)chunk.Data.Length));
                return new Answered(call, reply);
            }
            catch (Exception failure)
            {
                if (failure is not (InputException or TransientException or OperationCanceledException))
                {
                    log.Warning("a request failed: {0}", Fault.Of(failure).Message);
                }

                return new Answered(call, new Parcel(id, Fault.Of(failure), node));
            }
        }
    }

    private void Serve(string id, int index, int wanted)
    {
        if (calls.GetValueOrDefault(id) is not { Work: not null } call || (uint)index >= (call.Reply?.Units ?? 1))
        {
            Sender.Tell(ReceiptOf(Receipt.Types.State.Unknown));
            return;
        }

        call.SilentTicks = 0;
        if (call.Reply is null)
        {
            (call.Waiter, call.Wanted) = (Sender, wanted);
        }
        else
        {
            Send(Sender, call.Reply.Cut(index, wanted));
        }
    }

    private void Deliver(Answered answered)
    {
        // The call may have been dropped, and even begun anew, since this work started.
        var (call, reply) = answered;
        if (calls.GetValueOrDefault(reply.Call) == call)
        {
            call.Reply = reply;
            if (call.TakeWaiter() is { } waiter)
            {
                Send(waiter, reply.Cut(0, call.Wanted));
            }
        }
    }

    private void Send(IActorRef caller, Chunk chunk)
    {
        caller.Tell(chunk);
        if (chunk.End == chunk.Count)
        {
            calls.Remove(chunk.Call);
        }
    }

    private void ReleaseWaiters()
    {
        foreach (var (id, call) in calls.ToList())
        {
            call.TakeWaiter()?.Tell(call.Receipt);
            if (++call.SilentTicks > MostSilentTicks)
            {
                Abandon(id);
            }
        }
    }

    private void LeaveIfUnwanted()
    {
        if (calls.Count == 0 && ++idleTicks % TicksBetweenDoubts == FirstIdleTicks)
        {
            var self = Self;
            _ = Task.Run(() =>
            {
                if (!isWanted())
                {
                    self.Tell(new Dismiss());
                }
            });
        }
    }

    private void Abandon(string id)
    {
        if (calls.Remove(id, out var call))
        {
            call.TakeWaiter()?.Tell(ReceiptOf(Receipt.Types.State.Unknown));
            _ = call.Work?.CancelAsync();
        }
    }

    internal sealed record Tick;

    private sealed record Answered(Call Call, Parcel Reply);

    private sealed class Call(int units)
    {
        public int Units => units;

        public List<Chunk> Request { get; } = [];

        public int Received { get; set; }

        public Receipt Receipt => new() { State = Receipt.Types.State.Working, Received = Received };

        /// <summary>Null until the request is whole.</summary>
        public CancellationTokenSource? Work { get; set; }

        public Parcel? Reply { get; set; }

        public IActorRef? Waiter { get; set; }

        /// <summary>The most units that the waiter wants at once.</summary>
        public int Wanted { get; set; }

        public int SilentTicks { get; set; }

        public IActorRef? TakeWaiter()
        {
            (var waiter, Waiter) = (Waiter, null);
            return waiter;
        }
    }
}
