namespace AmlDl.Cluster.Protocol;

internal sealed partial class Duples
{
    /// <summary>Reads the duples of several parts in the order of their positions.</summary>
    public static IEnumerable<Reader> Merge(IEnumerable<(Duples Part, bool IsPositive)> parts, int constantCount)
    {
        var waiting = new PriorityQueue<Reader, int>();
        foreach (var (part, isPositive) in parts)
        {
            var reader = new Reader(part.InOrder(), constantCount) { IsPositive = isPositive };
            if (reader.MoveNext())
            {
                waiting.Enqueue(reader, reader.Position);
            }
        }

        while (waiting.TryDequeue(out var reader, out _))
        {
            var until = waiting.TryPeek(out _, out var next) ? next : int.MaxValue;
            bool hasMore;
            do
            {
                yield return reader;
            }
            while ((hasMore = reader.MoveNext()) && reader.Position < until);

            if (hasMore)
            {
                waiting.Enqueue(reader, reader.Position);
            }
        }
    }

    // Version 1 of the store has negative duples in another order.
    private Duples InOrder()
    {
        var rising = 1;
        while (rising < Positions.Count && Positions[rising - 1] < Positions[rising])
        {
            rising++;
        }

        if (rising >= Positions.Count)
        {
            return this;
        }

        var sides = Sides.Unpack();
        var sorted = new Builder();
        foreach (var (i, position) in Positions.Index().OrderBy(entry => entry.Item))
        {
            sorted.Add(position, sides[2 * i], sides[(2 * i) + 1]);
        }

        return sorted.Build();
    }

    internal sealed class Builder
    {
        private readonly Packer sides = new();
        private readonly Duples duples = new();

        public int Count => duples.Positions.Count;

        /// <summary>About the size of the message.</summary>
        public long Bytes => sides.Length + ((long)sizeof(int) * Count);

        public void Add(int position, ReadOnlySpan<int> left, ReadOnlySpan<int> right, int region = 0)
        {
            if (region != 0 || duples.Regions.Count > 0)
            {
                duples.Regions.AddRange(Enumerable.Repeat(0, Count - duples.Regions.Count));
                duples.Regions.Add(region);
            }

            duples.Positions.Add(position);
            sides.Set(left);
            sides.Set(right);
        }

        /// <summary>The duples so far. The message shares this builder's memory.</summary>
        public Duples Build()
        {
            duples.Sides = new Sets { Packed = sides.ToBytes() };
            return duples;
        }

        public void Clear()
        {
            duples.Positions.Clear();
            duples.Regions.Clear();
            sides.Clear();
        }
    }

    /// <summary>Goes through the duples, and checks that every constant is below the count.</summary>
    internal sealed class Reader(Duples duples, int constantCount)
    {
        private readonly ReadOnlyMemory<byte> bytes = duples.Sides.Packed.Memory;
        private int[] left = [];
        private int[] right = [];
        private int leftLength;
        private int rightLength;
        private int offset;
        private int index = -1;

        public bool IsPositive { get; init; }

        public int Position => duples.Positions[index];

        public int Region => duples.Regions.Count > 0 ? duples.Regions[index] : 0;

        public Span<int> Left => left.AsSpan(0, leftLength);

        public Span<int> Right => right.AsSpan(0, rightLength);

        public bool MoveNext()
        {
            if (++index >= duples.Positions.Count)
            {
                return false;
            }

            var unpacker = new Unpacker(bytes.Span, offset);
            leftLength = unpacker.Set(ref left, constantCount);
            rightLength = unpacker.Set(ref right, constantCount);
            offset = unpacker.Offset;
            return leftLength > 0 && rightLength > 0 ? true : throw new InvalidDataException("a side is empty");
        }
    }
}
