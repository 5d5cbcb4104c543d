using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Shards;

/// <summary>Some duples of a larger embedding, as an embedding of their own.</summary>
/// <param name="Embedding">The duples. Its constants have no names.</param>
/// <param name="Positions">Where each stands in the larger one.</param>
internal sealed record Slice(Embedding Embedding, int[] Positions)
{
    public static Duples Pack(Embedding whole, ReadOnlySpan<int> positions)
    {
        var duples = new Duples.Builder();
        foreach (var position in positions)
        {
            duples.Add(position, whole.Left(position), whole.Right(position));
        }

        return duples.Build();
    }

    /// <summary>Keeps the numbers that the constants have in the larger embedding.</summary>
    public static Slice Unpack(Duples duples, bool positive, int constantCount) =>
        Build(duples, duples.Sides.Unpack(constantCount), positive, constantCount, constant => constant);

    /// <summary>Numbers from zero just the constants that these positive duples name.</summary>
    /// <param name="duples">The duples.</param>
    /// <param name="constants">The original of each new number, in rising order.</param>
    public static Slice UnpackCompactly(Duples duples, out int[] constants)
    {
        var sides = duples.Sides.Unpack();
        var named = new HashSet<int>();
        for (var side = 0; side < sides.Count; side++)
        {
            foreach (var constant in sides[side])
            {
                named.Add(constant);
            }
        }

        constants = [.. named.Order()];
        var numbers = constants.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return Build(duples, sides, positive: true, constants.Length, constant => numbers[constant]);
    }

    private static Slice Build(Duples duples, SetList sides, bool positive, int constantCount, Func<int, int> numberOf)
    {
        var builder = new EmbeddingBuilder(Limits.None);
        builder.TryAddVector("", constantCount, out _);
        builder.Reserve(duples.Positions.Count, sides.MemberCount);
        int[] left = [];
        int[] right = [];
        for (var i = 0; i < duples.Positions.Count; i++)
        {
            builder.Add(positive, Renumber(sides[2 * i], ref left), Renumber(sides[(2 * i) + 1], ref right));
        }

        return new Slice(builder.Build(), [.. duples.Positions]);

        ReadOnlySpan<int> Renumber(ReadOnlySpan<int> side, ref int[] room)
        {
            SetList.Grow(ref room, side.Length);
            for (var i = 0; i < side.Length; i++)
            {
                room[i] = numberOf(side[i]);
            }

            return room.AsSpan(0, side.Length);
        }
    }
}
