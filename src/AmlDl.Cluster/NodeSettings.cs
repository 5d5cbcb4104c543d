using System.Globalization;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Network;

namespace AmlDl.Cluster;

/// <summary>How to run a node.</summary>
internal sealed record NodeSettings
{
    /// <summary>The name by which other nodes and clients reach this one.</summary>
    public string Host { get; init; } = Endpoint.Loopback;

    /// <summary>The port, or 0 for any that is free.</summary>
    public int Port { get; init; } = Endpoint.DefaultPort;

    /// <summary>The interface to listen on, if it is not that of <see cref="Host"/>.</summary>
    public string? Bind { get; init; }

    /// <summary>Nodes to join. Only the first of them, or a node that has none, may found a cluster.</summary>
    public IReadOnlyList<Endpoint> Join { get; init; } = [];

    /// <summary>The path of an SQLite file, or a PostgreSQL connection string.</summary>
    public string Store { get; init; } = "amldl-cluster.db";

    /// <summary>Threads for kernels, or 0 for every core.</summary>
    public int Threads { get; init; }

    public ClusterSecurity Security { get; init; } = new();

    /// <summary>How long a job's parts and result outlast its end.</summary>
    public TimeSpan KeepJobs { get; init; } = TimeSpan.FromDays(7);

    public long MaxJobBytes { get; init; } = 8L << 30;

    /// <summary>Where to serve metrics and health, if anywhere.</summary>
    public Endpoint? Http { get; init; }

    /// <summary>How long a part of the node may give no sign of life before the node ends.</summary>
    public TimeSpan MaxStall { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Akka settings in HOCON, which override ours.</summary>
    public string Overrides { get; init; } = "";

    /// <summary>
    /// False for an embedded node, whose jobs end with its process, so that a journal in memory will do.
    /// </summary>
    public bool IsDurable { get; init; } = true;

    /// <exception cref="InputException">The host is none that others could use.</exception>
    public Endpoint Endpoint => Host == "0.0.0.0"
        ? throw new InputException("found the host 0.0.0.0, wanted the name that others use; give 0.0.0.0 to --bind")
        : new Endpoint(Host, Port);

    /// <summary>Reads settings from a HOCON file.</summary>
    /// <exception cref="InputException">It cannot be read, or holds a bad setting.</exception>
    public static NodeSettings Read(string path) => NodeConfigFile.Read(path);

    /// <summary>Reads a value of <see cref="Http"/>. A port alone is one of loopback.</summary>
    /// <exception cref="InputException">It is neither <c>PORT</c> nor <c>ADDRESS:PORT</c>.</exception>
    public static Endpoint HttpAt(string text)
    {
        var colon = text.LastIndexOf(':');
        return ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? new Endpoint(colon < 0 ? Endpoint.Loopback : text[..colon], port)
            : throw new InputException($"found '{text}' after --http, wanted PORT or ADDRESS:PORT, as in 9552");
    }

    /// <summary>The same settings with another <see cref="Http"/>.</summary>
    /// <exception cref="InputException">The address is bad.</exception>
    public NodeSettings Serving(string http) => this with { Http = HttpAt(http) };

    /// <summary>The same settings with other nodes to join, each as <c>host:port</c>.</summary>
    /// <exception cref="InputException">An address is bad.</exception>
    public NodeSettings Joining(IEnumerable<string> nodes) => this with { Join = [.. nodes.Select(Endpoint.Parse)] };

    /// <exception cref="InputException">
    /// The node would be open to a network without certificates, or one is bad.
    /// </exception>
    public MutualTls? LoadTls() => MutualTls.For(Security, [Endpoint, new Endpoint(Bind ?? Host, Port), .. Join]);
}
