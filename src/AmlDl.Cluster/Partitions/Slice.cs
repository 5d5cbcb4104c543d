using System.Numerics;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using Part = (AmlDl.Cluster.Protocol.Duples Duples, bool IsPositive);

namespace AmlDl.Cluster.Partitions;

/// <summary>Some duples of a larger embedding, in their order there, as an embedding of their own.</summary>
/// <param name="Embedding">The duples. Its constants have no names.</param>
/// <param name="Positions">Where each stands in the larger one.</param>
/// <param name="Constants">What its constants are in the larger one.</param>
internal sealed record Slice(Embedding Embedding, int[] Positions, Numbering Constants)
{
    /// <summary>Keeps the numbers that the constants have in the larger embedding.</summary>
    public static Slice Of(IReadOnlyList<Part> parts, int constantCount)
    {
        var members = 0L;
        ForEachSide(parts, constantCount, side => members += side.Length);
        return Build(parts, constantCount, members, Numbering.Unchanged(constantCount));
    }

    /// <summary>Numbers from zero just the constants that these duples name.</summary>
    public static Slice Compact(IReadOnlyList<Part> parts, int constantCount)
    {
        // Pages in which no bit is set are never given memory.
        using var isNamed = new NativeArray<ulong>((constantCount / 64) + 1);
        var (members, count) = (0L, 0);
        ForEachSide(parts, constantCount, side =>
        {
            members += side.Length;
            foreach (var constant in side)
            {
                count += (int)(~isNamed.Span[constant >> 6] >> constant) & 1;
                isNamed.Span[constant >> 6] |= 1UL << constant;
            }
        });

        var named = new int[count];
        for (var (word, next) = (0, 0); next < count; word++)
        {
            for (var bits = isNamed.Span[word]; bits != 0; bits &= bits - 1)
            {
                named[next++] = (64 * word) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return Build(parts, constantCount, members, new Numbering(named));
    }

    /// <summary>The duple that stands at a position of the larger embedding.</summary>
    public int DupleAt(int position) => Array.BinarySearch(Positions, position) is >= 0 and var duple
        ? duple
        : throw new InvalidDataException($"duple {position} is not where it should be");

    /// <summary>Some of its duples, as they are in the larger embedding.</summary>
    public Duples Pack(IEnumerable<int> duples)
    {
        var packed = new Duples.Builder();
        foreach (var duple in duples)
        {
            packed.Add(
                Positions[duple],
                Constants.OriginalsOf(Embedding.Left(duple)),
                Constants.OriginalsOf(Embedding.Right(duple)));
        }

        return packed.Build();
    }

    /// <summary>Proofs, with their steps, as they are in the larger embedding.</summary>
    public Findings Pack(int[][] proofs) => new()
    {
        Proofs = Sets.Of(proofs.Select(proof => Array.ConvertAll(proof, step => Positions[step]))),
        Steps = Pack(proofs.SelectMany(proof => proof).Distinct().Order()),
    };

    private static void ForEachSide(IReadOnlyList<Part> parts, int constantCount, Action<ReadOnlySpan<int>> action)
    {
        foreach (var (duples, _) in parts)
        {
            for (var reader = new Duples.Reader(duples, constantCount); reader.MoveNext();)
            {
                action(reader.Left);
                action(reader.Right);
            }
        }
    }

    private static Slice Build(IReadOnlyList<Part> parts, int constantCount, long members, Numbering constants)
    {
        var positions = new int[parts.Sum(part => part.Duples.Positions.Count)];
        var builder = new EmbeddingBuilder(Limits.None);
        builder.TryAddVector("", constants.Count, out _);
        builder.Reserve(positions.Length, members);
        foreach (var duple in Duples.Merge(parts, constantCount))
        {
            positions[builder.Add(duple.IsPositive, Renumber(duple.Left), Renumber(duple.Right))] = duple.Position;
        }

        return new Slice(builder.Build(), positions, constants);

        Span<int> Renumber(Span<int> side)
        {
            foreach (ref var constant in side)
            {
                constant = constants.Find(constant);
            }

            return side;
        }
    }
}
