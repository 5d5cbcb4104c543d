namespace AmlDl.Cluster.Shards;

/// <summary>A value that is loaded when first wanted, once however many ask, and again if loading failed.</summary>
internal sealed class Held<T>(Func<Task<T>> load)
{
    private readonly Lock gate = new();
    private Task<T>? loading;

    public Held(Func<T> load)
        : this(() => Task.FromResult(load()))
    {
    }

    /// <summary>The value, if it is there already.</summary>
    public T? Loaded => loading is { IsCompletedSuccessfully: true } done ? done.Result : default;

    public Task<T> GetAsync()
    {
        lock (gate)
        {
            return loading = loading is null or { IsFaulted: true } ? Task.Run(load) : loading;
        }
    }
}
