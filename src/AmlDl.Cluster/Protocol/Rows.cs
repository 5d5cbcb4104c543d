using System.Numerics;
using AmlDl.Core.Bits;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Rows
{
    private const int FirstLaneCode = 1 << Row.Words;

    /// <summary>Some lanes, without a constant of their own.</summary>
    public static Rows Of(in Row lanes)
    {
        var builder = new Builder();
        builder.Add(0, lanes);
        return builder.Build();
    }

    /// <summary>The lanes that hold any of the constants.</summary>
    public static Row LanesOf(Rows? rows)
    {
        var lanes = default(Row);
        foreach (var (_, row) in rows ?? new Rows())
        {
            lanes.UnionWith(row);
        }

        return lanes;
    }

    public Reader GetEnumerator() => new(Packed.Span);

    /// <summary>Collects rows in rising order of their constants, and leaves out the empty ones.</summary>
    internal sealed class Builder
    {
        private readonly Packer packer = new();
        private int previous;

        public void Add(int constant, in Row lanes)
        {
            var (mask, count) = (0, 0);
            for (var word = 0; word < Row.Words; word++)
            {
                mask |= lanes[word] != 0 ? 1 << word : 0;
                count += BitOperations.PopCount(lanes[word]);
            }

            if (count == 0)
            {
                return;
            }

            packer.Number(constant - previous);
            previous = constant;
            if (count == 1)
            {
                var word = BitOperations.TrailingZeroCount(mask);
                packer.Number(FirstLaneCode + (64 * word) + BitOperations.TrailingZeroCount(lanes[word]));
                return;
            }

            packer.Number(mask);
            for (; mask != 0; mask &= mask - 1)
            {
                packer.Word(lanes[BitOperations.TrailingZeroCount(mask)]);
            }
        }

        public Rows Build() => new() { Packed = packer.ToBytes() };
    }

    internal ref struct Reader(ReadOnlySpan<byte> bytes)
    {
        private Unpacker unpacker = new(bytes);
        private (int Constant, Row Lanes) current;

        public readonly (int Constant, Row Lanes) Current => current;

        public bool MoveNext()
        {
            if (unpacker.IsAtEnd)
            {
                return false;
            }

            current = (current.Constant + (int)unpacker.Number(), default);
            var code = unpacker.Number();
            if (code >= FirstLaneCode)
            {
                var lane = code - FirstLaneCode;
                current.Lanes.Add(lane < Row.Lanes ? (int)lane : throw new InvalidDataException("a lane is too high"));
                return true;
            }

            for (; code != 0; code &= code - 1)
            {
                current.Lanes[BitOperations.TrailingZeroCount(code)] = unpacker.Word();
            }

            return true;
        }
    }
}
