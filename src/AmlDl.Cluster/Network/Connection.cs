using System.Buffers;
using System.Buffers.Binary;
using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace AmlDl.Cluster.Network;

/// <summary>
/// Carries Akka's frames over a stream, each after its length in four bytes. It has a thread for each direction, so
/// that heartbeats never wait for the pool, whose threads the store can block. Any failure only ends the connection.
/// </summary>
internal sealed class Connection(Stream stream, Address local, Address remote) : AssociationHandle(local, remote)
{
    /// <summary>A chunk is at most 256 KiB.</summary>
    public const int MostFrameBytes = 512 << 10;

    private const int MostUnsentBytes = 4 << 20;
    private const int HeaderBytes = sizeof(int);

    // How long the last frames may take, when the peer has stopped reading.
    private static readonly TimeSpan FlushTime = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource closed = new();
    private readonly Queue<ByteString> unsent = [];
    private int unsentBytes;
    private bool isClosing;

    public Task Closed => closed.Task;

    /// <param name="refuse">Is told if the peer sends something other than frames.</param>
    public void Start(Action<string> refuse)
    {
        new Thread(() => UntilFailure(Send)) { IsBackground = true, Name = "send" }.Start();
        new Thread(() => Receive(refuse)) { IsBackground = true, Name = "receive" }.Start();
    }

    /// <summary>After a false, Akka keeps the frame and offers it again.</summary>
    public override bool Write(ByteString payload)
    {
        lock (unsent)
        {
            if (isClosing || unsentBytes > MostUnsentBytes)
            {
                return false;
            }

            unsent.Enqueue(payload);
            unsentBytes += payload.Length;
            Monitor.Pulse(unsent);
            return true;
        }
    }

    [Obsolete("Akka calls this through the overload that takes a reason.")]
    public override void Disassociate() => Finish();

    /// <summary>Sends what has been written, and closes.</summary>
    public void Finish()
    {
        StopTakingFrames();
        _ = Task.Delay(FlushTime).ContinueWith(_ => Close(), TaskScheduler.Default);
    }

    private void StopTakingFrames()
    {
        lock (unsent)
        {
            isClosing = true;
            Monitor.Pulse(unsent);
        }
    }

    private void Close()
    {
        StopTakingFrames();
        if (closed.TrySetResult())
        {
            stream.Dispose();
        }
    }

    private void UntilFailure(Action work)
    {
        try
        {
            work();
        }
        catch (Exception)
        {
            // Akka learns that the connection has ended, logs that, and makes another.
        }

        Close();
    }

    private void Send()
    {
        while (TakeFrame() is { } frame)
        {
            var buffer = ArrayPool<byte>.Shared.Rent(HeaderBytes + frame.Length);
            BinaryPrimitives.WriteInt32LittleEndian(buffer, frame.Length);
            frame.CopyTo(buffer, HeaderBytes);
            stream.Write(buffer, 0, HeaderBytes + frame.Length);
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private ByteString? TakeFrame()
    {
        lock (unsent)
        {
            while (unsent.Count == 0 && !isClosing)
            {
                Monitor.Wait(unsent);
            }

            unsentBytes -= unsent.TryDequeue(out var frame) ? frame.Length : 0;
            return frame;
        }
    }

    private void Receive(Action<string> refuse)
    {
        // Even if the connection has ended by now, Akka must be told so once it listens.
        var listening = ReadHandlerSource.Task;
        UntilFailure(() =>
        {
            Task.WaitAny(listening, Closed);
            var header = new byte[HeaderBytes];
            while (!Closed.IsCompleted)
            {
                stream.ReadExactly(header);
                var length = BinaryPrimitives.ReadUInt32LittleEndian(header);
                if (length > MostFrameBytes)
                {
                    refuse("it does not speak amldl's protocol, or only one of the two ends uses TLS");
                    return;
                }

                var frame = GC.AllocateUninitializedArray<byte>((int)length);
                stream.ReadExactly(frame);
                listening.Result.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(frame)));
            }
        });
        _ = listening.ContinueWith(
            listener => listener.Result.Notify(new Disassociated(DisassociateInfo.Unknown)), TaskScheduler.Default);
    }
}
