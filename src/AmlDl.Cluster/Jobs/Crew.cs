using System.Collections.Concurrent;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// A job's learners, one on each node; or for closing, its check shards. Each takes the next piece of a step whenever
/// one of its threads is free, so a slow node does less, and a node that joins is put to work as soon as it has loaded
/// the data.
/// </summary>
internal sealed class Crew(JobRun run, Load.Types.Work work) : IDisposable
{
    // Enough blocks in flight to keep theory shards busy while rows travel, and few enough to bound their memory.
    private const int FewestCheckShards = 4;
    private const int MostCheckShards = 64;

    private static readonly TimeSpan HiringInterval = TimeSpan.FromMilliseconds(250);

    private readonly EntityKind kind = work == Load.Types.Work.Closing ? EntityKind.Check : EntityKind.Learner;
    private readonly CancellationTokenSource disbanded = new();
    private readonly Dictionary<int, Task<Loaded>> loading = [];
    private int nodeCount;

    /// <summary>
    /// Gets an answer for every piece that lacks one. If it is cancelled, the step keeps those it got.
    /// </summary>
    /// <param name="step">The pieces.</param>
    /// <param name="stage">The name under which their progress is shown, if it is.</param>
    /// <param name="requestOf">Makes the request for a piece.</param>
    /// <param name="lotOf">The lot of a piece, if there are several. The pieces of one lot go to one learner.</param>
    /// <param name="cancellation">Gives up the pieces that have no answer yet.</param>
    public void Complete<TReply>(
        Step<TReply> step,
        string? stage,
        Func<int, IMessage> requestOf,
        Func<int, int>? lotOf,
        CancellationToken cancellation)
        where TReply : class, IMessage
    {
        if (step.Missing.Length == 0)
        {
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var shift = new Shift<TReply>(step, CallAsync, over.Token);
        var shared = new ConcurrentQueue<int>(lotOf is null ? step.Missing : []);
        var size = Size();
        List<Task> members =
        [
            .. (lotOf is null ? [] : step.Missing).GroupBy(piece => lotOf!(piece) % size)
                .Select(pieces => shift.EmployAsync(pieces.Key, LoadedAsync(pieces.Key), new(pieces))),
        ];
        try
        {
            do
            {
                if (stage is not null)
                {
                    run.Control.Report(new WorkProgress(stage, step.Done, step.Replies.Count));
                }

                while (lotOf is null && members.Count < Math.Min(Size(), step.Missing.Length))
                {
                    members.Add(shift.EmployAsync(members.Count, LoadedAsync(members.Count), shared));
                }
            }
            while (Task.WaitAny([shift.Finished], (int)HiringInterval.TotalMilliseconds, cancellation) < 0);

            shift.Finished.GetAwaiter().GetResult();
        }
        finally
        {
            over.Cancel();
            Task.WaitAll(members, CancellationToken.None);
        }

        async Task<TReply> CallAsync(int member, int piece, CancellationToken stop)
        {
            var reply = await run.CallAsync<TReply>(kind, member, requestOf(piece), stop);
            run.Control.Meter.Add((reply as Findings)?.Traffic ?? new Traffic());
            return reply;
        }
    }

    public void Dispose()
    {
        disbanded.Cancel();
        disbanded.Dispose();
    }

    private int Size()
    {
        // After a change of members a learner may be on another node, which has another number of threads.
        if (run.Workplace.Entities.NodeCount is var count && count != nodeCount)
        {
            nodeCount = count;
            loading.Clear();
        }

        return kind == EntityKind.Check ? Math.Clamp(count, FewestCheckShards, MostCheckShards) : count;
    }

    private Task<Loaded> LoadedAsync(int member) => loading.TryGetValue(member, out var known)
        ? known
        : loading[member] = run.CallAsync<Loaded>(kind, member, new Load { Work = work }, disbanded.Token);

    private sealed class Shift<TReply>(
        Step<TReply> step, Func<int, int, CancellationToken, Task<TReply>> callAsync, CancellationToken over)
        where TReply : class, IMessage
    {
        // While this many pieces wait for each thread in the cluster, one more may be on its way to each member.
        private const int Plenty = 2;

        private readonly TaskCompletionSource finished = new();
        private int threads;

        /// <summary>Ends with the last answer or the first failure.</summary>
        public Task Finished => finished.Task;

        public Task EmployAsync(int member, Task<Loaded> loading, ConcurrentQueue<int> waiting) =>
            ReportingFailureAsync(async () =>
            {
                var loaded = await loading.WaitAsync(over);
                Interlocked.Add(ref threads, loaded.Threads);
                var lanes = Enumerable.Range(0, loaded.Threads + 1).Select(lane =>
                    ReportingFailureAsync(() => FeedAsync(member, waiting, isSpare: lane == loaded.Threads)));
                await Task.WhenAll(lanes);
            });

        private async Task FeedAsync(int member, ConcurrentQueue<int> waiting, bool isSpare)
        {
            // Making a request takes time, which the lanes should not spend one after another.
            await Task.Yield();
            while (!(isSpare && waiting.Count < Plenty * threads) && waiting.TryDequeue(out var piece))
            {
                if (step.Enter(piece, await callAsync(member, piece, over)) == step.Replies.Count)
                {
                    finished.TrySetResult();
                }
            }
        }

        private async Task ReportingFailureAsync(Func<Task> work)
        {
            try
            {
                await work();
            }
            catch (Exception failure)
            {
                finished.TrySetException(failure);
            }
        }
    }
}
