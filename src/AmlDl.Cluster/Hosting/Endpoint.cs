using System.Globalization;
using System.Net;
using Akka.Actor;

namespace AmlDl.Cluster.Hosting;

/// <summary>Where a node listens. Akka compares hosts as text, so each is kept in one spelling.</summary>
internal sealed record Endpoint
{
    public const int DefaultPort = 2552;
    public const string Loopback = "127.0.0.1";
    public const string SystemName = "amldl";

    /// <exception cref="InputException">The host is neither a name nor an address.</exception>
    public Endpoint(string host, int port)
    {
        Host = host.ToLowerInvariant() switch
        {
            "localhost" => Loopback,
            var name when Uri.CheckHostName(name) is UriHostNameType.Dns or UriHostNameType.IPv4 => name,
            _ => throw new InputException($"found the host '{host}', wanted a name or an IPv4 address"),
        };
        Port = port;
    }

    public string Host { get; }

    public int Port { get; }

    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    public static Endpoint Of(Address address) => new(address.Host!, address.Port!.Value);

    /// <exception cref="InputException">It is not <c>HOST:PORT</c>.</exception>
    public static Endpoint Parse(string text) =>
        text.Trim().Split(':') is [var host, var digits]
        && ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
            ? new Endpoint(host, port)
            : throw new InputException($"found the address '{text}', wanted HOST:PORT, as in {Loopback}:{DefaultPort}");

    /// <summary>
    /// Akka's name for the node here, whose scheme depends on whether <paramref name="from"/> uses TLS.
    /// </summary>
    public Address AddressFrom(ActorSystem from) =>
        new(((ExtendedActorSystem)from).Provider.DefaultAddress.Protocol, SystemName, Host, Port);

    public override string ToString() => $"{Host}:{Port}";
}
