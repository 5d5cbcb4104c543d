using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Client;

/// <summary>
/// Cuts an embedding into shards. Constants are ranked in the order in which a breadth-first walk along the positive
/// duples meets them, duples are sorted by that rank, and the sorted list is cut into even lengths, between components
/// where that is near. Duples that share constants so stay together, and a closure crosses few partitions.
/// </summary>
/// <param name="Theory">For each partition, its positive duples in the embedding's order.</param>
/// <param name="Checks">For each check shard, its negative duples, those with one right side together.</param>
/// <param name="Components">For each constant, its component.</param>
internal sealed record Partitioning(int[][] Theory, int[][] Checks, int[] Components)
{
    public const int MostPartitions = 1024;

    // Indexed, a partition of this size takes about a gigabyte.
    private const long MembersInPartition = 64_000_000;

    // Four blocks are worth a call, and more shards than this only repeat the work of setting one up.
    private const int NegativesInShard = 2048;
    private const int UsualMostCheckShards = 64;

    /// <summary>
    /// Cuts into that many partitions, or with null into as few as keep each one small enough for a node.
    /// </summary>
    public static Partitioning Of(Embedding embedding, int? partitions)
    {
        var positives = embedding.DuplesOfSign(positive: true);
        var negatives = embedding.DuplesOfSign(positive: false);
        var (ranks, components) = Walk(embedding, positives);

        var byRank = Buckets.OfPositions(
            Array.ConvertAll(positives, duple => ranks[embedding.Right(duple)[0]]), ranks.Length);
        var theory = Cut(
            embedding,
            Array.ConvertAll(byRank.Entries, i => positives[i]),
            partitions ?? CountFor(embedding, positives),
            duple => components[embedding.Right(duple)[0]]);
        Array.ForEach(theory, Array.Sort);

        var keys = Array.ConvertAll(negatives, duple =>
            ((long)components[embedding.Left(duple)[0]] << 32) | (uint)SetList.Hash(embedding.Right(duple)));
        Array.Sort(keys, negatives);
        var shards = Math.Min((negatives.Length + NegativesInShard - 1) / NegativesInShard, UsualMostCheckShards);
        shards = negatives.Length == 0 ? 0 : Math.Max(shards, CountFor(embedding, negatives));
        return new Partitioning(theory, Cut(embedding, negatives, shards, duple => duple), components);
    }

    /// <summary>For each constant, the partitions that have it on a right side.</summary>
    public SetList Watchers(Embedding embedding)
    {
        List<int> constants = [];
        List<int> partitions = [];
        var lastWatcher = new int[embedding.ConstantCount];
        foreach (var (partition, duples) in Theory.Index())
        {
            foreach (var duple in duples)
            {
                foreach (var constant in embedding.Right(duple))
                {
                    if (lastWatcher[constant] != partition + 1)
                    {
                        lastWatcher[constant] = partition + 1;
                        constants.Add(constant);
                        partitions.Add(partition);
                    }
                }
            }
        }

        var byConstant = Buckets.OfPositions([.. constants], embedding.ConstantCount);
        var watchers = new SetList();
        for (var constant = 0; constant < embedding.ConstantCount; constant++)
        {
            watchers.Add(Array.ConvertAll(byConstant[constant].ToArray(), i => partitions[i]));
        }

        return watchers;
    }

    private static int SizeOf(Embedding embedding, int duple) =>
        embedding.Left(duple).Length + embedding.Right(duple).Length;

    private static int CountFor(Embedding embedding, int[] duples) =>
        (int)(duples.Sum(duple => (long)SizeOf(embedding, duple)) / MembersInPartition) + 1;

    /// <summary>For each constant, its place in the walk, and the place at which its component began.</summary>
    private static (int[] Ranks, int[] Components) Walk(Embedding embedding, int[] positives)
    {
        var duplesOf = DuplesOfConstants(embedding, positives);
        var ranks = new int[embedding.ConstantCount];
        var components = new int[embedding.ConstantCount];
        var isWalked = new bool[embedding.DupleCount];
        var met = new List<int>(ranks.Length);
        Array.Fill(ranks, -1);
        for (var root = 0; root < ranks.Length; root++)
        {
            var first = met.Count;
            Meet([root], first);
            for (var next = first; next < met.Count; next++)
            {
                foreach (var duple in duplesOf[met[next]])
                {
                    if (!isWalked[duple])
                    {
                        isWalked[duple] = true;
                        Meet(embedding.Right(duple), first);
                        Meet(embedding.Left(duple), first);
                    }
                }
            }
        }

        return (ranks, components);

        void Meet(ReadOnlySpan<int> constants, int component)
        {
            foreach (var constant in constants)
            {
                if (ranks[constant] < 0)
                {
                    (ranks[constant], components[constant]) = (met.Count, component);
                    met.Add(constant);
                }
            }
        }
    }

    private static Buckets DuplesOfConstants(Embedding embedding, int[] duples)
    {
        var buckets = new Buckets(embedding.ConstantCount);
        foreach (var duple in duples)
        {
            buckets.Expect(embedding.Left(duple));
            buckets.Expect(embedding.Right(duple));
        }

        buckets.Allocate();
        foreach (var duple in duples)
        {
            buckets.Add(embedding.Left(duple), duple);
            buckets.Add(embedding.Right(duple), duple);
        }

        return buckets;
    }

    /// <summary>
    /// Cuts duples into lots with even shares of the members. A lot runs up to a tenth over to finish a group.
    /// </summary>
    private static int[][] Cut(Embedding embedding, int[] duples, int count, Func<int, int> groupOf)
    {
        var lots = new int[count][];
        var remaining = duples.Sum(duple => (long)SizeOf(embedding, duple));
        var start = 0;
        for (var lot = 0; lot < count; lot++)
        {
            var share = (remaining + count - lot - 1) / (count - lot);
            var (end, size) = Extend(start, 0, share, _ => true);
            var (groupEnd, groupSize) = Extend(end, size, share + (share / 10), ContinuesGroup);
            if (groupEnd == duples.Length || !ContinuesGroup(groupEnd))
            {
                (end, size) = (groupEnd, groupSize);
            }

            lots[lot] = duples[start..end];
            remaining -= size;
            start = end;
        }

        return lots;

        bool ContinuesGroup(int i) => groupOf(duples[i]) == groupOf(duples[i - 1]);

        (int End, long Size) Extend(int end, long size, long until, Func<int, bool> goesOn)
        {
            while (end < duples.Length && size < until && goesOn(end))
            {
                size += SizeOf(embedding, duples[end++]);
            }

            return (end, size);
        }
    }
}
