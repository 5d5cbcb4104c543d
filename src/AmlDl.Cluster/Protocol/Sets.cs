using AmlDl.Core.Embeddings;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Sets
{
    public static Sets Of(SetList list)
    {
        var packer = new Packer(list.Count + list.MemberCount);
        for (var i = 0; i < list.Count; i++)
        {
            packer.Set(list[i]);
        }

        return new Sets { Packed = packer.ToBytes() };
    }

    public static Sets Of(params IEnumerable<int[]> sets)
    {
        var packer = new Packer();
        foreach (var set in sets)
        {
            packer.Set(set);
        }

        return new Sets { Packed = packer.ToBytes() };
    }

    /// <summary>The sets in batches of about so many bytes, of which a message may have any number.</summary>
    public static IEnumerable<Sets> Batches(SetList list, int bytes = Piece.MostBytes)
    {
        for (var next = 0; next < list.Count;)
        {
            var packer = new Packer();
            while (next < list.Count && packer.Length < bytes)
            {
                packer.Set(list[next++]);
            }

            yield return new Sets { Packed = packer.ToBytes() };
        }
    }

    /// <inheritdoc cref="Unpack"/>
    public static SetList Join(IEnumerable<Sets> batches, int bound = int.MaxValue)
    {
        var list = new SetList();
        foreach (var batch in batches)
        {
            batch.ForEach(list.Add, bound);
        }

        return list;
    }

    /// <summary>These sets, and then those of <paramref name="more"/>.</summary>
    public Sets Concat(Sets more) =>
        new() { Packed = UnsafeByteOperations.UnsafeWrap(Chunk.Concatenate([Packed, more.Packed])) };

    /// <exception cref="InvalidDataException">A member is not below the bound, or the bytes end in a set.</exception>
    public SetList Unpack(int bound = int.MaxValue) => Join([this], bound);

    /// <inheritdoc cref="Unpack"/>
    public void ForEach(Action<ReadOnlySpan<int>> take, int bound = int.MaxValue)
    {
        int[] set = [];
        for (var unpacker = new Unpacker(Packed.Span); !unpacker.IsAtEnd;)
        {
            var size = unpacker.Set(ref set, bound);
            take(set.AsSpan(0, size));
        }
    }
}
