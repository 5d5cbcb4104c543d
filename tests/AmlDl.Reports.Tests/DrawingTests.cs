using AmlDl.Reports.Drawing;

namespace AmlDl.Reports.Tests;

public sealed class DrawingTests
{
    [Fact]
    public void Edges_pass_through_each_layer_and_nothing_overlaps() => Seeded.ForAll(100, random =>
    {
        var order = Enumerable.Range(0, random.Next(1, 20)).ToArray();
        random.Shuffle(order);
        var edges = (from a in order.Index()
                     from b in order.Index()
                     where a.Index < b.Index && random.Next(5) == 0
                     select (From: a.Item, To: b.Item)).ToList();

        var layering = new Layering([.. order.Select(_ => (double)random.Next(20, 200))], edges);

        foreach (var (edge, route) in edges.Zip(layering.Routes))
        {
            Assert.Equal((layering.Nodes[edge.From], layering.Nodes[edge.To]), (route[0], route[^1]));
            Assert.Equal(Enumerable.Range(route[0].Layer, route.Count), route.Select(slot => slot.Layer));
        }

        var slots = layering.Routes.SelectMany(route => route).Union(layering.Nodes);
        foreach (var layer in slots.GroupBy(slot => slot.Layer))
        {
            var end = -1e-6;
            foreach (var slot in layer.OrderBy(slot => slot.Middle))
            {
                Assert.True(slot.Middle - (slot.Breadth / 2) > end);
                end = slot.Middle + (slot.Breadth / 2);
            }

            Assert.True(end < layering.Breadth + 1e-6);
        }
    });

    [Fact]
    public void Chains_that_are_declared_crossed_are_drawn_straight()
    {
        var layering = new Layering([50, 50, 50, 50], [(0, 3), (1, 2)]);

        Assert.All(layering.Routes, route => Assert.Equal(route[0].Middle, route[1].Middle, precision: 6));
    }

    [Theory]
    [InlineData(0.812, 0.897, "0.8 0.85 0.9")]
    [InlineData(1, 1, "0.999 1")]
    [InlineData(0, 37, "0 10 20 30 40")]
    public void Ticks_are_round_and_enclose_the_values(double low, double high, string ticks)
    {
        var found = LineChart.Ticks(low, high, finest: 0.001);

        Assert.Equal(ticks, string.Join(' ', found.Select(tick => FormattableString.Invariant($"{tick:0.###}"))));
    }
}
