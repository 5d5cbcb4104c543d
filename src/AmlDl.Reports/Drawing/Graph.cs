namespace AmlDl.Reports.Drawing;

/// <summary>The way that the edges of a graph run.</summary>
internal enum Flow
{
    Down,
    Up,
    Right,
}

/// <summary>A box in a graph.</summary>
/// <param name="Label">Its text, which is cut if it is long.</param>
/// <param name="Style">Its class in figures.css.</param>
/// <param name="Key">Elements with one key light up together.</param>
internal sealed record Node(string Label, string Style = "", string Key = "");

/// <summary>A directed graph without cycles.</summary>
internal sealed class Graph(Flow flow)
{
    public Flow Flow => flow;

    public List<Node> Nodes { get; } = [];

    public List<(int From, int To)> Edges { get; } = [];

    public int Add(Node node)
    {
        Nodes.Add(node);
        return Nodes.Count - 1;
    }

    /// <summary>Adds an edge, unless it is there or would be a loop.</summary>
    public void Join(int from, int to)
    {
        if (from != to && !Edges.Contains((from, to)))
        {
            Edges.Add((from, to));
        }
    }
}
