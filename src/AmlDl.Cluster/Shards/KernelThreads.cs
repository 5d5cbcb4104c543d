using System.Collections.Concurrent;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// The threads of a node that run kernels. On Akka's own threads a long kernel would hold up heartbeats.
/// </summary>
internal sealed class KernelThreads : IDisposable
{
    private readonly BlockingCollection<Action> queue = [];

    public KernelThreads(int count)
    {
        Count = count;
        for (var i = 0; i < count; i++)
        {
            new Thread(Drain) { IsBackground = true, Name = "kernel" }.Start();
        }
    }

    public int Count { get; }

    /// <summary>Runs <paramref name="work"/> when a thread is free, in the order of arrival.</summary>
    public Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        queue.Add(Run, cancellation);
        return result.Task;

        void Run()
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                result.SetResult(work());
            }
            catch (Exception failure)
            {
                result.SetException(failure);
            }
        }
    }

    public void Dispose() => queue.CompleteAdding();

    private void Drain()
    {
        foreach (var work in queue.GetConsumingEnumerable())
        {
            work();
        }
    }
}
