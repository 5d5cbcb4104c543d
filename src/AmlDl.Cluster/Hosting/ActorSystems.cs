using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Persistence.Sql;
using AmlDl.Cluster.Network;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Hosting;

/// <summary>Configures and starts Akka for a node or for a client.</summary>
internal static class ActorSystems
{
    public const string ClientPrefix = "amldl-client-";

    private const string JournalInMemory = "akka.persistence.journal.plugin = akka.persistence.journal.inmem";

    /// <summary>The settings that every process has, among them the serializers.</summary>
    public static Config Shared
    {
        get
        {
            var bindings = Manifests.All.Values.Select(kind => $"\"{kind.ClrType.FullName}, AmlDl.Cluster\" = amldl");
            var block = $"akka.actor.serialization-bindings {{\n{string.Join('\n', bindings)}\n}}";
            return ConfigurationFactory.ParseString(block).WithFallback(Resource("remote.hocon"));
        }
    }

    /// <summary>
    /// A client is no member and takes no calls: answers come back over the connection that it made. Akka wants an
    /// address of it all the same, so it has a name that no client on another machine has.
    /// </summary>
    public static ActorSystem ForClient(MutualTls? tls, Action<LogEntry>? log = null) => Start(
        $"{ClientPrefix}{Guid.NewGuid():N}",
        Shared,
        new Sockets(new Endpoint(Endpoint.Loopback, 1), listener: null, tls, log ?? (_ => { })));

    public static ActorSystem ForNode(NodeSettings settings, Database database, Sockets sockets)
    {
        // Calls to the store block their threads, and the pool adds threads too slowly for the heartbeats behind them.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, 16 + Environment.ProcessorCount), ports);

        var config = ConfigurationFactory.ParseString(MemoryRole.Setting)
            .WithFallback(settings.Overrides)
            .WithFallback(settings.IsDurable ? Journal(database) : JournalInMemory)
            .WithFallback(Resource("node.hocon"))
            .WithFallback(Shared)
            .WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig());
        return Start(Endpoint.SystemName, config, sockets);
    }

    private static Config Journal(Database database) => ConfigurationFactory
        .ParseString(
            $$"""
            akka.persistence.journal.sql {
              connection-string = {{Quoted(database.ConnectionString)}}
              provider-name = {{Quoted(database.Provider)}}
            }
            """)
        .WithFallback(Resource("node.hocon"))
        .WithFallback(SqlPersistence.DefaultConfiguration);

    private static ActorSystem Start(string name, Config config, Sockets sockets) =>
        ActorSystem.Create(name, ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), sockets));

    private static Config Resource(string name) =>
        ConfigurationFactory.FromResource(name, typeof(ActorSystems).Assembly);

    private static string Quoted(string text) =>
        $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
