using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Client;

/// <summary>Cuts the positive duples into partitions of one size, by a sample of their keys.</summary>
internal sealed class EvenCutter : ICutter
{
    // Even 1,024 partitions get over a hundred keys each, and so are even to about a tenth.
    private const int MostKeys = 1 << 18;

    private readonly SeededRandom random = new(0);
    private readonly List<(long Key, long Bytes)> sample = [];
    private readonly List<long> starts = [0];

    // A duple of this many bytes or more is always in the sample, and a smaller one by chance, for this many.
    private int stride = 1;
    private long total;

    public void Note(int position, bool positive, ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        if (positive)
        {
            var bytes = Footprint.OfDuple(left.Length + right.Length);
            total += bytes;
            Offer(Cuts.KeyOf(left[0], position), bytes);
        }

        while (sample.Count >= MostKeys)
        {
            var earlier = sample.ToArray();
            sample.Clear();
            stride *= 2;
            Array.ForEach(earlier, entry => Offer(entry.Key, entry.Bytes));
        }
    }

    public long[] Cut(int count, ConstantTable constants, Greeting nodes)
    {
        sample.Sort();
        var sampled = sample.Sum(entry => entry.Bytes);
        var before = 0L;
        foreach (var (key, bytes) in sample)
        {
            if (before >= (double)sampled * starts.Count / count)
            {
                starts.Add(key);
            }

            before += bytes;
        }

        return [.. starts.Select(_ => total / starts.Count)];
    }

    public void Record(Layout layout, IParts parts)
    {
        layout.Plan = Layout.Types.Plan.Sharded;
        layout.Cuts = new Cuts([.. starts], [.. Enumerable.Range(0, starts.Count)]).Pack();
    }

    private void Offer(long key, long bytes)
    {
        if (bytes >= stride || random.Next(stride) < bytes)
        {
            sample.Add((key, Math.Max(bytes, stride)));
        }
    }
}
