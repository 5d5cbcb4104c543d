using System.Diagnostics;
using Akka.Actor;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Calls;

/// <summary>
/// The asking end of calls to a <see cref="CallActor"/>. It repeats whatever gets no answer. A call begins with small
/// chunks and sizes the next by the time that the last took, so that however slow the link is, and however many calls
/// share it, about a second's worth is on the way.
/// </summary>
/// <param name="target">The actor, or a shard region.</param>
/// <param name="name">Who that is, for messages.</param>
/// <param name="patience">How long the target may stay silent.</param>
internal sealed class Caller(ICanTell target, string name, TimeSpan patience)
{
    private const int MostDamagedChunks = 3;
    private const int FirstUnits = 16;
    private const int LeastUnits = 4;
    private const int MostGrowth = 4;

    // A target is not silent while a chunk could still be crossing a link of this speed.
    private const double SlowestBytesInSecond = 16 << 10;

    /// <summary>Puts a frame into the envelope that the target wants.</summary>
    public Func<object, object> Wrap { get; init; } = frame => frame;

    public TrafficMeter Meter { get; init; } = new();

    /// <summary>How long to wait before a frame is sent again.</summary>
    public TimeSpan Lateness { get; init; } = CallActor.Hold * 3;

    /// <exception cref="TransientException">The target stayed silent, or cannot do it now.</exception>
    /// <exception cref="AmlException">It refused.</exception>
    public async Task<TReply> CallAsync<TReply>(IMessage request, CancellationToken cancellation)
        where TReply : class, IMessage
    {
        var parcel = new Parcel(Guid.NewGuid().ToString("N"), request);
        try
        {
            List<Chunk>? reply;
            while ((reply = await ExchangeAsync(parcel, cancellation)) is null)
            {
                Meter.CountRepeat();
            }

            var message = Chunk.Join(reply);
            Meter.CountCall(reply[0].Node, parcel.Bytes + reply.Sum(chunk => (long)chunk.Data.Length));
            return message as TReply ?? throw (message as Fault)?.ToException() ?? IService.Unexpected(message);
        }
        catch (OperationCanceledException)
        {
            target.Tell(Wrap(new Drop { Call = parcel.Call }), ActorRefs.NoSender);
            throw;
        }
    }

    /// <summary>The units that would cross in a second, if <paramref name="units"/> took so long.</summary>
    private static int Resize(int units, TimeSpan took) =>
        (int)Math.Clamp(units * Math.Min(MostGrowth, 1 / took.TotalSeconds), LeastUnits, Chunk.MostUnits);

    /// <summary>
    /// The chunks of the reply; or null if the target has lost the call, as when it moved to another node.
    /// </summary>
    private async Task<List<Chunk>?> ExchangeAsync(Parcel request, CancellationToken cancellation)
    {
        List<Chunk> reply = [];
        var (sent, received, damaged, units) = (0, 0, 0, FirstUnits);
        while (reply.Count == 0 || received < reply[0].Count)
        {
            var bytes = Math.Min(units, received == 0 ? request.Units - sent : reply[0].Count - received) * Chunk.Unit;
            var start = Stopwatch.GetTimestamp();
            switch (await AskAsync(FrameOf, units, bytes, cancellation))
            {
                case Chunk { IsWhole: true } chunk when chunk.Index == received:
                    reply.Add(chunk);
                    (sent, received) = (request.Units, chunk.End);
                    break;
                case Receipt { State: Receipt.Types.State.Working } receipt:
                    sent = receipt.Received;
                    break;
                case Receipt { State: Receipt.Types.State.Unknown }:
                    return null;
                case var _ when ++damaged == MostDamagedChunks:
                    throw new UnavailableException(
                        $"chunks keep being damaged on the way to or from {name}: their checksums do not match");
            }

            // While the work goes on, no data crosses.
            if (sent < request.Units || received > 0)
            {
                units = Resize(units, Stopwatch.GetElapsedTime(start));
            }
        }

        return reply;

        object FrameOf(int size) => sent < request.Units
            ? request.Cut(sent, size)
            : new Poll { Call = request.Call, Index = received, Wanted = size };
    }

    /// <summary>
    /// A frame without an answer may be lost or only slow. So its repeats are of one unit, which adds little to the
    /// line, and the answer to any of them will do.
    /// </summary>
    private async Task<object> AskAsync(Func<int, object> frameOf, int units, int bytes, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var crossing = TimeSpan.FromSeconds(bytes / SlowestBytesInSecond);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<Task<object>> attempts = [];
        try
        {
            do
            {
                cancellation.ThrowIfCancellationRequested();
                attempts.Add(target.Ask<object>(Wrap(frameOf(attempts.Count == 0 ? units : 1)), null, over.Token));
                var answered = Task.WhenAny(attempts);
                await ((Task)answered.WaitAsync(Lateness, cancellation))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (answered.IsCompleted)
                {
                    return await await answered;
                }

                cancellation.ThrowIfCancellationRequested();
                Meter.CountRepeat();
            }
            while (Stopwatch.GetElapsedTime(start) - crossing < patience);
        }
        finally
        {
            over.Cancel();
        }

        throw new TransientException($"{name} does not answer");
    }
}
