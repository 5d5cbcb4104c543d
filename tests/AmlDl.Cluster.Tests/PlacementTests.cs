using AmlDl.Cluster.Shards;

namespace AmlDl.Cluster.Tests;

public sealed class PlacementTests
{
    private const int Shards = 240;

    [Fact]
    public void The_first_shards_are_even_after_any_change_and_a_join_moves_few() => Seeded.ForAll(20, random =>
    {
        List<List<int>> nodes = [[]];
        Deal(nodes, Enumerable.Range(0, Shards), random);
        for (var change = 0; change < 12; change++)
        {
            var joins = nodes.Count == 1 || random.Next(4) > 0;
            if (joins)
            {
                nodes.Add([]);
            }
            else
            {
                var lost = nodes[random.Next(nodes.Count)];
                nodes.Remove(lost);
                Deal(nodes, lost, random);
            }

            int[] strays = [.. Placement.Strays(nodes)];
            nodes.ForEach(node => node.RemoveAll(strays.Contains));
            Deal(nodes, strays, random);

            // Dealing by the remainder would move all but one in so many as there are nodes.
            Assert.True(!joins || strays.Length <= Shards / 2, $"{strays.Length} moved to make {nodes.Count} nodes.");
            Assert.Empty(Placement.Strays(nodes));
            var first = random.Next(Shards);
            int[] counts = [.. nodes.Select(node => node.Count(shard => shard < first))];
            Assert.InRange(counts.Max() - counts.Min(), 0, 1);
        }
    });

    [Fact]
    public void A_fourth_node_takes_a_quarter_and_nothing_else_moves()
    {
        List<List<int>> nodes = [[], [], []];
        Deal(nodes, Enumerable.Range(0, Shards), new Random(1));
        Assert.Equal(Shards / 4, Placement.Strays([.. nodes, []]).Count());
    }

    private static void Deal(List<List<int>> nodes, IEnumerable<int> shards, Random random)
    {
        int[] order = [.. shards];
        random.Shuffle(order);
        Array.ForEach(order, shard => nodes[Placement.HomeOf(shard, nodes)].Add(shard));
    }
}
