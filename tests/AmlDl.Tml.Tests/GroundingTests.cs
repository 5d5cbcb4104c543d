namespace AmlDl.Tml.Tests;

public class GroundingTests
{
    private const string Path = "e(1 2).\ne(2 3).\nt(?x ?y) :- e(?x ?y).\nt(?x ?z) :- t(?x ?y), e(?y ?z).";

    [Fact]
    public void Each_fact_and_each_instance_is_a_duple_that_knows_its_origin()
    {
        var embedding = Programs.Read(Path).Ground();

        Assert.Equal(
            [
                "e(1 2) <= db @1 ",
                "e(2 3) <= db @2 ",
                "t(1 2) <= e(1 2) @3 ?x = 1, ?y = 2",
                "t(2 3) <= e(2 3) @3 ?x = 2, ?y = 3",
                "t(1 3) <= e(2 3) t(1 2) @4 ?x = 1, ?z = 3, ?y = 2",
            ],
            from duple in Enumerable.Range(0, embedding.DupleCount)
            let origin = embedding.OriginOf(duple)
            select $"{embedding.Describe(duple)} @{origin.Location.Line} {origin.Values}");
        Assert.Equal(4, embedding.SourceMap.DeclarationOf(embedding.Find("t(1 3)")).Line);
    }

    [Theory]
    [InlineData("a. b :- a, ~c.", "p.tml:1:13: error: found the negation ~c()")]
    [InlineData("a. ~b :- a.", "p.tml:1:5: error: found the deletion ~b()")]
    public void Negation_and_deletion_have_no_embedding(string text, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<InputException>(() => Programs.Read(text).Ground()).Message);

    [Fact]
    public void The_limit_on_duples_names_the_rule_that_passes_it()
    {
        var program = Programs.Read(Path, new TmlOptions { Limits = new Limits { MaxDuples = 4 } });

        Assert.StartsWith("p.tml:4:1", Assert.Throws<LimitException>(() => program.Ground()).Message);
    }
}
