using System.Net;
using System.Net.Sockets;

namespace AmlDl.Cluster.Tests.Support;

internal static class Ports
{
    /// <summary>A port of loopback on which nothing listens.</summary>
    public static int Closed()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
