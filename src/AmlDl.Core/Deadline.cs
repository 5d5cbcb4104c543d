namespace AmlDl.Core;

/// <summary>Turns a time budget into cancellation.</summary>
internal static class Deadline
{
    // Timers cannot wait longer than about 49 days.
    private static readonly TimeSpan Longest = TimeSpan.FromDays(49);

    /// <summary>A source that is cancelled with <paramref name="cancellation"/>, or when the time is over.</summary>
    public static CancellationTokenSource After(TimeSpan? time, CancellationToken cancellation)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (time <= TimeSpan.Zero)
        {
            source.Cancel();
        }
        else if (time < Longest)
        {
            source.CancelAfter(time.Value);
        }

        return source;
    }
}
