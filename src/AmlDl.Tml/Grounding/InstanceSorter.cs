using AmlDl.Core.Embeddings;
using AmlDl.Tml.Storage;

namespace AmlDl.Tml.Grounding;

/// <summary>
/// Sorts the instances of one rule, so that no join order shows. With an outlet it holds only one run of them at a
/// time: each is sorted and sent there, and in the end they are merged.
/// </summary>
internal sealed class InstanceSorter(int arity, TupleSorter sorter, DupleOutlet? outlet)
{
    private readonly int runLength = outlet is null ? int.MaxValue : 8 * outlet.NoteBytes;
    private readonly ByteLog log = new(outlet);
    private readonly List<Run> runs = [];
    private TupleSet found = new(arity);
    private long sent;

    public long Count => sent + found.Count;

    /// <summary>Adds some that stand one after another. A join that gives all its variables has no repeats.</summary>
    public void AddRange(ReadOnlySpan<int> tuples, int count)
    {
        found.AddRange(tuples, count);
        if (found.Count >= runLength)
        {
            EndRun();
        }
    }

    public void ForEach(Action<ReadOnlySpan<int>> take)
    {
        if (runs.Count > 0)
        {
            EndRun();
            Merge(take);
            return;
        }

        var sorted = sorter.Sort(found);
        found = new TupleSet(arity);
        for (var row = 0; row < sorted.Count; row++)
        {
            take(sorted[row]);
        }
    }

    private void EndRun()
    {
        var sorted = sorter.Sort(found);
        log.WriteWords(sorted.Cells.AsSpan(0, sorted.Count * arity));
        runs.Add(new Run(log, arity, sent * arity, (sent + sorted.Count) * arity));
        sent += sorted.Count;
        found = new TupleSet(arity);
    }

    private void Merge(Action<ReadOnlySpan<int>> take)
    {
        var order = Comparer<Run>.Create((one, other) => sorter.Compare(one.Current, other.Current));
        var waiting = new PriorityQueue<Run, Run>(runs.Where(run => run.MoveNext()).Select(run => (run, run)), order);
        while (waiting.TryDequeue(out var run, out _))
        {
            take(run.Current);
            if (run.MoveNext())
            {
                waiting.Enqueue(run, run);
            }
        }
    }

    /// <summary>Reads ahead, since the log does not keep a block for each of many runs.</summary>
    private sealed class Run(ByteLog log, int arity, long next, long end)
    {
        private const int TuplesAhead = 2048;

        private readonly int[] cells = new int[TuplesAhead * arity];
        private int start;
        private int length;

        public ReadOnlySpan<int> Current => cells.AsSpan(start, arity);

        public bool MoveNext()
        {
            start += arity;
            if (start >= length)
            {
                for ((start, length) = (0, 0); length < cells.Length && next < end; length++)
                {
                    cells[length] = log.WordAt(next++);
                }
            }

            return length > 0;
        }
    }
}
