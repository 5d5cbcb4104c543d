namespace AmlDl.Language.Tests;

public sealed class SourceMapTests
{
    [Fact]
    public void A_duple_made_in_a_function_knows_its_line_and_all_the_loops_around_it()
    {
        var embedding = Programs.Run("""
            CV('v', 2)
            def link(c):
                for n, word in [(-1, 'é')]:
                    INC(c, T('v', 1))
            for c in v:
                link(c)
            EXC('v', 'v')
            """).Embedding;

        Assert.Equal("test.aml:4:9", embedding.OriginOf(2)!.Location.ToString());
        Assert.Equal("c = v[1], n = -1, word = 'é', index 1 = 0", embedding.OriginOf(2)!.Values);
        Assert.Equal(new DupleOrigin(new SourceLocation("test.aml", 7, 1, "EXC('v', 'v')")), embedding.OriginOf(4));
    }

    [Fact]
    public void Every_turn_of_a_long_loop_keeps_its_own_values()
    {
        var embedding = Programs.Run("C(x)\nfor a in range(300):\n  for b in range(30): INC(x, x)").Embedding;

        Assert.Equal(
            Enumerable.Range(0, 9000).Select(i => $"a = {i / 30}, b = {i % 30}"),
            Enumerable.Range(0, 9000).Select(i => embedding.OriginOf(i)!.Values));
    }

    [Fact]
    public void A_constant_knows_its_first_declaration()
    {
        var map = Programs.Run("C(a)\nCV(v, 2) CV(none, 0)\nC(a)\nN(t, 1)").Embedding.SourceMap!;

        Assert.Equal([1, 2, 2, 4, 4], Enumerable.Range(0, 5).Select(constant => map.DeclarationOf(constant)!.Line));
    }

    [Fact]
    public void The_order_of_a_field_comes_from_the_later_use_of_its_two_values()
    {
        var embedding = Programs.Run("N(t, 5)\nN(t, 9)\nN(t, 1)").Embedding;

        Assert.Equal([3, 3, 2, 2], Enumerable.Range(0, 4).Select(duple => embedding.OriginOf(duple)!.Location.Line));
    }
}
