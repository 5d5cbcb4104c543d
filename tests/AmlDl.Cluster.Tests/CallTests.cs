using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster.Sharding;
using AmlDl.Cluster.Calls;
using Google.Protobuf;

namespace AmlDl.Cluster.Tests;

public sealed class CallTests : ActorTest
{
    private static readonly Train Large =
        new() { Item = ByteString.CopyFrom([.. Enumerable.Range(0, 600_000).Select(i => (byte)(i % 251))]) };

    private readonly Echo echo = new();
    private readonly IActorRef callee;

    public CallTests()
    {
        callee = ActorOf(Props.Create(() => new CallActor(echo, "there")));
    }

    [Fact]
    public void Chunks_that_are_repeated_overlap_or_come_too_early_make_one_request()
    {
        var parcel = new Parcel("a", Large);
        (int Index, int Units, int Received)[] frames =
            [(256, 256, 0), (0, 1, 1), (0, 256, 1), (1, 256, 257), (1, 1, 257), (513, 9, 257), (257, 256, 513)];
        foreach (var (index, units, received) in frames)
        {
            callee.Tell(parcel.Cut(index, units));
            Assert.Equal(received, ExpectMsg<Receipt>().Received);
        }

        callee.Tell(parcel.Cut(513, 256), ActorRefs.NoSender);
        callee.Tell(parcel.Cut(513, 256), ActorRefs.NoSender);
        echo.Release();
        Eventually.Sees(() => Poll("a", 0), answer => answer is Chunk);
        Chunk[] reply = [(Chunk)Poll("a", 0), (Chunk)Poll("a", 256), (Chunk)Poll("a", 512)];
        Assert.Equal(Large, Chunk.Join(reply));
        Assert.Single(echo.Requests);
    }

    [Fact]
    public void A_poll_for_a_call_that_is_not_whole_or_is_over_is_told_to_start_again()
    {
        echo.Release();
        callee.Tell(Split("part", Large)[0]);
        ExpectReceipt(Receipt.Types.State.Working);
        Assert.Equal(Receipt.Types.State.Unknown, ((Receipt)Poll("part", 0)).State);

        callee.Tell(Split("over", new Train())[0], ActorRefs.NoSender);
        Eventually.Sees(() => Poll("over", 0), answer => answer is Receipt { State: Receipt.Types.State.Unknown });
        Assert.Single(echo.Requests);
    }

    [Fact]
    public void Long_work_answers_each_poll_with_a_receipt()
    {
        callee.Tell(Split("a", new Train())[0]);
        ExpectReceipt(Receipt.Types.State.Working);
        Assert.Equal(Receipt.Types.State.Working, ((Receipt)Poll("a", 0)).State);
    }

    [Fact]
    public void A_dropped_call_is_cancelled_and_its_late_answer_is_not_given_to_the_next_of_its_name()
    {
        callee.Tell(Split("a", new Train { Item = ByteString.CopyFromUtf8("old") })[0], ActorRefs.NoSender);
        Eventually.Sees(() => echo.Requests.Count, count => count == 1);
        callee.Tell(new Drop { Call = "a" });
        callee.Tell(Split("a", Large)[0], ActorRefs.NoSender);
        Eventually.Sees(() => echo.Requests.First().IsCancellationRequested, isCancelled => isCancelled);

        echo.Release();
        Array.ForEach(Split("a", Large), chunk => callee.Tell(chunk, ActorRefs.NoSender));
        Assert.Equal(586, ((Chunk)Eventually.Sees(() => Poll("a", 0), answer => answer is Chunk)).Count);
    }

    [Fact]
    public void Work_that_nobody_asks_about_any_more_is_cancelled()
    {
        callee.Tell(Split("a", new Train())[0], ActorRefs.NoSender);
        Eventually.Sees(() => echo.Requests.Count, count => count == 1);
        for (var i = 0; i < 31; i++)
        {
            callee.Tell(new CallActor.Tick());
        }

        Assert.Equal(Receipt.Types.State.Unknown, ((Receipt)Poll("a", 0)).State);
        Eventually.Sees(() => echo.Requests.First().IsCancellationRequested, isCancelled => isCancelled);
    }

    [Fact]
    public void A_dismissed_entity_asks_its_shard_to_let_it_go()
    {
        ChildActorOf(Props.Create(() => new CallActor(echo, "there"))).Tell(new Dismiss());
        ExpectMsg<Passivate>();
    }

    [Fact]
    public async Task A_chunk_damaged_once_is_sent_again()
    {
        echo.Release();
        var frames = 0;
        var caller = CallerWith(frame => ++frames == 2 ? Damaged(frame) : frame);
        Assert.Equal(Large, await caller.CallAsync<Train>(Large, default));
    }

