using AmlDl.Reports.Embeddings;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Tests;

public sealed class EmbeddingPageTests
{
    // One line makes nearly all duples, and the lone ones stand in the middle of them.
    private const string Lopsided = """
        CV('v', 300); C('a'); C('b'); C('c')
        for k in range(300):
            INC(F('v', k), 'a')
            if k == 101:
                INC('b', 'c')
                EXC(F('v', 250), 'a')
        """;

    [Fact]
    public void A_proof_graph_leads_from_the_right_side_through_the_steps_to_the_left()
    {
        var embedding = new EmbeddingBuilder()
            .Include(["c", "spare"], ["a"]).Include(["d"], ["b", "c"]).Exclude(["d"], ["a", "b", "idle"]).Build();

        var graph = ProofGraph.Of(embedding, 2, [0, 1]);

        Assert.Equal(
            ["a > 1. c", "1. c > 2. d", "b > 2. d", "2. d > excluded: d"],
            graph.Edges.Select(edge => $"{graph.Nodes[edge.From].Label} > {graph.Nodes[edge.To].Label}"));
        Assert.Equal(5, graph.Nodes.Count);
    }

    [Fact]
    public void Every_node_of_a_proof_leads_on_to_the_contradiction() => Seeded.ForAll(60, random =>
    {
        var embedding = Reading.RandomEmbedding(random, 8, 14, 6);

        Assert.All(Engine.Local.Check(embedding).Conflicts, conflict =>
        {
            var graph = ProofGraph.Of(embedding, conflict.Duple, conflict.Because);
            Assert.All(graph.Edges, edge => Assert.True(edge.From < edge.To));
            Assert.Equal(
                Enumerable.Range(0, graph.Nodes.Count - 1),
                graph.Edges.Select(edge => edge.From).Distinct().Order());
        });
    });

    [Fact]
    public void A_long_proof_shows_its_ends_and_says_so()
    {
        var page = Reading.PageOf(Aml.Parse("""
            CV('v', 1001)
            for k in range(1000):
                INC(F('v', k + 1), F('v', k))
            EXC(F('v', 1000), F('v', 0))
            """));

        Assert.Contains("970 more steps", page.Text("conflicts"));
        Assert.Contains("986 v[986] ≤ v[985] <text>:3 k = 985 INC(F('v', k + 1), F('v', k))", page.Text("conflicts"));
        Assert.DoesNotContain("v[500]", page.Text("conflicts"));
        Assert.Contains(page.LeftOut, sentence => sentence.StartsWith("A long proof", StringComparison.Ordinal));
    }

    [Fact]
    public void A_short_list_keeps_conflicts_their_proofs_and_every_line()
    {
        var page = Reading.PageOf(Aml.Parse(Lopsided), mostListed: 10);

        var listed = page.Listed("duples");

        Assert.Superset(new HashSet<int> { 102, 103, 252 }, listed.ToHashSet());
        Assert.Equal(10, listed.Length);
        Assert.Contains("10 of 302 duples are shown", page.Text("duples"));
    }

    [Fact]
    public void Lines_and_constants_are_counted_over_all_duples_however_few_are_listed()
    {
        var page = Reading.PageOf(Aml.Parse(Lopsided), mostListed: 0);

        Assert.EndsWith(
            "INC(F('v', k), 'a') 300 0 0 <text>:5 INC('b', 'c') 1 0 0 <text>:6 EXC(F('v', 250), 'a') 0 1 1",
            page.Text("lines"));
        Assert.EndsWith("v 300 0 301 <text>:1 3 single constants a ×301 b ×1 c ×1", page.Text("constants"));
        Assert.Empty(page.Listed("duples"));
    }

    [Fact]
    public void The_place_alone_is_that_of_the_whole_origin()
    {
        var embedding = Aml.Parse("""
            CV('v', 40); C('a')
            for word in ['x', 'zwölf'] * 20:
                INC(T('v'), 'a')
                for k in range(3):
                    EXC('a', F('v', k))
            """);
        var duples = Enumerable.Range(0, embedding.DupleCount).ToList();

        Assert.Equal(
            duples.Select(i => i % 43 < 40 ? 3 : 5),
            duples.Select(i => embedding.SourceMap.LocationOf(i).Line));
        Assert.Equal(embedding.SourceMap.LocationOf(85), embedding.OriginOf(85).Location);
        Assert.Equal("word = 'zwölf', k = 2", embedding.OriginOf(85).Values);
    }

    [Fact]
    public void A_sample_fills_its_room_and_reaches_as_many_groups_as_fit() => Seeded.ForAll(60, random =>
    {
        var builder = new EmbeddingBuilder();
        var regions = Enumerable.Range(0, 80).Select(_ => random.Next(1 + random.Next(12))).ToList();
        regions.ForEach(region => builder.Include(["a"], ["b"], region));
        var most = random.Next(100);

        var sample = new Survey(builder.Build(), [], int.MaxValue, null, default).Sample(most);

        Assert.Equal(Math.Min(most, regions.Count), sample.Distinct().Count());
        Assert.Equal(Math.Min(most, regions.Distinct().Count()), sample.DistinctBy(duple => regions[duple]).Count());
    });

    [Fact]
    public void Long_items_make_a_list_shorter()
    {
        var chosen = SearchList.Choose(SearchList.UsualLength, most => [.. Enumerable.Range(0, most)], _ => 500);

        Assert.Equal(2000, chosen.Length);
    }

    [Fact]
    public void A_very_long_side_is_cut_and_the_page_says_so()
    {
        var page = Reading.PageOf(Aml.Parse("CV('v', 1500)\nINC(C('a'), M('v'))"));

        var right = page.Data().GetProperty("duples")[0][3];

        Assert.Equal((1500, 1001), (right[0].GetInt32(), right.GetArrayLength()));
        Assert.Contains("first 1,000 constants", page.Text("duples"));
    }

    [Fact]
    public void Components_make_a_vector_also_where_none_was_declared()
    {
        var page = Reading.PageOf(new EmbeddingBuilder().Include(["v[0]", "x"], ["v[1]"]).Build());

        Assert.EndsWith("Uses v 2 0 2 1 single constant x ×1", page.Text("constants"));
    }

    [Fact]
    public void An_empty_embedding_has_a_page_that_leaves_nothing_out()
    {
        var page = Reading.PageOf(new EmbeddingBuilder().Build());

        Assert.Equal("There are none.", page.Text("constants"));
        Assert.Empty(page.Listed("duples"));
        Assert.Empty(page.LeftOut);
    }
}
