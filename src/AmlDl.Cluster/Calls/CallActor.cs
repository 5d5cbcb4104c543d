using Akka.Actor;
using Akka.Cluster.Sharding;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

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

    private readonly Dictionary<string, Call> calls = [];
    private readonly IService service;
    private readonly string node;

    public CallActor(IService service, string node)
    {
        this.service = service;
        this.node = node;
        Receive<Chunk>(Take);
        Receive<Poll>(poll => Serve(poll.Call, poll.Index));
        Receive<Drop>(drop => Abandon(drop.Call));
        Receive<Answered>(Deliver);
        Receive<Tick>(_ => ReleaseWaiters());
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
            Sender.Tell(Chunk.Split(chunk.Call, new Fault { Message = message }, node)[0]);
            return;
        }

        var call = calls.GetValueOrDefault(chunk.Call);
        if (!chunk.IsWhole || (call is not null && call.Request.Length != chunk.Count))
        {
            Sender.Tell(ReceiptOf(Receipt.Types.State.Damaged));
            return;
        }

        call ??= calls[chunk.Call] = new Call(chunk.Count);
        call.SilentTicks = 0;
        call.Request[chunk.Index] = chunk;
        if (call.Work is null && Array.TrueForAll(call.Request, part => part is not null))
        {
            Start(chunk.Call, call);
        }

        if (call.Work is null)
        {
            Sender.Tell(ReceiptOf(Receipt.Types.State.Working));
        }
        else
        {
            Serve(chunk.Call, 0);
        }
    }

    private void Start(string id, Call call)
    {
        call.Work = new CancellationTokenSource();
        var cancellation = call.Work.Token;
        Task.Run(AnswerAsync).PipeTo(Self);

        async Task<Answered> AnswerAsync()
        {
            try
            {
                IMessage reply = await service.AnswerAsync(Chunk.Join(call.Request), cancellation);
                return new Answered(id, call, Chunk.Split(id, reply, node));
            }
            catch (Exception failure)
            {
                return new Answered(id, call, Chunk.Split(id, Fault.Of(failure), node));
            }
        }
    }

    private void Serve(string id, int index)
    {
        if (calls.GetValueOrDefault(id) is not { Work: not null } call || (uint)index >= (call.Reply?.Length ?? 1))
        {
            Sender.Tell(ReceiptOf(Receipt.Types.State.Unknown));
            return;
        }

        call.SilentTicks = 0;
        if (call.Reply is null)
        {
            call.Waiter = Sender;
        }
        else
        {
            Send(Sender, call.Reply[index]);
        }
    }

    private void Deliver(Answered answered)
    {
        // The call may have been dropped, and even begun anew, since this work started.
        if (calls.GetValueOrDefault(answered.Id) == answered.Call)
        {
            answered.Call.Reply = answered.Reply;
            if (answered.Call.TakeWaiter() is { } waiter)
            {
                Send(waiter, answered.Reply[0]);
            }
        }
    }

    private void Send(IActorRef caller, Chunk chunk)
    {
        caller.Tell(chunk);
        if (chunk.Index == chunk.Count - 1)
        {
            calls.Remove(chunk.Call);
        }
    }

    private void ReleaseWaiters()
    {
        foreach (var (id, call) in calls.ToList())
        {
            call.TakeWaiter()?.Tell(ReceiptOf(Receipt.Types.State.Working));
            if (++call.SilentTicks > MostSilentTicks)
            {
                Abandon(id);
            }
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

    private sealed record Answered(string Id, Call Call, Chunk[] Reply);

    private sealed class Call(int chunkCount)
    {
        public Chunk[] Request { get; } = new Chunk[chunkCount];

        /// <summary>Null until the request is whole.</summary>
        public CancellationTokenSource? Work { get; set; }

        public Chunk[]? Reply { get; set; }

        public IActorRef? Waiter { get; set; }

        public int SilentTicks { get; set; }

        public IActorRef? TakeWaiter()
        {
            (var waiter, Waiter) = (Waiter, null);
            return waiter;
        }
    }
}
