using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using AmlDl.Cluster.Hosting;

namespace AmlDl.Cluster.Network;

/// <summary>Takes connections, for the cluster's protocol and for HTTP.</summary>
internal static class Listeners
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(100);

    /// <exception cref="UnavailableException">The port is taken, or the address is not this machine's.</exception>
    public static Socket Open(Endpoint endpoint)
    {
        var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            var address = IPAddress.TryParse(endpoint.Host, out var given)
                ? given
                : Dns.GetHostAddresses(endpoint.Host, AddressFamily.InterNetwork).FirstOrDefault()
                    ?? throw new SocketException((int)SocketError.HostNotFound);
            listener.Bind(new IPEndPoint(address, endpoint.Port));
            listener.Listen();
            return listener;
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            throw new UnavailableException($"cannot listen on {endpoint}: {failure.Message}");
        }
    }

    public static int PortOf(Socket listener) => ((IPEndPoint)listener.LocalEndPoint!).Port;

    /// <summary>Serves and then closes each connection, until the listener is disposed of, whatever fails.</summary>
    public static async Task AcceptAsync(Socket listener, Func<Socket, Task> serve, Action<LogEntry> log)
    {
        while (!listener.SafeHandle.IsClosed)
        {
            try
            {
                var socket = await listener.AcceptAsync();
                _ = Task.Run(() => ServeAsync(socket));
            }
            catch (Exception failure)
            {
                // As when the process is out of file handles or memory, which may pass.
                await Task.Delay(RetryPause);
                if (!listener.SafeHandle.IsClosed)
                {
                    log(LogEntry.Warning("waiting", $"cannot take a connection: {failure.Message}"));
                }
            }
        }

        async Task ServeAsync(Socket socket)
        {
            try
            {
                await serve(socket);
            }
            catch (Exception failure) when (failure
                is IOException or SocketException or OperationCanceledException or AuthenticationException)
            {
                // The peer has gone, or has been refused.
            }
            catch (Exception failure)
            {
                log(LogEntry.Warning("request-failed", $"{failure.GetType().Name}: {failure.Message}"));
            }
            finally
            {
                socket.Dispose();
            }
        }
    }
}
