using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;
using AmlDl.Core;

namespace AmlDl.Cluster.Shards;

/// <summary>What a node offers its entities.</summary>
internal sealed class Workplace(string node, Store store, KernelThreads kernels, IEntities entities)
{
    // A job's data lives as long as one of its entities on this node holds it.
    private readonly Dictionary<string, WeakReference<JobData>> held = [];

    /// <summary>This node, as <c>host:port</c>.</summary>
    public string Node => node;

    public KernelThreads Kernels => kernels;

    public IEntities Entities => entities;

    public Action<LogEntry> Log { get; init; } = _ => { };

    /// <summary>False only if the store says that the job has ended, or is back in the queue.</summary>
    public bool MayBeRunning(string job)
    {
        try
        {
            return store.Jobs.IsRunning(job);
        }
        catch (TransientException)
        {
            return true;
        }
    }

    public JobData DataOf(string job)
    {
        lock (held)
        {
            if (held.TryGetValue(job, out var known) && known.TryGetTarget(out var data))
            {
                return data;
            }

            foreach (var gone in held.Where(entry => !entry.Value.TryGetTarget(out _)).ToList())
            {
                held.Remove(gone.Key);
            }

            data = new JobData(job, store);
            held[job] = new WeakReference<JobData>(data);
            return data;
        }
    }

    /// <summary>Loads something large on a kernel's thread, so that few need their scratch space at once.</summary>
    public Task<T> LoadAsync<T>(Func<T> load) => kernels.RunAsync(
        () =>
        {
            var loaded = load();
            Garbage.Collect();
            return loaded;
        },
        CancellationToken.None);

    public Loaded Announce(int? threads = null) => new() { Node = node, Threads = threads ?? kernels.Count };
}
