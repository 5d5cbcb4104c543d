using AmlDl.Tml.Specialization;

namespace AmlDl.Tml.Tests;

public class ResidualTests
{
    [Theory]
    [InlineData("t(?x ?y) :- e(?x ?y). t(?x ?z) :- t(?x ?y), e(?y ?z).", "e(1 2).", "t(1 2). t(?x 2) :- t(?x 1).")]
    [InlineData("p(?x) :- q(?x), ~k(?x).", "k(a). k(b).", "p(?x) :- q(?x), ?x != a, ?x != b.")]
    [InlineData(
        "p(?x ?y) :- q(?x ?y), ~k(?x ?y).", "k(a b).", "p(?x ?y) :- q(?x ?y), ?x != a. p(a ?y) :- q(a ?y), ?y != b.")]
    [InlineData("p(?z) :- k(?x), ?x * 2 = ?z, q(?z).", "k(4).", "p(8) :- q(8).")]
    [InlineData("at(?j) :- at(?i), S(?i 'a'), succ(?i ?j).", "S\"aab\"", "at(2) :- at(1). at(3) :- at(2).")]
    public void Known_relations_are_worked_into_the_rules(string text, string known, string expected) =>
        Assert.Equal(expected, Specialize(text, known));

    [Fact]
    public void A_relation_that_negation_can_see_keeps_its_steps() =>
        Assert.Equal("-> b(1). p() :- ~b(1).", Specialize("b(?x) :- k(?x). p :- ~b(1).", "k(1)."));

    [Fact]
    public void A_derived_relation_that_is_declared_known_is_unfolded_too() => Assert.Equal(
        "p(2) :- q(1). p(3) :- q(1). p(3) :- q(2).",
        Specialize(
            "t(?x ?y) :- e(?x ?y). t(?x ?z) :- t(?x ?y), e(?y ?z). p(?y) :- q(?x), t(?x ?y).", "e(1 2). e(2 3).", "t"));

    [Fact]
    public void Values_of_dropped_facts_stay_in_the_universe() => Assert.Equal(
        "p(?x) :- ~q(?x). universe(a), universe(2) :- a != a.", Specialize("p(?x) :- ~q(?x).", "k(a 2)."));

    [Fact]
    public void A_rule_that_would_unfold_too_far_stays_with_its_facts()
    {
        var facts = string.Concat(Enumerable.Range(0, 400).Select(value => $"k({value})."));
        var residual = new Residual(Programs.Read("p(?x) :- k(?x), k(?y), q(?y).", null, facts), [], default);
        var output = new StringWriter();

        residual.WriteTo(output, dropsKnown: true);

        Assert.Contains("stays as it is", Assert.Single(residual.Warnings).Message);
        Assert.Equal(400, Programs.Read(output.ToString(), null, "q(7).").Run().Facts("p").Count);
    }

    private static string Specialize(string text, string facts, params string[] known)
    {
        var program = Programs.Read(text, null, facts);
        var output = new StringWriter();
        new Residual(program, known.SelectMany(program.Parsed.Find), default).WriteTo(output, dropsKnown: true);
        return string.Join(' ', output.ToString().Split('\n').Where(line => line is [not '#', ..]));
    }
}
