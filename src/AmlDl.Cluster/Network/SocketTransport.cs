using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;
using AmlDl.Cluster.Hosting;

namespace AmlDl.Cluster.Network;

/// <summary>What a process gives its <see cref="SocketTransport"/>.</summary>
/// <param name="self">How others name it.</param>
/// <param name="listener">Where a node takes connections. A client takes none.</param>
/// <param name="tls">Null for plain TCP.</param>
/// <param name="log">Is told of peers that are refused, and of renewed certificates.</param>
internal sealed class Sockets(Endpoint self, Socket? listener, MutualTls? tls, Action<LogEntry> log) : Setup
{
    public Endpoint Self => self;

    public Socket? Listener => listener;

    public MutualTls? Tls => tls;

    public Action<LogEntry> Log => log;

    /// <summary>The connections that are open.</summary>
    public ConcurrentDictionary<Connection, bool> Open { get; } = [];

    public static Sockets Of(ActorSystem system) => system.Settings.Setup.Get<Sockets>().Value;
}

/// <summary>
/// Akka's connections, over the sockets and the TLS of .NET. Akka's own transport ends the whole process's work when
/// one handshake that it began fails, shows no intermediate certificates and never reads a certificate again. The
/// frames are the same, so a process of an earlier release is still told that the versions differ.
/// </summary>
internal sealed class SocketTransport : Transport
{
    public const string Refused = "peer-refused";

    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(15);

    private readonly Sockets sockets;
    private readonly Address address;

    /// <summary>Akka calls this, as <c>remote.hocon</c> tells it to.</summary>
    public SocketTransport(ActorSystem system, Config config)
    {
        sockets = Sockets.Of(system);
        (System, Config) = (system, config);
        SchemeIdentifier = sockets.Tls is null ? "tcp" : "ssl.tcp";
        MaximumPayloadBytes = Connection.MostFrameBytes;
        address = new Address(SchemeIdentifier, system.Name, sockets.Self.Host, sockets.Self.Port);
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        var akka = new TaskCompletionSource<IAssociationEventListener>(
            TaskCreationOptions.RunContinuationsAsynchronously);
        if (sockets.Listener is { } listener)
        {
            _ = Task.Run(async () =>
            {
                var told = await akka.Task;
                await Listeners.AcceptAsync(listener, socket => AdmitAsync(socket, told), sockets.Log);
            });
        }

        return Task.FromResult((address, akka));
    }

    public override bool IsResponsibleFor(Address remote) => true;

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        if (remoteAddress.System != Endpoint.SystemName)
        {
            throw new InvalidAssociationException("a client takes no connections");
        }

        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            using var patience = new CancellationTokenSource(ConnectTime);
            await socket.ConnectAsync(remoteAddress.Host!, remoteAddress.Port!.Value, patience.Token);
            return await OpenAsync(socket, remoteAddress, isServer: false, patience.Token);
        }
        catch (Exception failure)
        {
            // Without the cause, which Akka would take for a reason to shut down if it were one of TLS.
            socket.Dispose();
            var reason = failure is OperationCanceledException ? "no answer" : failure.Message;
            throw new InvalidAssociationException(reason);
        }
    }

    /// <summary>A command that gets this far shows that Akka's remoting is at work.</summary>
    public override Task<bool> ManagementCommand(object message) => Task.FromResult(true);

    public override Task<bool> Shutdown()
    {
        sockets.Listener?.Dispose();
        foreach (var connection in sockets.Open.Keys)
        {
            connection.Finish();
        }

        return Task.FromResult(true);
    }

    private async Task AdmitAsync(Socket socket, IAssociationEventListener akka)
    {
        using var patience = new CancellationTokenSource(ConnectTime);
        var from = (IPEndPoint)socket.RemoteEndPoint!;
        var remote = address.WithHost(from.Address.ToString()).WithPort(from.Port);
        var connection = await OpenAsync(socket, remote, isServer: true, patience.Token);
        akka.Notify(new InboundAssociation(connection));
        await connection.Closed;
    }

    private async Task<Connection> OpenAsync(Socket socket, Address remote, bool isServer, CancellationToken patience)
    {
        // A caller waits for each answer, so holding a frame back for others only costs time.
        socket.NoDelay = true;
        Stream stream = new NetworkStream(socket, ownsSocket: true);
        try
        {
            stream = sockets.Tls is { } tls ? await tls.SecureAsync(stream, isServer, sockets.Log, patience) : stream;
        }
        catch (AuthenticationException failure)
        {
            Refuse(failure.Message);
            throw;
        }

        var connection = new Connection(stream, address, remote);
        sockets.Open[connection] = true;
        _ = connection.Closed.ContinueWith(closed => sockets.Open.TryRemove(connection, out _), TaskScheduler.Default);
        connection.Start(Refuse);
        return connection;

        // The port of a peer that calls is another each time, and would make every entry a new one.
        void Refuse(string reason) => sockets.Log(
            LogEntry.Warning(Refused, $"{(isServer ? $"a peer at {remote.Host}" : Endpoint.Of(remote))}: {reason}"));
    }
}
