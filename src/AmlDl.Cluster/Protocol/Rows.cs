using System.Runtime.InteropServices;
using AmlDl.Core.Bits;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Rows
{
    public IEnumerable<(int Constant, Row Lanes)> Unpack()
    {
        var next = 0;
        for (var i = 0; i < Constants.Count; i++)
        {
            var row = default(Row);
            for (var word = 0; word < Row.Words; word++)
            {
                row[word] = ((Masks[i] >> word) & 1) != 0 ? Words[next++] : 0;
            }

            yield return (Constants[i], row);
        }
    }

    /// <summary>Collects rows, and leaves out the empty ones.</summary>
    internal sealed class Builder
    {
        private readonly Rows rows = new();
        private readonly List<byte> masks = [];

        public void Add(int constant, in Row lanes)
        {
            var mask = 0;
            for (var word = 0; word < Row.Words; word++)
            {
                if (lanes[word] != 0)
                {
                    mask |= 1 << word;
                    rows.Words.Add(lanes[word]);
                }
            }

            if (mask != 0)
            {
                rows.Constants.Add(constant);
                masks.Add((byte)mask);
            }
        }

        public Rows Build()
        {
            rows.Masks = ByteString.CopyFrom(CollectionsMarshal.AsSpan(masks));
            return rows;
        }
    }
}
