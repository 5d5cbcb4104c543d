using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;
using AmlDl.Reports.Drawing;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Models;

/// <summary>The Hasse diagram of a whole model if it is tiny, and otherwise of its constants if they are few.</summary>
internal static class HasseSection
{
    private const int MostElements = 40;

    public static void Add(Page page, string subject, ConstantTable names, int count, Func<SmallOrder> findOrder)
    {
        if (count > SmallOrder.MostConstants)
        {
            page.LeaveOut($"There is no Hasse diagram, which is drawn for up to {SmallOrder.MostConstants} constants.");
        }
        else if (count > 0)
        {
            var order = findOrder();
            var body = order.Elements(MostElements) is { } elements
                ? Whole(order, elements, names, subject)
                : ConstantsOnly(page, order, names, subject);
            page.Add("order", "Order", body);
        }
    }

    private static Markup Whole(SmallOrder order, List<ulong> elements, ConstantTable names, string subject) => $"""
        <p class="lead">All of {subject}: {Phrase.Count(elements.Count, "element")}. A line leads up from an element to
        one just above it. Constants are shaded, and ⊙ joins constants into a term.</p>
        {Draw(order, elements, names)}
        """;

    private static Markup ConstantsOnly(Page page, SmallOrder order, ConstantTable names, string subject)
    {
        var elements = order.OfConstants.Distinct().ToList();
        var related = SmallOrder.Covers(elements).SelectMany(cover => (int[])[cover.Lower, cover.Upper]).ToHashSet();
        var drawn = elements.Where((element, i) => related.Contains(i) || !ulong.IsPow2(element)).ToList();
        var apart = elements.Except(drawn).SelectMany(SmallOrder.Unpack).Select(id => names[id]).ToList();
        var note = page.LeaveOut(
            $"The Hasse diagram has only the constants: the model has over {MostElements} elements.");
        return drawn.Count == 0
            ? (Markup)$"""<p class="lead">In {subject}, no constant is below another.</p>{note}"""
            : $"""
              <p class="lead">The constants in {subject}. A line leads up from a constant to one just above it.</p>
              {Draw(order, drawn, names)}
              {Markup.If(apart.Count > 0, $"<p>Neither above nor below another: {Parts.Names(apart)}</p>")}{note}
              """;
    }

    private static Markup Draw(SmallOrder order, List<ulong> elements, ConstantTable names)
    {
        var graph = new Graph(Flow.Up);
        foreach (var (index, element) in elements.Index())
        {
            var equal = SmallOrder.Unpack(element).Where(id => order.OfConstants[id] == element).ToList();
            var label = equal.Count > 0
                ? string.Join(" = ", equal.Select(id => names[id]))
                : string.Join(" ⊙ ", SmallOrder.Unpack(order.Generator(element)).Select(id => names[id]));
            graph.Add(new Node(label, equal.Count > 0 ? "strong" : "", $"element-{index}"));
        }

        graph.Edges.AddRange(SmallOrder.Covers(elements));
        var pairs = Markup.Each(graph.Edges, edge =>
            $"<li>{Parts.Name(graph.Nodes[edge.From].Label)} ≤ {Parts.Name(graph.Nodes[edge.To].Label)}</li>");
        return $"""
            <div class="card">{GraphPicture.Draw(graph, "Hasse diagram")}</div>
            <details><summary>The diagram as text</summary><ul class="columns">{pairs}</ul></details>
            """;
    }
}
