using System.Net.Sockets;
using Akka.Actor;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Network;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Client;

/// <summary>
/// A connection to one node of a cluster. When that one fails it turns to another: of those that the user gave, or of
/// the members that a node has told it of.
/// </summary>
internal sealed class RemoteLink : ILink
{
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan SlowNodeTime = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan NodePatience = TimeSpan.FromSeconds(5);

    private readonly ActorSystem system;
    private readonly Sockets sockets;
    private readonly bool mayLeaveLoopback;
    private volatile Endpoint[] known;
    private volatile Endpoint? current;
    private volatile string? objection;

    /// <exception cref="InputException">An address or a certificate is bad.</exception>
    public RemoteLink(IEnumerable<string> addresses, ClusterSecurity security)
    {
        known = [.. addresses.Select(Endpoint.Parse).Distinct()];
        Name = known.Length > 0
            ? string.Join(',', known.AsEnumerable())
            : throw new InputException("found no address of a cluster");
        var tls = MutualTls.For(security, known);
        mayLeaveLoopback = tls is not null || security.Insecure;
        system = ActorSystems.ForClient(
            tls, entry => objection = entry.Event == SocketTransport.Refused ? entry.Message : objection);
        sockets = Sockets.Of(system);
    }

    public string Name { get; }

    /// <summary>Waits for the first member that answers.</summary>
    /// <exception cref="UnavailableException">None does in time, or it runs another release.</exception>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            await FindMemberAsync(cancellation);
        }
        catch (TransientException failure)
        {
            throw new UnavailableException($"cannot reach the cluster at {Name}: {failure.Message}");
        }
    }

    public async Task<TReply> CallAsync<TReply>(IMessage request, CancellationToken cancellation)
        where TReply : class, IMessage
    {
        var node = current ?? await FindMemberAsync(cancellation);
        try
        {
            return await Joiner.GatewayAt(system, node, NodePatience).CallAsync<TReply>(request, cancellation);
        }
        catch (TransientException)
        {
            current = null;
            throw;
        }
    }

    /// <summary>Does not wait for Akka to wind down, which takes longer than many jobs.</summary>
    public void Dispose() => _ = system.Terminate();

    private async Task<Endpoint> FindMemberAsync(CancellationToken cancellation)
    {
        objection = null;
        using var search = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var greeted = Task.WhenAny(known.Select(node => GreetUntilReadyAsync(node, search.Token)));
        await Task.WhenAny(greeted, Task.Delay(ConnectTime, search.Token));

        // A node that keeps a connection open, and has not said that it is no member, may only be starved.
        search.CancelAfter(objection is null && !sockets.Open.IsEmpty ? SlowNodeTime : TimeSpan.Zero);
        var first = await greeted;
        await search.CancelAsync();
        cancellation.ThrowIfCancellationRequested();
        return current = first.IsCanceled
            ? throw new TransientException(objection ?? await DiagnoseAsync(known[0]))
            : await first;
    }

    private async Task<Endpoint> GreetUntilReadyAsync(Endpoint node, CancellationToken cancellation)
    {
        var caller = Joiner.GatewayAt(system, node, patience: TimeSpan.MaxValue);
        Greeting greeting;
        while (!(greeting = await caller.CallAsync<Greeting>(new Greet(), cancellation)).IsReady)
        {
            objection = $"the node {node} runs, but is not a member of a cluster";
            await Task.Delay(TimeSpan.FromMilliseconds(200), cancellation);
        }

        var members = greeting.Members.Select(Endpoint.Parse).Where(member => member.IsLoopback || mayLeaveLoopback);
        known = [.. known.Union(members)];
        return node;
    }

    /// <summary>Akka drops what it cannot deliver without a word, so a plain connection tells what is wrong.</summary>
    private async Task<string> DiagnoseAsync(Endpoint node)
    {
        try
        {
            using var probe = new TcpClient();
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
            await probe.ConnectAsync(node.Host, node.Port, patience.Token);
            var advice = sockets.Tls is null ? "it needs no --tls-cert" : "it trusts this certificate";
            return $"{node} takes connections and does not answer; "
                + $"check that {advice}, and that its --host is {node.Host}";
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            return failure is SocketException ? failure.Message.ToLowerInvariant() : "no answer";
        }
    }
}
