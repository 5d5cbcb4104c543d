using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Client;

/// <summary>Sees each duple once as it goes by, and then says how the nodes are to deal them.</summary>
internal interface ICutter
{
    void Note(int position, bool positive, ReadOnlySpan<int> left, ReadOnlySpan<int> right);

    /// <summary>
    /// Cuts the duples into at most <paramref name="count"/> shares, and gives the memory that each will take.
    /// </summary>
    /// <exception cref="LimitException">What cannot be cut is more than one of the nodes can hold.</exception>
    long[] Cut(int count, ConstantTable constants, Greeting nodes);

    /// <summary>Tells the nodes how the duples were cut, in the layout and in parts of its own.</summary>
    void Record(Layout layout, IParts parts);
}
