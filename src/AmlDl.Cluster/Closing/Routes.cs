using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Closing;

/// <summary>
/// Where news of a constant must go: to every partition whose spans hold it. Its size follows the number of partitions
/// alone. The price is that a partition also hears of constants that only lie between its own.
/// </summary>
internal sealed class Routes
{
    public Routes(Sets spans)
    {
        var lists = spans.Unpack();
        Partitions = [.. Enumerable.Range(0, lists.Count).Select(partition => new Spans(lists[partition].ToArray()))];
        Shared = Spans.Overlap(Partitions);
    }

    public Spans[] Partitions { get; }

    /// <summary>Any other constant is known to one partition at most.</summary>
    public Spans Shared { get; }
}
