using AmlDl.Tml.Evaluation;

namespace AmlDl.Tml.Tests;

public class SemanticsTests
{
    [Theory]
    [InlineData("a. b :- a. p :- ~b.", "p().")]
    [InlineData("{ a. b :- a. } { p :- ~b. }", "")]
    [InlineData("p(1). p(2). ~p(?x) :- p(?x), ?x < 2.", "p(2).")]
    [InlineData("{ p(1). p(2). } { ~p(1). }", "p(2).")]
    [InlineData("p(?x ?y). ~p(?x ?x). q(1).", "p(0 1). p(1 0).")]
    [InlineData("q(2 a 'c' -5). p(?x) :- ~r(?x).", "p(0). p(1). p(2). p('c'). p(a).")]
    [InlineData("e(0 0). e(0 1). e(1 1). p(?x) :- e(?x ?x), ~e(?x ?y).", "p(1).")]
    [InlineData("p :- ?x = ?x.", "")]
    [InlineData("p(1). p(1 2). p.", "p(). p(1). p(1 2).")]
    [InlineData("n(3). p(?y) :- n(?x), ?x * ?x = ?y.", "p(9).")]
    [InlineData("p(2). p(?x) :- p(?y), ?x + 1 = ?y.", "p(0). p(1). p(2).")]
    [InlineData("n(3). p(?x ?y) :- ?x + ?y = 3, ?x < ?y.", "p(0 3). p(1 2).")]
    [InlineData("p(?x) :- 7 / -2 = ?x. p(?x) :- 1 / 0 = ?x. p(?x) :- a + 1 = ?x.", "p(-3).")]
    [InlineData("p(?x) :- 9223372036854775807 + 1 = ?x.", "p(-9223372036854775808).")]
    [InlineData("p(?x) :- -9223372036854775808 / -1 = ?x.", "p(-9223372036854775808).")]
    [InlineData(@"p(?x) :- '\xff' + 2 = ?x. p(?x) :- 'a' - 32 = ?x.", @"p('\u0001'). p('A').")]
    [InlineData("p(?x) :- '7' - '0' = ?x.", "p(7).")]
    [InlineData("q(3). q('c'). q(b). p(?x) :- q(?x), ?x > 1. p(?x) :- q(?x), ?x >= a.", "p(3). p(b).")]
    [InlineData("succ(a b). n(2). p(?x) :- succ(?x ?y).", "p(a).")]
    [InlineData("big(5000000000). p(?x ?y) :- ?x < 2, 0 < ?y, ?y <= 1.", "p(0 1). p(1 1).")]
    [InlineData("big(5000000000). q(0). p :- ~q(?x).", "p().")]
    [InlineData("big(5000000000). p(1 2). ~p(?x ?y) :- big(?z).", "")]
    [InlineData(
        "p(b). p(5000000000). p('a'). p(-5000000000). p(-1).", "p(-5000000000). p(-1). p(5000000000). p('a'). p(b).")]
    public void A_program_gives_its_facts(string text, string expected) =>
        Assert.Equal(expected, Programs.Run(text, "p"));

    [Fact]
    public void A_long_cycle_after_a_long_start_is_reported_at_the_step_that_closes_it()
    {
        var result = Programs.Read("""
            at(0).
            ~at(?x) :- at(?x).
            at(?y) :- at(?x), ?x < 999, ?x + 1 = ?y.
            at(300) :- at(999).
            """).Run();

        var cycle = Assert.IsType<Cycle>(result.Outcome.Failure);
        Assert.Equal((1000, 700, "at(300)"), (cycle.Step, cycle.Period, cycle.Fact));
        Assert.Contains("period 700", Assert.Throws<InputException>(() => result.Facts("at")).Message);
    }