    [Fact]
    public async Task Chunks_that_are_always_damaged_are_refused_with_the_cause_and_other_calls_go_on()
    {
        echo.Release();
        var refusal = await Assert.ThrowsAsync<UnavailableException>(
            () => CallerWith(Damaged).CallAsync<Train>(Large, default));
        Assert.Contains("checksums do not match", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(echo.Requests);
        Assert.Equal(Large, await CallerWith(frame => frame).CallAsync<Train>(Large, default));
    }

    [Fact]
    public async Task Another_release_is_refused_with_both_versions()
    {
        var caller = CallerWith(frame => new Chunk((Chunk)frame) { Release = "9.9.9" });
        var refusal = await Assert.ThrowsAsync<UnavailableException>(() => caller.CallAsync<Train>(Large, default));
        Assert.Contains(
            $"runs amldl {Release.Current} and this is amldl 9.9.9", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(echo.Requests);
    }

    [Fact]
    public async Task A_failure_reaches_the_caller_as_the_same_kind_of_exception()
    {
        var failure = await Assert.ThrowsAsync<LimitException>(
            () => CallerWith(frame => frame).CallAsync<Train>(new Grow(), default));
        Assert.Equal("too much", failure.Diagnostics[0].Message);
    }

    [Fact]
    public async Task A_caller_repeats_a_late_chunk_in_brief_and_takes_the_answer_to_the_first()
    {
        var caller = new Caller(TestActor, "the probe", Eventually.Limit) { Lateness = TimeSpan.FromMilliseconds(50) };
        var call = caller.CallAsync<Loaded>(Large, default);
        var request = ExpectMsg<Chunk>();
        var late = LastSender;
        var repeat = ExpectMsg<Chunk>();
        Assert.Equal((0, 16, 0, 1), (request.Index, request.End, repeat.Index, repeat.End));

        late.Tell(Split(request.Call, new Loaded { Threads = 2 })[0]);
        Assert.Equal(2, (await call).Threads);
        Assert.True(caller.Meter.Read().Repeats > 0);
    }

    [Fact]
    public void Chunks_shrink_when_one_takes_long()
    {
        using var over = new CancellationTokenSource();
        var caller = new Caller(TestActor, "the probe", Eventually.Limit) { Lateness = Eventually.Limit };
        _ = caller.CallAsync<Loaded>(Large, over.Token);
        var first = ExpectMsg<Chunk>();
        Thread.Sleep(1300);
        LastSender.Tell(new Receipt { Received = first.End });
        Assert.InRange(ExpectMsg<Chunk>().Data.Length, 1, first.Data.Length - 1);
        over.Cancel();
    }

    [Fact]
    public void An_idle_entity_stays_while_its_job_runs_and_goes_by_itself_afterwards()
    {
        var (isRunning, doubts) = (true, 0);
        Func<bool> isWanted = () => Interlocked.Increment(ref doubts) > 0 && isRunning;
        var entity = ChildActorOf(Props.Create(() => new CallActor(echo, "there", new TrafficMeter(), isWanted)));
        void Idle() => Enumerable.Repeat(new CallActor.Tick(), 100).ToList().ForEach(entity.Tell);
        Idle();
        Eventually.Sees(() => doubts, count => count > 6);
        ExpectNoMsg(TimeSpan.FromMilliseconds(50));

        isRunning = false;
        Idle();
        ExpectMsg<Passivate>();
    }

    [Fact]
    public async Task A_caller_gives_up_on_silence_and_names_the_target()
    {
        var caller = new Caller(TestActor, "the probe", TimeSpan.Zero) { Lateness = TimeSpan.FromMilliseconds(10) };
        var failure = await Assert.ThrowsAsync<TransientException>(() => caller.CallAsync<Loaded>(new Load(), default));
        Assert.Equal("the probe does not answer", failure.Message);
    }

    private static Chunk[] Split(string call, IMessage message)
    {
        var parcel = new Parcel(call, message);
        return [.. Enumerable.Range(0, parcel.Units).Chunk(Chunk.MostUnits).Select(run => parcel.Cut(run[0], 256))];
    }

    private static object Damaged(object frame) =>
        frame is Chunk chunk ? new Chunk(chunk) { Data = ByteString.CopyFrom(chunk.Data.Span[1..]) } : frame;

    private Caller CallerWith(Func<object, object> network) =>
        new(callee, "the echo", Eventually.Limit) { Wrap = network };

    private void ExpectReceipt(Receipt.Types.State state) => Assert.Equal(state, ExpectMsg<Receipt>().State);

    private object Poll(string call, int index)
    {
        callee.Tell(new Poll { Call = call, Index = index, Wanted = Chunk.MostUnits }, TestActor);
        return ExpectMsg<object>();
    }

    /// <summary>Answers with the request, once it is released.</summary>
    private sealed class Echo : IService
    {
        private readonly TaskCompletionSource released = new();

        public ConcurrentQueue<CancellationToken> Requests { get; } = [];

        public void Release() => released.TrySetResult();

        public async Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation)
        {
            Requests.Enqueue(cancellation);
            await (request is Grow ? throw new LimitException("too much") : released.Task);
            return request;
        }
    }
}
