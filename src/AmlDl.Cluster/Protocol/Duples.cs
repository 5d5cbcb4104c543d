using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Duples
{
    /// <summary>The duples of all of <paramref name="parts"/>, in the order of their positions.</summary>
    public static Duples Merge(IEnumerable<Duples> parts)
    {
        var entries = parts.SelectMany(part =>
        {
            var sides = part.Sides.Unpack();
            return part.Positions.Select((position, index) => (Position: position, Sides: sides, Index: index));
        });
        var merged = new Builder();
        foreach (var (position, sides, index) in entries.OrderBy(entry => entry.Position))
        {
            merged.Add(position, sides[2 * index], sides[(2 * index) + 1]);
        }

        return merged.Build();
    }

    internal sealed class Builder
    {
        private readonly List<int> positions = [];
        private readonly SetList sides = new();

        public void Add(int position, ReadOnlySpan<int> left, ReadOnlySpan<int> right)
        {
            positions.Add(position);
            sides.Add(left);
            sides.Add(right);
        }

        public Duples Build() => new() { Positions = { positions }, Sides = Sets.Of(sides) };
    }
}
