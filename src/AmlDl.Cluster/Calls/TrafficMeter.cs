using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Calls;

/// <summary>Counts what a job sends. Any thread may use it.</summary>
internal sealed class TrafficMeter(Traffic? earlier = null)
{
    private readonly Traffic total = earlier?.Clone() ?? new Traffic();

    public void CountCall(string node, long bytes) => Add(new Traffic { Bytes = bytes, Calls = { [node] = 1 } });

    public void CountRepeat() => Add(new Traffic { Repeats = 1 });

    public void CountClosure(int rounds) => Add(new Traffic { ClosureRounds = rounds, LongestClosure = rounds });

    /// <summary>Records how many positive duples each node holds now.</summary>
    public void NoteHolders(IEnumerable<KeyValuePair<string, long>> positives)
    {
        lock (total)
        {
            total.Positives.Clear();
            total.Positives.Add(positives.ToDictionary());
        }
    }

    public void Add(Traffic more)
    {
        lock (total)
        {
            total.Bytes += more.Bytes;
            total.Repeats += more.Repeats;
            total.ClosureRounds += more.ClosureRounds;
            total.LongestClosure = Math.Max(total.LongestClosure, more.LongestClosure);
            foreach (var (node, calls) in more.Calls)
            {
                total.Calls[node] = total.Calls.GetValueOrDefault(node) + calls;
            }

            total.Positives.MergeFrom(more.Positives);
        }
    }

    public Traffic Read()
    {
        lock (total)
        {
            return total.Clone();
        }
    }
}
