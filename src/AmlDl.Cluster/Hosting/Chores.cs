using System.Runtime.ExceptionServices;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Hosting;

/// <summary>A node's work in the background. None of it can die unseen: the first to do so ends the node.</summary>
internal sealed class Chores(Action<LogEntry> log)
{
    // A job that takes all memory is soon failed or sent back to the queue, and then there is some again.
    private const int MostLacksOfMemory = 10;

    private readonly TaskCompletionSource<Exception> death = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Start(Func<Task> chore) => Task.Run(chore).ContinueWith(
        failed => death.TrySetResult(failed.Exception!.InnerException!),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted,
        TaskScheduler.Default);

    /// <summary>Does a chore now and then on a thread of its own, also after a fault that may pass.</summary>
    public void Repeat(TimeSpan interval, Action chore, CancellationToken over)
    {
        var ended = Task.Delay(Timeout.Infinite, over);
        new Thread(Loop) { IsBackground = true, Name = "chore" }.Start();

        void Loop()
        {
            var lacks = 0;
            do
            {
                try
                {
                    Attempt(chore);
                    lacks = 0;
                }
                catch (OutOfMemoryException) when (++lacks < MostLacksOfMemory)
                {
                    // Only after the pause, since an entry in the log needs memory too.
                    Task.WaitAny([ended], interval);
                    log(LogEntry.Warning("waiting", "a chore ran out of memory"));
                }
                catch (Exception failure)
                {
                    if (!over.IsCancellationRequested)
                    {
                        death.TrySetResult(failure);
                    }

                    return;
                }
            }
            while (Task.WaitAny([ended], interval) < 0);
        }
    }

    /// <summary>Throws what the first chore dies of, or returns when it is time to <paramref name="leave"/>.</summary>
    public async Task WatchAsync(CancellationToken leave)
    {
        await ((Task)death.Task.WaitAsync(leave)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!leave.IsCancellationRequested)
        {
            ExceptionDispatchInfo.Throw(await death.Task);
        }
    }

    private void Attempt(Action chore)
    {
        try
        {
            chore();
        }
        catch (TransientException failure)
        {
            log(LogEntry.Warning("waiting", failure.Message));
        }
    }
}
