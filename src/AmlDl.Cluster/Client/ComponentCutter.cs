using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;

namespace AmlDl.Cluster.Client;

/// <summary>
/// Cuts all duples into lots of whole components. Each lot is a run of the components in the order in which
/// <see cref="NegativeBlocks"/> has them, so the atoms of one lot after another are those of a local run.
/// </summary>
internal sealed class ComponentCutter : ICutter
{
    private readonly Components components = new();

    // For each constant, the bytes of the duples that have it first on the left; and in the end, of its component.
    private long[] weights = [];

    // For each constant, its lot. Until the cut has passed it, the lowest constant of its component stands there.
    private int[] lots = [];

    public void Note(int position, bool positive, ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        components.Extend(Math.Max(left[^1], right[^1]) + 1);
        components.Join(left[0], left[1..]);
        components.Join(left[0], positive ? right : []);
        SetList.Grow(ref weights, left[0] + 1L);
        weights[left[0]] += Footprint.OfDuple(left.Length + right.Length);
    }

    public long[] Cut(int count, ConstantTable constants, Greeting nodes)
    {
        var labels = lots = components.Labels();
        List<long> sizes = [0];
        var remaining = WeighComponents(labels);
        for (var constant = 0; constant < labels.Length; constant++)
        {
            if (weights[constant] > nodes.NodeMemory)
            {
                throw TooLarge(constants[constant], labels.AsSpan(constant).Count(constant), nodes);
            }

            // A lot is full when the next component would take it further from its share than it is.
            var (weight, share) = (weights[constant], (remaining + sizes[^1]) / (count - sizes.Count + 1));
            if (weight > 0 && sizes[^1] > 0 && sizes.Count < count && sizes[^1] + (weight / 2) > share)
            {
                sizes.Add(0);
            }

            (sizes[^1], remaining) = (sizes[^1] + weight, remaining - weight);
            lots[constant] = labels[constant] == constant ? sizes.Count - 1 : lots[labels[constant]];
        }

        return [.. sizes];
    }

    public void Record(Layout layout, IParts parts)
    {
        layout.Plan = Layout.Types.Plan.Lots;
        LotDirectory.Write(parts, layout, lots);
    }

    private static LimitException TooLarge(string first, int constants, Greeting nodes) => new(
        $"the component of '{first}', which has {Phrase.Count(constants, "constant")}, "
        + $"does not fit the {Phrase.Number(nodes.NodeMemory >> 20)} MB of a node, and atoms are grown for a whole "
        + "component at once; use larger nodes, or 'check', which can part it");

    /// <summary>Moves each weight to the lowest constant of its component, and gives their sum.</summary>
    private long WeighComponents(int[] labels)
    {
        Array.Resize(ref weights, labels.Length);
        for (var constant = 0; constant < labels.Length; constant++)
        {
            if (labels[constant] != constant)
            {
                weights[labels[constant]] += weights[constant] + Footprint.OfConstant;
                weights[constant] = 0;
            }
        }

        return weights.Sum();
    }
}
