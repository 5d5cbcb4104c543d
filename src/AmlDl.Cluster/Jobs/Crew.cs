using System.Collections.Concurrent;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// A job's learners, one on each node. Each takes the next piece of a step whenever one of its threads is free, so a
/// slow node does less, and a node that joins is put to work as soon as it has loaded the data.
/// </summary>
internal sealed class Crew(JobRun run, Load.Types.Work work) : IDisposable
{
    private static readonly TimeSpan HiringInterval = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource disbanded = new();
    private readonly Dictionary<int, Task<Loaded>> loading = [];
    private int nodeCount;
    private bool hasWorked;

    /// <summary>
    /// Gets an answer for every piece that lacks one. If it is cancelled, the step keeps those it got.
    /// </summary>
    public void Complete<TReply>(Step<TReply> step, Func<int, IMessage> requestOf, CancellationToken cancellation)
        where TReply : class, IMessage
    {
        if (step.Missing.Length == 0)
        {
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var shift = new Shift<TReply>(run, step, requestOf, over.Token);
        List<Task> learners = [];
        try
        {
            do
            {
                // Later rounds are counted as rounds; the first may be the only one.
                if (!hasWorked)
                {
                    var stage = work.ToString().ToLowerInvariant();
                    run.Control.Report(new WorkProgress(stage, step.Done, step.Replies.Count));
                }

                while (learners.Count < Math.Min(CountNodes(), step.Missing.Length))
                {
                    learners.Add(shift.EmployAsync(learners.Count, LoadedAsync(learners.Count)));
                }
            }
            while (Task.WaitAny([shift.Finished], (int)HiringInterval.TotalMilliseconds, cancellation) < 0);

            shift.Finished.GetAwaiter().GetResult();
            hasWorked = true;
        }
        finally
        {
            over.Cancel();
            Task.WaitAll(learners, CancellationToken.None);
        }
    }

    public void Dispose()
    {
        disbanded.Cancel();
        disbanded.Dispose();
    }

    private int CountNodes()
    {
        // After a change of members a learner may be on another node, which has another number of threads.
        if (run.Workplace.Entities.NodeCount is var count && count != nodeCount)
        {
            nodeCount = count;
            loading.Clear();
        }

        return count;
    }

    private Task<Loaded> LoadedAsync(int learner) => loading.TryGetValue(learner, out var known)
        ? known
        : loading[learner] = run.CallAsync<Loaded>(
            EntityKind.Learner, learner, new Load { Work = work }, disbanded.Token);

    private sealed class Shift<TReply>(
        JobRun run, Step<TReply> step, Func<int, IMessage> requestOf, CancellationToken over)
        where TReply : class, IMessage
    {
        // While this many pieces wait for each thread in the cluster, one more may be on its way to each learner.
        private const int Plenty = 2;

        private readonly ConcurrentQueue<int> waiting = new(step.Missing);
        private readonly TaskCompletionSource finished = new();
        private int threads;

        /// <summary>Ends with the last answer or the first failure.</summary>
        public Task Finished => finished.Task;

        public Task EmployAsync(int learner, Task<Loaded> loading) => ReportingFailureAsync(async () =>
        {
            var loaded = await loading.WaitAsync(over);
            Interlocked.Add(ref threads, loaded.Threads);
            var lanes = Enumerable.Range(0, loaded.Threads + 1).Select(lane =>
                ReportingFailureAsync(() => FeedAsync(learner, isSpare: lane == loaded.Threads)));
            await Task.WhenAll(lanes);
        });

        private async Task FeedAsync(int learner, bool isSpare)
        {
            // Making a request takes time, which the lanes should not spend one after another.
            await Task.Yield();
            while (!(isSpare && waiting.Count < Plenty * threads) && waiting.TryDequeue(out var piece))
            {
                var reply = await run.CallAsync<TReply>(EntityKind.Learner, learner, requestOf(piece), over);
                if (step.Enter(piece, reply) == step.Replies.Count)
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
