using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>Sends a job a command, and gives its status then.</summary>
/// <exception cref="TransientException">The job does not answer.</exception>
internal delegate Task<JobStatus> JobAsker(string job, IMessage command, CancellationToken cancellation);

/// <summary>
/// Looks after jobs that no client asks about. It wakes the unfinished ones, which a failure may have left asleep, and
/// deletes those that ended long enough ago. Everything it does may be done twice, so no node needs to own it.
/// </summary>
internal sealed class Keeper(Store store, JobAsker ask, TimeSpan keepFor)
{
    /// <summary>An upload that has not become a job in this time never will.</summary>
    public static readonly TimeSpan LongestUpload = TimeSpan.FromDays(1);

    /// <exception cref="TransientException">The store or a job did not answer. The other jobs were seen to.</exception>
    public Task SweepAsync(DateTimeOffset now, CancellationToken cancellation) => Task.WhenAll(
    [
        .. store.Unfinished().Select(entry => WakeAsync(entry.Job, now - entry.Opened, cancellation)),
        .. store.EndedBefore(now - keepFor).Select(job => ReleaseAsync(job, cancellation)),
    ]);

    private async Task WakeAsync(string job, TimeSpan age, CancellationToken cancellation)
    {
        var status = await ask(job, new Watch { Job = job }, cancellation);
        if (status.Ended is not null)
        {
            store.NoteEnd(job, status.Ended.UnixMilliseconds);
        }
        else if (status.State == JobState.Unknown && age > LongestUpload)
        {
            store.Delete(job);
        }
    }

    private async Task ReleaseAsync(string job, CancellationToken cancellation)
    {
        if ((await ask(job, new Forget { Job = job }, cancellation)).State == JobState.Unknown)
        {
            store.Delete(job);
        }
    }
}
