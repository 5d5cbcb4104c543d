namespace AmlDl.Cluster.Partitions;

/// <summary>A few stretches of constants, which stand for a large set that lies within them.</summary>
/// <param name="Bounds">For each stretch in rising order, its first constant and the one after its last.</param>
internal readonly record struct Spans(int[] Bounds)
{
    private const int Most = 128;

    /// <summary>Covers the constants of a partition, and leaves out the widest gaps between them.</summary>
    public static Spans Covering(Numbering constants)
    {
        if (constants.Count == 0)
        {
            return new Spans([]);
        }

        var widest = new PriorityQueue<int, int>();
        for (var next = 1; next < constants.Count; next++)
        {
            var gap = constants.OriginalOf(next) - constants.OriginalOf(next - 1);
            if (gap > 1 && widest.Count < Most - 1)
            {
                widest.Enqueue(next, gap);
            }
            else if (gap > 1)
            {
                widest.EnqueueDequeue(next, gap);
            }
        }

        var inner = widest.UnorderedItems.Select(gap => gap.Element).Order()
            .SelectMany(next => (int[])[constants.OriginalOf(next - 1) + 1, constants.OriginalOf(next)]);
        return new Spans([constants.OriginalOf(0), .. inner, constants.OriginalOf(constants.Count - 1) + 1]);
    }

    /// <summary>The stretches that lie in two or more of <paramref name="all"/>.</summary>
    public static Spans Overlap(IEnumerable<Spans> all)
    {
        var changes = all.SelectMany(spans => spans.Bounds.Select((bound, i) => (bound, Change: i % 2 == 0 ? 1 : -1)))
            .AggregateBy(edge => edge.bound, 0, (sum, edge) => sum + edge.Change)
            .OrderBy(edge => edge.Key);
        List<int> bounds = [];
        var depth = 0;
        foreach (var (bound, change) in changes)
        {
            if (depth >= 2 != depth + change >= 2)
            {
                bounds.Add(bound);
            }

            depth += change;
        }

        return new Spans([.. bounds]);
    }

    /// <summary>The runs of <paramref name="sorted"/> that lie within the stretches.</summary>
    public List<Range> Within(ReadOnlySpan<int> sorted)
    {
        List<Range> runs = [];
        var end = 0;
        for (var i = 0; i < Bounds.Length && end < sorted.Length; i += 2)
        {
            var start = FirstNotBelow(sorted, Bounds[i], end);
            end = FirstNotBelow(sorted, Bounds[i + 1], start);
            if (start < end)
            {
                runs.Add(start..end);
            }
        }

        return runs;
    }

    public bool Contains(int constant) => FirstNotBelow(Bounds, constant + 1, 0) % 2 == 1;

    private static int FirstNotBelow(ReadOnlySpan<int> sorted, int bound, int low)
    {
        for (var high = sorted.Length; low < high && sorted[low] < bound;)
        {
            var middle = (low + high) >>> 1;
            (low, high) = sorted[middle] < bound ? (middle + 1, high) : (low + 1, middle);
        }

        return low;
    }
}
