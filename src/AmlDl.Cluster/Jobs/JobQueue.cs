using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// Decides when a job may start: when it fits the smallest node together with every unfinished job that came before
/// it, or when there is none. The order is in the store, so each job can ask for itself, on any node and after any
/// failure. Each method throws <see cref="TransientException"/> while the store is down.
/// </summary>
internal sealed class JobQueue(JobTable jobs, IEntities nodes)
{
    /// <summary>Every job has a thread and a connection now and then, however little memory it needs.</summary>
    public const int MostAtOnce = 64;

    // More than any node has, and little enough to be added up.
    private const long Everything = 1L << 48;

    private const long IdleNodeBytes = 48 << 20;

    /// <summary>The memory that a job is expected to take on a node.</summary>
    public long MemoryOf(JobRequest request) => Math.Min(
        nodes.NodeMemory, (4 << 20) + (request.NodeBytes > 0 ? request.NodeBytes : 12 * request.UploadedBytes));

    /// <summary>Gives a job its turn, unless it has one. False if its upload has been given up.</summary>
    public bool Enter(string job, JobRequest request) => jobs.Enqueue(job, MemoryOf(request));

    /// <summary>The jobs that this one still waits behind. With 0 it counts as running from now on.</summary>
    public int TryStart(string job, JobRequest request)
    {
        var (ahead, theirs, own) = jobs.Ahead(job);

        // A job that an earlier release accepted has no turn yet.
        if (own == 0 && Enter(job, request))
        {
            (ahead, theirs, own) = jobs.Ahead(job);
        }

        // The collector needs room of its own.
        var fits = ahead < MostAtOnce && theirs + own <= (nodes.NodeMemory / 4 * 3) - IdleNodeBytes;
        var waitsFor = fits ? 0 : ahead;
        jobs.NoteState(job, waitsFor == 0 ? JobState.Running : JobState.Queued);
        return waitsFor;
    }

    /// <summary>
    /// Sends a job that ran out of memory to the back of the queue, to run alone. False if it was alone already.
    /// </summary>
    public bool TryAgainAlone(string job, DateTimeOffset started) =>
        jobs.HadCompany(job, started) && jobs.Requeue(job, Everything);
}
