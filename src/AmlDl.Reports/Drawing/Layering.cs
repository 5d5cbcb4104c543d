namespace AmlDl.Reports.Drawing;

/// <summary>A node's place in its layer, or a place where an edge passes through a layer.</summary>
internal sealed class Slot(int layer, double breadth)
{
    public int Layer => layer;

    /// <summary>The room that it takes across the flow.</summary>
    public double Breadth => breadth;

    /// <summary>The position of its middle across the flow.</summary>
    public double Middle { get; set; }

    public List<Slot> Before { get; } = [];

    public List<Slot> After { get; } = [];
}

/// <summary>
/// Lays a graph out in layers, after Sugiyama: every edge leads to a later layer and has a slot in each that it passes.
/// Sweeps then move each slot towards the mean of its neighbours, which undoes most crossings.
/// </summary>
internal sealed class Layering
{
    private const int Sweeps = 8;
    private const double Gap = 18;

    private readonly List<Slot>[] layers;

    public Layering(IReadOnlyList<double> breadths, IReadOnlyList<(int From, int To)> edges)
    {
        var depths = Depths(breadths.Count, edges);
        layers = [.. Enumerable.Range(0, depths.DefaultIfEmpty().Max() + 1).Select(_ => new List<Slot>())];
        Nodes = [.. breadths.Select((breadth, node) => AddSlot(depths[node], breadth))];
        Routes = [.. edges.Select(edge => Route(Nodes[edge.From], Nodes[edge.To]))];
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            Array.ForEach(layers, layer => Settle(layer, slot => slot.Before));
            Array.ForEach([.. Enumerable.Reverse(layers)], layer => Settle(layer, slot => slot.After));
        }

        Array.ForEach(layers, layer => Settle(layer, slot => slot.Before));
        var slots = layers.SelectMany(layer => layer).ToList();
        var start = slots.Select(slot => slot.Middle - (slot.Breadth / 2)).DefaultIfEmpty().Min();
        slots.ForEach(slot => slot.Middle -= start);
        Breadth = slots.Select(slot => slot.Middle + (slot.Breadth / 2)).DefaultIfEmpty().Max();
    }

    public int LayerCount => layers.Length;

    public double Breadth { get; }

    public Slot[] Nodes { get; }

    /// <summary>For each edge, its slot in each layer from its first node to its last.</summary>
    public List<Slot>[] Routes { get; }

    /// <summary>The longest path to each node; but a source moves up close to what it leads to.</summary>
    private static int[] Depths(int count, IReadOnlyList<(int From, int To)> edges)
    {
        var depths = new int[count];
        var hasMoved = true;
        for (var pass = 0; pass < count && hasMoved; pass++)
        {
            hasMoved = false;
            foreach (var (from, to) in edges.Where(edge => depths[edge.To] <= depths[edge.From]))
            {
                depths[to] = depths[from] + 1;
                hasMoved = true;
            }
        }

        foreach (var leaving in edges.GroupBy(edge => edge.From).Where(leaving => depths[leaving.Key] == 0))
        {
            depths[leaving.Key] = leaving.Min(edge => depths[edge.To]) - 1;
        }

        return depths;
    }

    /// <summary>Sorts a layer by where its slots want to be, and puts them as near there as they fit.</summary>
    private static void Settle(List<Slot> layer, Func<Slot, List<Slot>> neighbours)
    {
        foreach (var slot in layer)
        {
            slot.Middle = neighbours(slot).Select(other => other.Middle).DefaultIfEmpty(slot.Middle).Average();
        }

        var sorted = layer.OrderBy(slot => slot.Middle).ToList();
        layer.Clear();
        layer.AddRange(sorted);

        // Packed tight, each slot has an offset. Slots that push on each other share their mean shift from it.
        var offsets = new double[layer.Count];
        var runs = new List<(int First, int Count, double Shift)>();
        for (var i = 0; i < layer.Count; i++)
        {
            offsets[i] = i == 0 ? 0 : offsets[i - 1] + Gap + ((layer[i - 1].Breadth + layer[i].Breadth) / 2);
            var run = (First: i, Count: 1, Shift: layer[i].Middle - offsets[i]);
            while (runs is [.., var last] && last.Shift > run.Shift)
            {
                var count = last.Count + run.Count;
                run = (last.First, count, ((last.Shift * last.Count) + (run.Shift * run.Count)) / count);
                runs.RemoveAt(runs.Count - 1);
            }

            runs.Add(run);
        }

        foreach (var (first, count, shift) in runs)
        {
            for (var i = first; i < first + count; i++)
            {
                layer[i].Middle = offsets[i] + shift;
            }
        }
    }

    private Slot AddSlot(int layer, double breadth)
    {
        layers[layer].Add(new Slot(layer, breadth));
        return layers[layer][^1];
    }

    private List<Slot> Route(Slot from, Slot to)
    {
        List<Slot> route = [from];
        for (var layer = from.Layer + 1; layer <= to.Layer; layer++)
        {
            var next = layer == to.Layer ? to : AddSlot(layer, 0);
            route[^1].After.Add(next);
            next.Before.Add(route[^1]);
            route.Add(next);
        }

        return route;
    }
}
