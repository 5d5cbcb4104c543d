using AmlDl.Core.Text;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Drawing;

/// <summary>Draws a graph as SVG. Labels are in a fixed-width font, so their size is known without a browser.</summary>
internal sealed class GraphPicture
{
    private const int LongestLabel = 40;
    private const double CharacterWidth = 7.3;
    private const double Padding = 10;
    private const double NodeHeight = 26;
    private const double Margin = 8;
    private const double Arrow = 6;

    // A picture shrinks to fit its box, but not so far that its text is hard to read. A wider one scrolls.
    private const double LeastScale = 0.72;

    private readonly Graph graph;
    private readonly string[] labels;
    private readonly double[] widths;
    private readonly Layering layering;
    private readonly double[] thickness;
    private readonly double[] starts;

    private GraphPicture(Graph graph)
    {
        this.graph = graph;
        labels = [.. graph.Nodes.Select(node => Parts.Cut(Phrase.Printable(node.Label), LongestLabel))];
        widths = [.. labels.Select(label => (label.Sum(Columns) * CharacterWidth) + (2 * Padding))];
        layering = new Layering([.. widths.Select(width => IsSideways ? NodeHeight : width)], graph.Edges);
        thickness = new double[layering.LayerCount];
        foreach (var (node, slot) in layering.Nodes.Index())
        {
            thickness[slot.Layer] = Math.Max(thickness[slot.Layer], IsSideways ? widths[node] : NodeHeight);
        }

        // Edges that travel far across need more room to be told apart.
        var leastGap = graph.Flow switch
        {
            Flow.Right => 64,
            Flow.Up => 46,
            _ => 28,
        };
        var gap = Math.Clamp(layering.Breadth / 12, leastGap, 2 * leastGap);
        starts = new double[layering.LayerCount];
        for (var layer = 1; layer < starts.Length; layer++)
        {
            starts[layer] = starts[layer - 1] + thickness[layer - 1] + gap;
        }
    }

    private bool IsSideways => graph.Flow == Flow.Right;

    // In a Hasse diagram, height alone gives the direction.
    private bool HasArrows => graph.Flow != Flow.Up;

    private double Length => starts[^1] + thickness[^1];

    /// <param name="graph">The graph.</param>
    /// <param name="description">What it shows, for those who cannot see it.</param>
    /// <param name="room">The width of its box on a wide screen.</param>
    public static Markup Draw(Graph graph, string description, double room = 1040) =>
        Parts.Scrolling(description, new GraphPicture(graph).Draw(description, room));

    // East Asian characters take two columns, and so do emoji, which are two UTF-16 units.
    private static int Columns(char character) => character >= '\u2E80' && !char.IsSurrogate(character) ? 2 : 1;

    private Markup Draw(string description, double room)
    {
        var width = (IsSideways ? Length : layering.Breadth) + (2 * Margin);
        var height = (IsSideways ? layering.Breadth : Length) + (2 * Margin);
        return $"""
            <svg class="graph {(width * LeastScale <= room ? "fit" : "")}" role="img" aria-label="{description}"
            width="{width}" height="{height}" viewBox="0 0 {width} {height}">
            {Markup.Each(Enumerable.Range(0, graph.Edges.Count), DrawEdge)}
            {Markup.Each(Enumerable.Range(0, graph.Nodes.Count), DrawNode)}</svg>
            """;
    }

    private Markup DrawNode(int index)
    {
        var (node, slot) = (graph.Nodes[index], layering.Nodes[index]);
        var width = IsSideways ? thickness[slot.Layer] : widths[index];
        var (x, y) = Locate(starts[slot.Layer] + (thickness[slot.Layer] / 2), slot.Middle);
        return $"""
            <g class="node {node.Style}" data-key="{node.Key}"><title>{Parts.Cut(node.Label)}</title>
            <rect x="{x - (width / 2)}" y="{y - (NodeHeight / 2)}" width="{width}" height="{NodeHeight}" rx="6"/>
            <text x="{x}" y="{y + 4}">{labels[index]}</text></g>
            """;
    }

    private Markup DrawEdge(int index)
    {
        var route = layering.Routes[index];
        Markup path = $"M{Point(End(route[0]), route[0].Middle)}";
        foreach (var (from, to) in route.Zip(route.Skip(1)))
        {
            var arrival = starts[to.Layer] - (to == route[^1] && HasArrows ? Arrow : 0);
            var half = (End(from) + arrival) / 2;
            var bend = Markup.If(HasArrows, $"C{Point(half, from.Middle)} {Point(half, to.Middle)}");
            path.Add($"{bend}{(HasArrows ? " " : "L")}{Point(arrival, to.Middle)}");
            path.Add(Markup.If(to != route[^1], $"L{Point(End(to), to.Middle)}"));
        }

        var (tip, across) = (starts[route[^1].Layer], route[^1].Middle);
        Markup head = $"{Point(tip, across)} {Point(tip - Arrow, across - 3.5)} {Point(tip - Arrow, across + 3.5)}";
        var (first, last) = graph.Edges[index];
        return $"""
            <g class="edge" data-from="{graph.Nodes[first].Key}" data-to="{graph.Nodes[last].Key}">
            <path d="{path}"/>{Markup.If(HasArrows, $"""<polygon points="{head}"/>""")}</g>
            """;
    }

    private double End(Slot slot) => starts[slot.Layer] + thickness[slot.Layer];

    private Markup Point(double along, double across)
    {
        var (x, y) = Locate(along, across);
        return $"{x},{y}";
    }

    private (double X, double Y) Locate(double along, double across) => graph.Flow switch
    {
        Flow.Right => (Margin + along, Margin + across),
        Flow.Up => (Margin + across, Margin + Length - along),
        _ => (Margin + across, Margin + along),
    };
}
