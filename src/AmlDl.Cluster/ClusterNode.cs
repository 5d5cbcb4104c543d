using AmlDl.Cluster.Client;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Monitoring;

namespace AmlDl.Cluster;

/// <summary>The members of a cluster as one node sees them, each as <c>host:port</c>.</summary>
internal sealed record NodeHealth(IReadOnlyList<string> Members, IReadOnlyList<string> Unreachable);

/// <summary>Runs a node in this process, or asks after one that runs elsewhere.</summary>
internal static class ClusterNode
{
    /// <summary>Joins and works, and hands its jobs over when it is told to <paramref name="leave"/>.</summary>
    /// <exception cref="AmlException">It cannot start, join or serve, or the cluster has put it out.</exception>
    public static void Run(NodeSettings settings, Action<LogEntry> write, CancellationToken leave)
    {
        var log = new NodeLog(write);
        using var node = new Node(settings, log.Write);
        var watchdog = new Watchdog(node.Vitals, settings.MaxStall);
        using var http = settings.Http is { } endpoint
            ? new HttpServer(endpoint, new NodeMonitor(node, log, watchdog).Pages, log.Write)
            : null;
        if (http is not null)
        {
            log.Write(LogEntry.Info("http", $"serving /metrics, /healthz and /readyz at http://{http.Endpoint}"));
        }

        try
        {
            var running = node.RunAsync(leave);
            watchdog.Guard(running);
            running.GetAwaiter().GetResult();
        }
        catch (Exception failure)
        {
            log.Write(LogEntry.Error(failure is PutOutException ? "downed" : "stopped", ReasonOf(failure)));
            if (failure is AmlException)
            {
                throw;
            }

            throw new UnavailableException($"{ReasonOf(failure)}; start it again to rejoin");
        }
    }

    /// <summary>Why a node ends, in a sentence for its log.</summary>
    public static string ReasonOf(Exception failure) => failure switch
    {
        AmlException known => known.Diagnostics[0].Message,
        PutOutException => failure.Message,
        _ when failure.GetBaseException() is OutOfMemoryException => "this node has run out of memory",
        _ => $"a fault in this node: {failure}",
    };

    /// <summary>Asks the node that runs with these settings whether it is well.</summary>
    /// <exception cref="UnavailableException">It does not answer, or cannot write to its store.</exception>
    public static NodeHealth Examine(NodeSettings settings, CancellationToken cancellation)
    {
        using var client = ClusterClient.Connect([settings.Endpoint.ToString()], settings.Security, cancellation);
        var health = client.Examine(cancellation);
        return health.StoreFailure.Length == 0
            ? new NodeHealth(health.Members, health.Unreachable)
            : throw new UnavailableException($"the node {settings.Endpoint} runs, but {health.StoreFailure}");
    }
}
