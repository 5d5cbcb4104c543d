using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>A port of loopback that passes connections on slowly, or closes them if nothing is behind it.</summary>
internal sealed class Proxy : IDisposable
{
    private readonly TcpListener listener;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly IPEndPoint behind;
    private readonly int bitsInSecond;
    private int connections;
    private long bytesSent;

    public Proxy(string address, string behind = null, int bitsInSecond = 0)
    {
        this.behind = behind is null ? null : IPEndPoint.Parse(behind);
        this.bitsInSecond = bitsInSecond;
        listener = new TcpListener(IPEndPoint.Parse(address));
        listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    public int Connections => connections;

    /// <summary>What has crossed towards the port behind.</summary>
    public long BytesSent => Interlocked.Read(ref bytesSent);

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = PassOnAsync(await listener.AcceptTcpClientAsync());
        }
    }

    private async Task PassOnAsync(TcpClient accepted)
    {
        using var near = accepted;
        Interlocked.Increment(ref connections);
        if (behind is not null)
        {
            using var far = new TcpClient();
            await far.ConnectAsync(behind);
            await Task.WhenAny(
                CopyAsync(near.GetStream(), far.GetStream(), count => Interlocked.Add(ref bytesSent, count)),
                CopyAsync(far.GetStream(), near.GetStream(), _ => { }));
        }
    }

    private async Task CopyAsync(Stream from, Stream to, Action<int> count)
    {
        var buffer = new byte[2048];
        var due = TimeSpan.Zero;
        while (await from.ReadAsync(buffer) is > 0 and var length)
        {
            due = Later(due, clock.Elapsed - TimeSpan.FromMilliseconds(20));
            due += TimeSpan.FromSeconds(length * 8.0 / bitsInSecond);
            await Task.Delay(Later(due - clock.Elapsed, TimeSpan.Zero));
            count(length);
            await to.WriteAsync(buffer.AsMemory(0, length));
        }

        static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;
    }
}
