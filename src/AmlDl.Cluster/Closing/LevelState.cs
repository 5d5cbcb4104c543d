using System.Numerics;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;

namespace AmlDl.Cluster.Closing;

/// <summary>
/// One partition's share of the levels of up to 64 proofs. A step is one level, and what it finds waits for the next,
/// to arrive together with what other partitions found. A lane that is busy here alone runs on by itself until it
/// finds something of interest outside. Levels are counted here as they come, which keeps their order and their ties.
/// </summary>
internal sealed class LevelState(Partition partition, Audience audience) : IDisposable
{
    private readonly LevelCloser closer = new(partition.Indexed);
    private readonly List<(int Constant, ulong Lanes)> waiting = [];
    private readonly HashSet<(int Constant, int Lane)> traced = [];

    public Advanced Level(Advance request, CancellationToken cancellation)
    {
        waiting.ForEach(arrival => closer.Add(arrival.Constant, arrival.Lanes));
        waiting.Clear();
        foreach (var (original, lanes) in request.Rows)
        {
            if (partition.Constants.Find(original) is >= 0 and var constant)
            {
                closer.Add(constant, lanes[0]);
            }
        }

        var alone = Rows.LanesOf(request.Alone)[0];
        var running = ~Rows.LanesOf(request.Ended)[0];
        do
        {
            cancellation.ThrowIfCancellationRequested();
            running = Fire(running, alone);
        }
        while (running != 0);

        waiting.Sort((one, other) => one.Constant - other.Constant);
        var news = new Rows.Builder();
        var (row, all) = (default(Row), default(Row));
        foreach (var (constant, lanes) in waiting)
        {
            (row[0], all[0]) = (audience.Wants(constant) ? lanes : 0, all[0] | lanes);
            news.Add(partition.Constants.OriginalOf(constant), row);
        }

        return new Advanced { News = news.Build(), Waiting = Rows.Of(all) };
    }

    /// <summary>
    /// The first reason that this partition has for each wanted constant; and then for those that the reasons need, as
    /// long as no other partition can have an earlier one.
    /// </summary>
    public Advanced Trace(Rows rows)
    {
        var wanted = new Stack<(int Constant, int Lane)>();
        foreach (var (original, lanes) in rows)
        {
            var constant = partition.Constants.Find(original);
            for (var bits = constant < 0 ? 0 : lanes[0]; bits != 0; bits &= bits - 1)
            {
                wanted.Push((constant, BitOperations.TrailingZeroCount(bits)));
            }
        }

        var answer = new Advanced();
        List<int> reasons = [];
        while (wanted.TryPop(out var next))
        {
            if (traced.Add(next) && closer.ReasonFor(next.Constant, next.Lane) is { } reason)
            {
                reasons.Add(reason);
                answer.Constants.Add(partition.Constants.OriginalOf(next.Constant));
                answer.Lanes.Add(next.Lane);
                foreach (var constant in partition.Slice.Embedding.Right(reason))
                {
                    if (!audience.IsShared[constant])
                    {
                        wanted.Push((constant, next.Lane));
                    }
                }
            }
        }

        answer.Reasons = partition.Slice.Pack(reasons);
        return answer;
    }

    public void Dispose() => closer.Dispose();

    /// <summary>Does one level of some lanes, and gives those that can go on at once.</summary>
    private ulong Fire(ulong lanes, ulong alone)
    {
        var following = closer.Fire(lanes);
        var free = alone;
        foreach (var (constant, gained) in following)
        {
            free &= (free & gained) != 0 && audience.Wants(constant) ? ~gained : ulong.MaxValue;
        }

        var running = 0UL;
        foreach (var (constant, gained) in following)
        {
            closer.Add(constant, gained & free);
            running |= gained & free;
            if ((gained & ~free) != 0)
            {
                waiting.Add((constant, gained & ~free));
            }
        }

        return running;
    }
}
