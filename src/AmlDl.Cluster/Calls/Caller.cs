using System.Diagnostics;
using Akka.Actor;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Calls;

/// <summary>The asking end of calls to a <see cref="CallActor"/>. It repeats whatever gets no answer.</summary>
/// <param name="target">The actor, or a shard region.</param>
/// <param name="name">Who that is, for messages.</param>
/// <param name="patience">How long the target may stay silent.</param>
internal sealed class Caller(ICanTell target, string name, TimeSpan patience)
{
    private const int MostDamagedChunks = 3;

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
        var chunks = Chunk.Split(Guid.NewGuid().ToString("N"), request);
        try
        {
            List<Chunk>? reply;
            while ((reply = await ExchangeAsync(chunks, cancellation)) is null)
            {
                Meter.CountRepeat();
            }

            var message = Chunk.Join(reply);
            Meter.CountCall(reply[0].Node, chunks.Concat(reply).Sum(chunk => (long)chunk.Data.Length));
            return message as TReply ?? throw (message as Fault)?.ToException() ?? IService.Unexpected(message);
        }
        catch (OperationCanceledException)
        {
            target.Tell(Wrap(new Drop { Call = chunks[0].Call }), ActorRefs.NoSender);
            throw;
        }
    }

    /// <summary>
    /// The chunks of the reply; or null if the target has lost the call, as when it moved to another node.
    /// </summary>
    private async Task<List<Chunk>?> ExchangeAsync(Chunk[] request, CancellationToken cancellation)
    {
        List<Chunk> reply = [];
        var sent = 0;
        var damaged = 0;
        while (reply.Count == 0 || reply.Count < reply[0].Count)
        {
            object frame = sent < request.Length
                ? request[sent]
                : new Poll { Call = request[0].Call, Index = reply.Count };
            switch (await AskAsync(frame, cancellation))
            {
                case Chunk { IsWhole: true } chunk when chunk.Index == reply.Count:
                    reply.Add(chunk);
                    sent = request.Length;
                    break;
                case Receipt { State: Receipt.Types.State.Working }:
                    sent = Math.Min(sent + 1, request.Length);
                    break;
                case Receipt { State: Receipt.Types.State.Unknown }:
                    return null;
                default:
                    if (++damaged == MostDamagedChunks)
                    {
                        throw new UnavailableException(
                            $"chunks keep being damaged on the way to or from {name}: their checksums do not match");
                    }

                    break;
            }
        }

        return reply;
    }

    private async Task<object> AskAsync(object frame, CancellationToken cancellation)
    {
        var silence = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                return await target.Ask<object>(Wrap(frame), Lateness, cancellation);
            }
            catch (AskTimeoutException)
            {
                Meter.CountRepeat();
                if (silence.Elapsed >= patience)
                {
                    throw new TransientException($"{name} does not answer");
                }
            }
        }
    }
}
