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

    public Task<T> GetAsync()
    {
        lock (gate)
        {
            return loading = loading is null or { IsFaulted: true } ? Task.Run(load) : loading;
        }
    }
}
