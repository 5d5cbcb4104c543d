using AmlDl.Cluster.Client;

namespace AmlDl.Cluster;

/// <summary>
/// A connection by which to submit, follow, list and cancel the jobs of a cluster. It rides out a node's failure, and
/// throws <see cref="UnavailableException"/> when that takes too long.
/// </summary>
internal sealed class ClusterJobs : IDisposable
{
    private readonly ClusterClient client;

    private ClusterJobs(ClusterClient client)
    {
        this.client = client;
    }

    public ClusterClient Client => client;

    /// <inheritdoc cref="ClusterClient.Connect"/>
    public static ClusterJobs Connect(
        IEnumerable<string> addresses, ClusterSecurity security, CancellationToken cancellation) =>
        new(ClusterClient.Connect(addresses, security, cancellation));

    /// <summary>Starts a cluster of one node inside this process, which ends with the connection.</summary>
    public static ClusterJobs Embedded(int threads) => new(new ClusterClient(new EmbeddedLink(threads)));

    /// <summary>An engine that takes this connection over.</summary>
    public Engine ToEngine(int? partitions) => new ClusterEngine(client, partitions);

    /// <summary>
    /// Waits for a job that another client submitted; null if it was cancelled before it had a result. Cancellation
    /// leaves it running.
    /// </summary>
    /// <exception cref="AmlException">The job failed, or there is none.</exception>
    public JobOutcome? Fetch(string job, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var status = client.Wait(job, progress, cancellation);
        return client.ResultOf(status, cancellation) is { } result
            ? new KeptInput(new FetchedParts(client, job, cancellation), status.Accepted.Request, result).Restore()
            : null;
    }

    /// <inheritdoc cref="ClusterClient.Status"/>
    public JobSummary Status(string job, CancellationToken cancellation) => new(client.Status(job, cancellation));

    /// <summary>Ends a job with what it has, and waits until it has ended.</summary>
    public JobSummary Cancel(string job, CancellationToken cancellation) =>
        new(client.Wait(client.Stop(job, cancellation).Job, progress: null, cancellation));

    /// <inheritdoc cref="ClusterClient.List"/>
    public IReadOnlyList<JobSummary> List(int most, CancellationToken cancellation) =>
        [.. client.List(most, cancellation).Select(status => new JobSummary(status))];

    public void Dispose() => client.Dispose();
}
