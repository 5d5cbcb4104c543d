using System.Runtime.ExceptionServices;

namespace AmlDl.Core;

/// <summary>Spreads numbered pieces of work over threads.</summary>
internal static class Workers
{
    /// <summary>The threads to use when the user asked for <paramref name="threads"/>; 0 means every core.</summary>
    public static int Count(int threads) =>
        threads <= 0 ? Environment.ProcessorCount : Math.Min(threads, 4 * Environment.ProcessorCount);

    /// <summary>Runs <paramref name="work"/> on each number below <paramref name="pieces"/>.</summary>
    public static void For(int pieces, int threads, Action<int> work, CancellationToken cancellation) =>
        For(pieces, threads, () => work, (run, piece) => run(piece), cancellation);

    /// <summary>
    /// Runs <paramref name="work"/> on each number below <paramref name="pieces"/>, with scratch state for each thread
    /// that is disposed of if it can be. The first exception stops the rest and is thrown as it is.
    /// </summary>
    public static void For<TState>(
        int pieces, int threads, Func<TState> createState, Action<TState, int> work, CancellationToken cancellation)
        where TState : class
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;

        void Drain()
        {
            TState? state = default;
            try
            {
                int piece;
                while (failure is null && (piece = Interlocked.Increment(ref next)) < pieces)
                {
                    cancellation.ThrowIfCancellationRequested();
                    state ??= createState();
                    work(state, piece);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
            finally
            {
                (state as IDisposable)?.Dispose();
            }
        }

        var others = new Task[Math.Max(0, Math.Min(pieces, Count(threads)) - 1)];
        for (var i = 0; i < others.Length; i++)
        {
            others[i] = Task.Run(Drain, CancellationToken.None);
        }

        Drain();
        Task.WaitAll(others, CancellationToken.None);
        failure?.Throw();
    }
}
