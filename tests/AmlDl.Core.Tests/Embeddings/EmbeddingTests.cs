using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Tests.Embeddings;

public class EmbeddingTests
{
    [Fact]
    public void An_embedding_does_not_see_later_additions()
    {
        var builder = new EmbeddingBuilder().Include(["a"], ["c", "b", "c"]);
        var before = builder.Build();
        builder.Exclude(["d"], ["a"]);
        Assert.Equal((3, 1, "a <= c b"), (before.ConstantCount, before.DupleCount, before.Describe(0)));
        Assert.Throws<InputException>(() => before.Find("d"));
        Assert.Throws<ArgumentOutOfRangeException>(() => before.IsPositive(1));
    }

    [Fact]
    public void A_component_and_a_single_constant_never_share_a_name()
    {
        var table = ConstantTable.Of(["v[2]"]);
        Assert.False(table.TryAddVector("v", 3, out _));
        Assert.True(table.TryAddVector("v", 2, out _));
        Assert.Equal(2, table.GetOrAdd("v[1]"));
        Assert.Equal(3, table.GetOrAdd("v[01]"));
        Assert.Equal(["v[2]", "v[0]", "v[1]", "v[01]"], table);
    }

    [Fact]
    public void Each_limit_allows_its_value_and_refuses_one_more()
    {
        var builder =
            new EmbeddingBuilder(new Limits { MaxConstants = 2, MaxDuples = 2, MaxMembers = 4 }).Include(["a"], ["b"]);
        Assert.Contains("--max-constants", Assert.Throws<LimitException>(() => builder.Constant("c")).Message);
        Assert.Contains(
            "--max-members", Assert.Throws<LimitException>(() => builder.Include(["a"], ["a", "b"])).Message);
        builder.Include(["b"], ["a"]);
        Assert.Contains("--max-duples", Assert.Throws<LimitException>(() => builder.Include(["a"], ["b"])).Message);
    }

    [Fact]
    public void Unused_constants_are_named_and_counted()
    {
        var builder = new EmbeddingBuilder();
        builder.TryAddVector("v", 9, out _);
        var warning = Assert.Single(UnusedConstants.Warnings(builder.Include(["v[0]"], ["v[2]"]).Build(), "f"));
        Assert.Equal("no duple uses the constants v[1], v[3], v[4], v[5], v[6], ... (2 more)", warning.Message);
    }
}
