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

    /// <summary>These sets, and then those of <paramref name="more"/>.</summary>
    public Sets Concat(Sets more) =>
        new() { Packed = UnsafeByteOperations.UnsafeWrap(Chunk.Concatenate([Packed, more.Packed])) };

    /// <exception cref="InvalidDataException">A member is not below the bound, or the bytes end in a set.</exception>
    public SetList Unpack(int bound = int.MaxValue)
    {
        var list = new SetList();
        ForEach(list.Add, bound);
        return list;
    }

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
