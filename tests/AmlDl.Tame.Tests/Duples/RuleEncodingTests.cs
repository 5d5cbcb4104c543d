using AmlDl.Core.Circuits;
using AmlDl.Core.Closure;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Evaluation;
using static AmlDl.Tame.Tests.Source;

namespace AmlDl.Tame.Tests.Duples;

public sealed class RuleEncodingTests
{
    [Fact]
    public void The_closure_of_a_cell_gives_each_class_the_value_that_evaluation_gives() => Seeded.ForAll(200, random =>
    {
        var package = new RandomPackage(random, highestRank: 2);
        var rules = package.Load();
        var encoding = RuleEncoding.ForQuestions(rules, Limits.Default);
        var closer = new SetCloser(encoding.Definitions);
        var input = package.Input(isRagged: false);
        var result = new Evaluator(rules, input);
        foreach (var (row, column) in input.MaxBy(value => value.Rank).Indexes())
        {
            var closure = closer.Close([.. encoding.Facts(result, row, column)]);
            Assert.DoesNotContain(Circuit.False, closure);
            Assert.All(rules.Order, node =>
                Assert.Contains(
                    result[node][row, column] == 1 ? encoding[node] : Literal.Not(encoding[node]), closure));
        }
    });

    [Fact]
    public void A_conjunction_gives_its_duples_under_readable_names_at_their_lines()
    {
        var rules = Load(Params("x y") + "\n" + Class("c", $"\n{Is("x", "gt", 1)}\n{Is("y", "lte", 2)}"));
        var embedding = RuleEncoding.ForQuestions(rules, Limits.Default).WithQuestions;

        var duples = Enumerable.Range(0, embedding.DupleCount)
            .Select(duple => $"{embedding.Describe(duple)} @{embedding.OriginOf(duple).Location.Line}");

        Assert.Superset(
            new HashSet<string>
            {
                "conflict <= c !c @2", "conflict <= x>1 x<=1 @3", "c <= x>1 y<=2 @2", "x>1 <= c @3", "y<=2 <= c @4",
                "!c <= x<=1 @3", "!c <= y>2 @4", "x<=1 <= y<=2 !c @2", "y>2 <= x>1 !c @2",
                "conflict !<= input c valid @2",
            },
            duples.ToHashSet());
    }

    [Theory]
    [InlineData("float", "x>10", "x>5", true)]
    [InlineData("float", "x>5", "x>=6", false)]
    [InlineData("integer", "x>5", "x>=6", true)]
    [InlineData("integer", "x=6", "x<=10", true)]
    [InlineData("State", "x=STATE_CO", "x!=STATE_AK", true)]
    public void Matches_on_one_param_are_ordered(string type, string premise, string conclusion, bool follows)
    {
        var body = Is("x", "gt", 10) + Is("x", "gt", 5) + Is("x", "gte", 6) + Is("x", "eq", 6);
        var embedding = RuleEncoding.ForQuestions(Load(Params("x", type) + Class("c", body)), Limits.Default)
            .Definitions;

        Assert.Equal(
            follows, new SetCloser(embedding).Entails([embedding.Find(conclusion)], [embedding.Find(premise)]));
    }

    [Fact]
    public void A_class_may_have_the_name_of_a_constant_of_the_encoding()
    {
        var rules = Load(Params("x") + Class("conflict", On("x")) + Class("valid", Is("x", "gt", 4))
            + Class("input", Is("x", "lt", 0)));

        Assert.Empty(rules.Check().Findings);
    }

    [Fact]
    public void The_duples_of_a_wide_disjunction_grow_in_step_with_it()
    {
        var body = string.Concat(Enumerable.Range(0, 2000).Select(code => $"<match on='x' value='#{2 * code}'/>"));
        var encoding = RuleEncoding.ForQuestions(
            Load(Params("x", "integer") + Class("c", body, any: true)), Limits.Default);

        Assert.InRange(encoding.Definitions.MemberCount, 2000, 2000 * 100);
    }
}
