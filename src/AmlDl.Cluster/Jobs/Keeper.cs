using System.Collections.Concurrent;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>Sends a job a command, and gives its status then.</summary>
/// <exception cref="TransientException">The job does not answer.</exception>
internal delegate Task<JobStatus> JobAsker(string job, IMessage command, CancellationToken cancellation);

/// <summary>
/// Looks after jobs that no client asks about. It wakes the unfinished ones, which a failure may have left asleep, and
/// condemns uploads that were given up and jobs that ended long enough ago. Everything it does may be done twice, so no
/// node needs to own it.
/// </summary>
internal sealed class Keeper(Store store, JobAsker ask, TimeSpan keepFor)
{
    /// <summary>An upload that is not renewed in this time has lost its client.</summary>
    public static readonly TimeSpan LeaseTime = TimeSpan.FromMinutes(1);

    private const int JobsAtOnce = 64;

    // When this keeper first saw each lease as it is now. So no two clocks are compared.
    private Dictionary<(string Job, long Lease), DateTimeOffset> seen = [];

    /// <exception cref="TransientException">The store or a job did not answer. The other jobs were seen to.</exception>
    public async Task SweepAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        seen = store.Jobs.Unfinished().ToDictionary(entry => entry, entry => seen.GetValueOrDefault(entry, now));
        List<Func<Task>> chores = [];
        foreach (var ((job, lease), since) in seen)
        {
            chores.Add(() => WakeAsync(job, lease, now - since, cancellation));
        }

        foreach (var job in store.Jobs.EndedBefore(now - keepFor))
        {
            chores.Add(() => ReleaseAsync(job, cancellation));
        }

        var failures = new ConcurrentQueue<TransientException>();
        var options = new ParallelOptions { MaxDegreeOfParallelism = JobsAtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(chores, options, async (chore, _) =>
        {
            try
            {
                await chore();
            }
            catch (TransientException failure)
            {
                failures.Enqueue(failure);
            }
        });
        if (failures.TryPeek(out var first))
        {
            throw first;
        }
    }

    private async Task WakeAsync(string job, long lease, TimeSpan unrenewed, CancellationToken cancellation)
    {
        var status = await ask(job, new Watch { Job = job }, cancellation);
        if (status.Ended is not null)
        {
            store.Finish(job, status.Ended);
        }
        else if (status.State == JobState.Unknown && unrenewed > LeaseTime)
        {
            store.Jobs.Condemn(job, lease);
        }
    }

    private async Task ReleaseAsync(string job, CancellationToken cancellation)
    {
        if ((await ask(job, new Forget { Job = job }, cancellation)).State == JobState.Unknown)
        {
            store.Jobs.Condemn(job);
        }
    }
}
