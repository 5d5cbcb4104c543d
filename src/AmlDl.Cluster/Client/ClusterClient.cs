using System.Diagnostics;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Client;

/// <summary>
/// Submits jobs, follows them and fetches their results. Every request may be repeated, so it rides out a failure by
/// asking again; when that has taken too long it throws <see cref="UnavailableException"/>. Any number of threads may
/// use it.
/// </summary>
internal sealed class ClusterClient(ILink link) : IDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a request that fails is tried: longer than a cluster takes to get over a dead node.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(90);

    /// <summary>How often an <see cref="Upload"/> renews its lease.</summary>
    public TimeSpan RenewalInterval { get; init; } = Keeper.LeaseTime / 6;

    /// <exception cref="InputException">An address or a certificate is bad.</exception>
    /// <exception cref="UnavailableException">No node answers.</exception>
    public static ClusterClient Connect(
        IEnumerable<string> addresses, ClusterSecurity security, CancellationToken cancellation)
    {
        var link = new RemoteLink(addresses, security);
        try
        {
            Block(() => link.ConnectAsync(cancellation));
            return new ClusterClient(link);
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    /// <summary>The number and the memory of the nodes.</summary>
    public Greeting Survey(CancellationToken cancellation) =>
        Call<Greeting>(new Greet { PlansJob = true }, cancellation);

    public Greeting Examine(CancellationToken cancellation) =>
        Call<Greeting>(new Greet { ProbesStore = true }, cancellation);

    /// <summary>
    /// Waits for a job's result. Cancellation stops the job, and gives what it has, or null for nothing.
    /// </summary>
    /// <exception cref="AmlException">The job failed.</exception>
    public JobResult? Follow(string job, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        JobStatus status;
        try
        {
            status = Wait(job, progress, cancellation);
        }
        catch (OperationCanceledException)
        {
            Stop(job, CancellationToken.None);
            status = Wait(job, progress, CancellationToken.None);
        }

        return ResultOf(status, CancellationToken.None);
    }

    /// <exception cref="InputException">The cluster has no such job.</exception>
    public JobStatus Status(string job, CancellationToken cancellation) =>
        Known(Call<JobStatus>(new Watch { Job = JobIds.Checked(job) }, cancellation));

    /// <summary>Asks a job to end with what it has. It may take a moment to do so.</summary>
    public JobStatus Stop(string job, CancellationToken cancellation) =>
        Known(Call<JobStatus>(new Stop { Job = JobIds.Checked(job) }, cancellation));

    /// <summary>Follows a job to its end. Cancellation leaves it running.</summary>
    public JobStatus Wait(string job, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        while (true)
        {
            var status = Known(Call<JobStatus>(new Watch { Job = JobIds.Checked(job), Waits = true }, cancellation));
            if (status.Ended is not null)
            {
                return status;
            }

            progress?.Report(new WorkProgress(status.Stage, status.Done, status.Total, status.Detail));
        }
    }

    /// <summary>The result of a job that has ended; null if it was cancelled before it had any.</summary>
    /// <exception cref="AmlException">The job failed.</exception>
    public JobResult? ResultOf(JobStatus status, CancellationToken cancellation) =>
        status.Ended.Failure is { } failure ? throw failure.ToException()
        : status.Ended.ResultPart is "" ? null
        : new FetchedParts(this, status.Job, cancellation).ReadMessage<JobResult>(status.Ended.ResultPart);

    /// <exception cref="UnavailableException">The piece is missing or damaged.</exception>
    public Piece Get(string job, string part, int index, CancellationToken cancellation) =>
        Call<Piece>(new GetPiece { Job = job, Part = part, Index = index }, cancellation).Checked(job, part, index);

    /// <summary>The latest jobs, newest first.</summary>
    public IReadOnlyList<JobStatus> List(int most, CancellationToken cancellation) =>
        Call<JobList>(new ListJobs { Most = most }, cancellation).Jobs;

    public void Dispose() => link.Dispose();

    public TReply Call<TReply>(IMessage request, CancellationToken cancellation)
        where TReply : class, IMessage =>
        Task.Run(() => CallAsync<TReply>(request, cancellation), cancellation).GetAwaiter().GetResult();

    public async Task<TReply> CallAsync<TReply>(IMessage request, CancellationToken cancellation)
        where TReply : class, IMessage
    {
        // The first attempt does not count: on a slow link it may have been getting on for minutes.
        var failing = new Stopwatch();
        while (true)
        {
            try
            {
                return await link.CallAsync<TReply>(request, cancellation);
            }
            catch (TransientException failure) when (failing.Elapsed >= Patience)
            {
                var advice = request switch
                {
                    Watch watch => $"; the job is kept, and 'amldl jobs result {watch.Job}' fetches it later",
                    Submit submit => $"; 'amldl jobs list' will show whether job {submit.Job} was accepted",
                    _ => "",
                };
                throw new UnavailableException($"gave up on the cluster at {link.Name}: {failure.Message}{advice}");
            }
            catch (TransientException)
            {
                failing.Start();
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }

    // On the pool, so that no continuation waits for the caller's own thread.
    private static void Block(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    private JobStatus Known(JobStatus status) => status.State == JobState.Unknown
        ? throw new InputException(
            $"the cluster at {link.Name} has no job {status.Job}; it may have been deleted after its end")
        : status;
}
