namespace AmlDl.Cluster.Shards;

/// <summary>
/// Keeps kernels' working memory between calls. What is in use when this is disposed of is freed afterwards.
/// </summary>
internal sealed class Scratch<T> : IDisposable
    where T : class, IDisposable
{
    private readonly Stack<T> idle = [];
    private bool isDisposed;

    public TResult Use<TResult>(Func<T> create, Func<T, TResult> work)
    {
        T? item = Take() ?? create();
        try
        {
            var result = work(item);
            item = Keep(item) ? null : item;
            return result;
        }
        finally
        {
            // Work that failed half way may have left it in any state.
            item?.Dispose();
        }
    }

    public void Dispose()
    {
        lock (idle)
        {
            isDisposed = true;
            while (idle.TryPop(out var item))
            {
                item.Dispose();
            }
        }
    }

    private T? Take()
    {
        lock (idle)
        {
            return idle.TryPop(out var item) ? item : null;
        }
    }

    private bool Keep(T item)
    {
        lock (idle)
        {
            if (!isDisposed)
            {
                idle.Push(item);
            }

            return !isDisposed;
        }
    }
}
