namespace AmlDl.Cluster.Shards;

/// <summary>Lets pieces of work run one at a time, in the order of their arrival.</summary>
internal sealed class Turns
{
    private Task last = Task.CompletedTask;

    public async Task<T> TakeAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        var over = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            await Interlocked.Exchange(ref last, over.Task);
            cancellation.ThrowIfCancellationRequested();
            return await work();
        }
        finally
        {
            over.SetResult();
        }
    }
}
