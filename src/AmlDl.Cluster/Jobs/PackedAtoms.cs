using System.IO.Hashing;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// Distinct atoms in the order of their first arrival, packed as they travel. Equal atoms have equal bytes, so none is
/// unpacked to be kept. That takes about a third of the memory, and a snapshot or a result copies nothing, which
/// matters because every learner waits while the job merges a step.
/// </summary>
internal sealed class PackedAtoms(int batchBytes = Piece.MostBytes)
{
    private readonly HashSet<ReadOnlyMemory<byte>> known = new(new SameBytes());
    private readonly List<Sets> full = [];
    private byte[] batch = [];
    private int filled;

    public int Count => known.Count;

    /// <summary>The atoms so far. Later ones do not change what this has given.</summary>
    public IEnumerable<Sets> Batches => filled == 0 ? [.. full] : [.. full, Filled];

    private Sets Filled => new() { Packed = UnsafeByteOperations.UnsafeWrap(batch.AsMemory(0, filled)) };

    /// <summary>Adds those that are new. Each is in rising order.</summary>
    public void Add(Sets atoms)
    {
        int[] members = [];
        for (var unpacker = new Unpacker(atoms.Packed.Span); !unpacker.IsAtEnd;)
        {
            var start = unpacker.Offset;
            unpacker.Set(ref members, int.MaxValue);
            Add(atoms.Packed.Span[start..unpacker.Offset]);
        }
    }

    private void Add(ReadOnlySpan<byte> atom)
    {
        if (atom.Length > batch.Length - filled)
        {
            full.AddRange(filled == 0 ? [] : [Filled]);
            (batch, filled) = (new byte[Math.Max(batchBytes, atom.Length)], 0);
        }

        var place = batch.AsMemory(filled, atom.Length);
        atom.CopyTo(place.Span);
        filled += known.Add(place) ? atom.Length : 0;
    }

    private sealed class SameBytes : IEqualityComparer<ReadOnlyMemory<byte>>
    {
        public bool Equals(ReadOnlyMemory<byte> x, ReadOnlyMemory<byte> y) => x.Span.SequenceEqual(y.Span);

        public int GetHashCode(ReadOnlyMemory<byte> obj) => (int)XxHash3.HashToUInt64(obj.Span);
    }
}
