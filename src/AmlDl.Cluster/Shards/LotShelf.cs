namespace AmlDl.Cluster.Shards;

/// <summary>
/// The lots that a learner holds: as many as fit its budget, and always the one that is needed. A lot that does not fit
/// waits until others are out of use, and takes their place. Any thread may use it.
/// </summary>
/// <param name="load">Reads a lot from the store.</param>
/// <param name="budget">The bytes that the lots may take together.</param>
internal sealed class LotShelf(Func<int, Task<Lot>> load, long budget) : IDisposable
{
    private readonly List<Entry> entries = [];
    private TaskCompletionSource freed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool isDisposed;

    public async Task<T> UseAsync<T>(int lot, long bytes, Func<Lot, Task<T>> work, CancellationToken cancellation)
    {
        Entry? entry;
        while ((entry = TryTake(lot, bytes, out var change)) is null)
        {
            await change.WaitAsync(cancellation);
        }

        try
        {
            return await work(await entry.Content.GetAsync());
        }
        finally
        {
            Release(entry);
        }
    }

    public void Dispose()
    {
        lock (entries)
        {
            isDisposed = true;
            entries.FindAll(entry => entry.Users == 0).ForEach(Drop);
        }
    }

    private Entry? TryTake(int lot, long bytes, out Task change)
    {
        lock (entries)
        {
            change = freed.Task;
            var entry = entries.Find(entry => entry.Lot == lot);
            if (entry is null && MakeRoom(bytes))
            {
                entries.Add(entry = new Entry(lot, bytes, new Held<Lot>(() => load(lot))));
            }

            entry?.Users += 1;
            return entry;
        }
    }

    // Rounds go through the lots in one order, so the newest is the one that will be needed last.
    private bool MakeRoom(long bytes)
    {
        while (entries.Count > 0 && entries.Sum(entry => entry.Bytes) + bytes > budget)
        {
            if (entries.FindLast(entry => entry.Users == 0) is not { } idle)
            {
                return false;
            }

            Drop(idle);
        }

        return true;
    }

    private void Release(Entry entry)
    {
        lock (entries)
        {
            if (--entry.Users == 0 && isDisposed)
            {
                Drop(entry);
            }

            freed.SetResult();
            freed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    private void Drop(Entry entry)
    {
        entries.Remove(entry);
        entry.Content.Loaded?.Dispose();
    }

    private sealed record Entry(int Lot, long Bytes, Held<Lot> Content)
    {
        public int Users { get; set; }
    }
}
