using System.Diagnostics;
using AmlDl.Cluster.Client;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Models;
using AmlDl.Learning;

namespace AmlDl;

/// <summary>
/// Runs jobs on a cluster, with the results that <see cref="Engine.Local"/> gives. Any number of threads may call it at
/// once. The nodes choose their own threads, so the <c>Threads</c> of a job's options has no effect on them.
/// </summary>
/// <example><code>
/// using var engine = ClusterEngine.Connect(["127.0.0.1:2552"]);
/// var result = engine.Check(Aml.Load("embedding.aml"));
/// </code></example>
public sealed class ClusterEngine : Engine
{
    private readonly ClusterClient client;
    private readonly int? partitions;

    internal ClusterEngine(ClusterClient client, int? partitions)
    {
        this.client = client;
        this.partitions = partitions;
    }

    /// <summary>Connects to a running cluster.</summary>
    /// <param name="addresses">One node or more, each as <c>host:port</c>.</param>
    /// <param name="security">Certificates, which any address but loopback needs.</param>
    /// <param name="partitions">
    /// The most parts that the duples are cut into; by default it goes by their size and the nodes' memory.
    /// </param>
    /// <param name="cancellation">Gives up connecting.</param>
    /// <exception cref="InputException">An address or a certificate is bad.</exception>
    /// <exception cref="UnavailableException">
    /// No node answers in ten seconds, or the cluster runs another version.
    /// </exception>
    public static ClusterEngine Connect(
        IEnumerable<string> addresses,
        ClusterSecurity? security = null,
        int? partitions = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(addresses);
        CheckRange(partitions);
        return new ClusterEngine(
            ClusterClient.Connect(addresses, security ?? new ClusterSecurity(), cancellation), partitions);
    }

    /// <summary>
    /// Starts a cluster of one node inside this process. It and its jobs end when the engine is disposed of.
    /// </summary>
    /// <param name="threads">The node's threads, or 0 for every core.</param>
    /// <param name="partitions">
    /// The most parts that the duples are cut into; by default it goes by their size and the nodes' memory.
    /// </param>
    public static ClusterEngine Embedded(int threads = 0, int? partitions = null)
    {
        CheckRange(partitions);
        return new ClusterEngine(new ClusterClient(new EmbeddedLink(threads)), partitions);
    }

    private protected override CheckResult RunCheck(
        Embedding embedding, CheckOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        return Solve("check", embedding, options.Explain, model: null, progress, cancellation).Check.ToResult();
    }

    private protected override ModelResult RunModel(
        Embedding embedding, ModelOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        try
        {
            var result = Solve("model", embedding, explain: 0, options, progress, cancellation);
            return result.Model?.ToResult(embedding)
                ?? throw ModelBuilder.Inconsistent(embedding, result.Check.Conflicts[0]);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // No round had begun, and the local builder knows what a model is then.
            return ModelBuilder.Build(embedding, options, progress, cancellation);
        }
    }

    private protected override LearnResult RunLearn(
        Table table, LearnOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        progress?.Report(new WorkProgress("preparing", 0, 0));
        var data = PreparedRows.Of(table, options, cancellation);
        return Run(Pack, progress, cancellation).Learn.ToResult(data.Warnings);

        JobRequest Pack(IParts parts)
        {
            var request = new JobRequest { Title = "learn", Learn = LearnRequest.Of(options.Time - clock.Elapsed) };
            parts.Write(PartNames.Training, data.Write);
            return request;
        }
    }

    private protected override void Release() => client.Dispose();

    private JobResult Solve(
        string title,
        Embedding embedding,
        int explain,
        ModelOptions? model,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        return Run(Pack, progress, cancellation);

        JobRequest Pack(IParts parts) => new EmbeddingPacker(parts, model)
            .Finish(title, embedding, explain, partitions, () => client.Survey(cancellation));
    }

    private JobResult Run(
        Func<IParts, JobRequest> pack, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var job = JobIds.Draw();
        using (var parts = new PartSender(Task.FromResult(client), job, cancellation) { Progress = progress })
        {
            var request = pack(parts);

            // An empty presentation has a later client show the result in the default way.
            parts.Write(PartNames.Presentation, []);
            parts.Submit(request);
        }

        if (client.Follow(job, progress, cancellation) is { } result)
        {
            return result;
        }

        cancellation.ThrowIfCancellationRequested();
        throw new UnavailableException($"somebody cancelled job {job} before it had a result");
    }

    private static void CheckRange(int? partitions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(partitions ?? 1, 1, nameof(partitions));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(partitions ?? 1, Cuts.MostTargets, nameof(partitions));
    }
}