    [Fact]
    public void A_wave_of_deletions_leaves_large_indexed_relations_right()
    {
        var result = Programs.Read("""
            {
              cell(?x ?y) :- ?x < 200, ?y < 200.
            } {
              row(0).
              ~row(?x) :- row(?x).
              row(?n) :- row(?x), ?x < 199, ?x + 1 = ?n.
              ~cell(?x ?y) :- row(?x), cell(?x ?y), ?x != ?y.
              cell(?x 1000) :- row(?n), cell(?x ?x), ?x + 1 = ?n.
            }
            """).Run();

        var expected = Enumerable.Range(0, 200).SelectMany(x => new[] { $"cell({x} {x}).", $"cell({x} 1000)." });
        Assert.Equal(expected.SkipLast(1), Programs.Lines(result));
    }

    [Fact]
    public void The_closure_of_a_path_is_the_same_by_one_edge_at_a_time_and_by_halves()
    {
        var edges = string.Concat(Enumerable.Range(0, 120).Select(node => $"e({node} {node + 1}). "));
        var expected = from x in Enumerable.Range(0, 121)
                       from y in Enumerable.Range(x + 1, 120 - x)
                       select $"t({x} {y}).";

        foreach (var second in new[] { "e", "t" })
        {
            var text = $"{edges} t(?x ?y) :- e(?x ?y). t(?x ?z) :- t(?x ?y), {second}(?y ?z).";
            Assert.Equal(string.Join(' ', expected), Programs.Run(text, "t"));
        }
    }

    [Fact]
    public void Counting_without_end_meets_the_step_limit_at_its_rule()
    {
        var options = new TmlOptions { Limits = new Limits { MaxSteps = 50 } };
        var program = Programs.Read("n(0).\nn(?y) :- n(?x), ?x + 1 = ?y.", options);

        Assert.StartsWith(
            "p.tml:2:1: error: more than the limit of 50 steps, and n/1 still changes; raise it with --max-steps",
            Assert.Throws<LimitException>(() => program.Run()).Message);
    }

    [Fact]
    public void A_join_that_passes_the_fact_limit_is_stopped_at_its_rule()
    {
        var options = new TmlOptions { Limits = new Limits { MaxFacts = 10 } };
        var program = Programs.Read("n(a). n(b). n(c).\np(?x ?y) :- n(?x), n(?y).", options);

        Assert.StartsWith(
            "p.tml:2:1: error: more than the limit of 10 facts",
            Assert.Throws<LimitException>(() => program.Run()).Message);
    }

    [Theory]
    [InlineData("n(1000000000).\n{ p(?a ?far) :- n(?a), ~n(?far). }", "2:8: error: no positive literal binds ?far,")]
    [InlineData("n(99999). p(?x ?y).", "?y, so it ranges over 100,000 values, which, together with ?x, would pass")]
    [InlineData("n(9223372036854775807). p(?x).", "binds ?x")]
    [InlineData("n(1000000000). p(?x) :- succ(?x ?y).", "?x")]
    public void Unbound_variables_past_the_fact_limit_are_refused_by_name(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<LimitException>(() => Programs.Read(text).Run()).Message);

    [Fact]
    public void A_rule_of_hundreds_of_literals_runs()
    {
        var body = string.Join(", ", Enumerable.Range(0, 400).Select(i => $"e(?x{i} ?x{i + 1})"));

        Assert.Equal("p(a).", Programs.Run($"e(a a). p(?x400) :- {body}.", "p"));
    }

    [Fact]
    public void A_cancelled_run_stops() => Assert.Throws<OperationCanceledException>(
        () => TmlProgram.Parse("a. b :- a.").Run(cancellation: new CancellationToken(canceled: true)));

    [Fact]
    public void Facts_come_sorted_as_integers_and_strings()
    {
        var result = TmlProgram.Parse("e(b 'x'). e(10 \"New York\"). e(9 a). e(1).").Run();

        Assert.Equal([[9L, "a"], [10L, "New York"], ["b", "x"]], result.Facts("e/2"));
        Assert.Contains("e/1, e/2", Assert.Throws<InputException>(() => result.Facts("e")).Message);
        Assert.Contains("did you mean 'e/2'", Assert.Throws<InputException>(() => result.Facts("E/2")).Message);
    }
}
