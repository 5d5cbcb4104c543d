using AmlDl.Core.Circuits;
using AmlDl.Core.Closure;
using AmlDl.Tame.Analysis;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Rules;
using static AmlDl.Tame.Tests.Source;

namespace AmlDl.Tame.Tests.Analysis;

public sealed class RuleAnalysisTests
{
    [Fact]
    public void The_solver_finds_a_contradiction_that_closure_alone_misses()
    {
        string Either(int a, int b) => $"\n<any>{Is("a", "eq", a)}{Is("b", "eq", b)}</any>";
        var rules = Load(
            Params("a b", "boolean") + Class("c", Either(0, 0) + Either(0, 1) + Either(1, 0) + Either(1, 1)));
        var encoding = RuleEncoding.ForQuestions(rules, Limits.Default);

        var finding = Assert.Single(rules.Check().Findings);

        Assert.False(
            new SetCloser(encoding.Definitions).Entails([Circuit.False], [Circuit.True, encoding[rules.Classes[0]]]));
        Assert.Equal("never c", Summary(finding));
        Assert.Equal(
            ["if a=FALSE:", "if a=TRUE:"], finding.Proof.Where(step => step.Depth == 1).Select(step => step.Text));
        Assert.Superset(
            new HashSet<int?> { 2, 3, 4, 5 }, finding.Proof.Select(step => step.Origin?.Location.Line).ToHashSet());
    }

    [Fact]
    public void A_proof_names_the_lines_that_disagree()
    {
        var rules = Load(Params("age") + "\n" + Class("senior", "\n" + Is("age", "gte", 65))
            + Class("noise", Is("age", "gt", 30)) + "\n" + Class("c", $"\n{On("senior")}\n{Is("age", "lt", 18)}"));

        var lines = rules.Check().Findings.Single().Proof.Select(step => step.Origin?.Location.Line).OfType<int>();

        Assert.Equal([1, 3, 5, 6], lines.Distinct().Order());
    }

    [Theory]
    [InlineData("integer", "gt", "1", "lt", "2", "", true)]
    [InlineData("float", "gt", "1", "lt", "2", "", false)]
    [InlineData("float", "gt", "1", "lt", "2", "<match on='x' anyOf='integer'/>", true)]
    [InlineData("float", "gt", "1", "lt", "1.0000000000000002", "", true)]
    [InlineData("float", "gt", "1", "lt", "1.0000000000000004", "", false)]
    [InlineData("integer", "gt", "1e300", "lt", "1.7976931348623157e308", "", false)]
    [InlineData("State", "gt", "50", "ne", "STATE_WY", "", true)]
    public void A_class_is_never_true_just_when_its_type_has_no_value_for_it(
        string type, string first, string low, string second, string high, string more, bool isNever)
    {
        var report = Load(Params("x", type) + Class("c", Is("x", first, low) + Is("x", second, high) + more)).Check();

        Assert.Equal(isNever, report.Findings.Any(finding => finding.Kind == FindingKind.Never));
        Assert.Empty(report.Unknown);
    }

    [Fact]
    public void An_enum_of_many_items_takes_exactly_one()
    {
        var items = string.Concat(Enumerable.Range(0, 100).Select(i => $"<item name='I{i}' value='{3 * i}'/>"));
        var each = string.Concat(Enumerable.Range(0, 100).Select(i => Is("x", "eq", $"I{i}")));
        var rules = Load($"<typedef name='T'><enum>{items}</enum></typedef>" + Params("x", "T")
            + Class("each", each, any: true) + Class("between", Is("x", "gt", 3) + Is("x", "lt", 6)));

        Assert.Equal(["always each", "never between"], rules.Check().Findings.Select(Summary));
    }

    [Fact]
    public void Questions_range_over_valid_input_with_assertions_on()
    {
        var rules = Load("<t:param name='age' type='integer' min='#18'/>" + Class("minor", Is("age", "lt", 18))
            + Class("young", Is("age", "lt", 30)) + Class("old", Is("age", "gt", 60)));

        var report = rules.Check(new AnalysisOptions { Implies = [("young", "old")] });

        Assert.Equal(["never minor", "not-implied young,old"], report.Findings.Select(Summary));
        Assert.Equal("18", report.Findings[1].Witness.Single().Value.ToString());
    }

    [Fact]
    public void A_witness_also_gives_the_params_whose_defaults_are_not_valid()
    {
        var rules = Load(
            Params("x idle") + "<t:param name='term' type='integer' min='#12'/>" + Class("c", Is("x", "gt", 0)));

        var gap = rules.Check(new AnalysisOptions { Cover = [["c"]] }).Findings.Single();

        Assert.Equal(["x=0", "term=12"], gap.Witness.Select(given => $"{given.Param}={given.Value}"));
    }

    [Fact]
    public void A_comparison_of_two_params_gets_a_witness_where_there_is_one()
    {
        var rules = Load(
            Params("a b") + Class("less", Is("a", "lt", "b")) + Class("far", Is("a", "gt", 100) + Is("b", "lt", 101)));

        var report = rules.Check(new AnalysisOptions { Disjoint = [["less", "far"]] });

        Assert.Empty(report.Unknown);
        Assert.All(rules.Classes, named => Assert.True(rules.Run(report.Findings.Single()).Holds(named)));
    }

    [Fact]
    public void What_has_neither_proof_nor_witness_is_unknown()
    {
        var rules = Load(Params("a b c") + Class("cycle", Is("a", "lt", "b") + Is("b", "lt", "c") + Is("c", "lt", "a"))
            + Class("pair", Is("a", "lt", "b") + Is("b", "lt", "a")));

        var report = rules.Check();

        Assert.Equal(["never pair"], report.Findings.Select(Summary));
        Assert.Equal(["never cycle"], report.Unknown.Select(Summary));
    }

    [Fact]
    public void A_question_past_the_conflict_budget_is_unknown()
    {
        // Five pigeons in four holes.
        var pairs = Enumerable.Range(0, 5)
            .SelectMany(a => Enumerable.Range(0, a).Select(b => Is($"p{a}", "ne", $"p{b}")));
        var rules = Load(
            "<typedef name='H'><enum><item name='A'/><item name='B'/><item name='C'/><item name='D'/></enum></typedef>"
            + Params("p0 p1 p2 p3 p4", "H") + Class("c", string.Concat(pairs)));

        Assert.Equal(["never c"], rules.Check(new AnalysisOptions { MaxConflicts = 0 }).Unknown.Select(Summary));
        Assert.Equal(["never c"], rules.Check().Findings.Select(Summary));
    }

    [Theory]
    [InlineData("x[]", "scalar", "[1, 2]")]
    [InlineData("x[][]", "vector", "[[1, 2]]")]
    public void Classes_that_join_cells_may_hold_in_different_ones(string input, string rank, string cells)
    {
        string Some(string name, int value) =>
            $"<t:classify-{rank} as='{name}'>{Is("x", "eq", value)}</t:classify-{rank}>";
        var rules = Load(Params(input) + Some("one", 1) + Some("two", 2) + Class("both", On("__one", "__two")));

        var report = rules.Check(new AnalysisOptions { Disjoint = [["one", "two"]] });

        Assert.Empty(report.Unknown);
        Assert.Equal(cells, report.Findings.Single().Witness.Single().Value.ToString().Replace("2, 1", "1, 2"));
    }

    [Fact]
    public void A_class_that_joins_cells_is_never_true_if_its_body_is_not()
    {
        var rules = Load(
            Params("x[]") + $"<t:classify-scalar as='some'>{Is("x", "gt", 1)}{Is("x", "lt", 0)}</t:classify-scalar>"
            + Class("later", On("__some")));

        var findings = rules.Check().Findings;

        Assert.Equal(["never some", "never later"], findings.Select(Summary));
        Assert.Contains(findings[1].Proof, step => step.Text == "!some, as no cell can satisfy it");
    }

    [Fact]
    public void A_vector_constant_is_read_at_the_cell_asked_about()
    {
        var rules = Load(Params("x[]") + "<const name='CAP'><item value='5'/><item value='50'/></const>"
            + Class("under", Is("x", "lt", "CAP")) + Class("big", Is("x", "gt", 20))
            + Class("huge", On("under") + Is("x", "gt", 60)));

        var report = rules.Check(new AnalysisOptions { Disjoint = [["under", "big"]] });

        Assert.Equal(["never huge", "overlap under,big"], report.Findings.Select(Summary));
        Assert.Equal("[21, 21]", report.Findings[1].Witness.Single().Value.ToString());
    }

    [Fact]
    public void A_chain_longer_than_the_call_stack_is_checked()
    {
        var links = Enumerable.Range(1, 5000).Reverse().Select(i => Class($"c{i}", On($"c{i - 1}")));
        var rules = Load(Params("x") + string.Concat(links) + Class("c0", Is("x", "gt", 1) + Is("x", "lt", 1)));

        Assert.Equal(
            5001, rules.Check(new AnalysisOptions { Explain = 1 }).Findings.Count(f => f.Kind == FindingKind.Never));
    }

    [Fact]
    public void An_invalid_input_is_explained_at_its_cell()
    {
        var rules = Load(Params("x[]") + $"\n<t:assert as='sign' failure='Negative'>\n{Is("x", "gte", 0)}</t:assert>");

        var finding = CheckInput(rules, "{'x': [3, -1]}").Findings.Single();

        Assert.Equal("the input satisfies 'sign' at [1]: Negative", finding.Message);
        Assert.Equal("the input has x<0 and assert_ignore=FALSE", finding.Proof[0].Text);
        Assert.Contains(3, finding.Proof.Select(step => step.Origin?.Location.Line));
        Assert.Empty(CheckInput(rules, "{'x': [3, 1]}").Findings);
    }

    [Fact]
    public void An_assertion_that_fails_on_an_absent_cell_says_so()
    {
        var rules = Load(Params("x[] y[]") + $"<t:assert>{Is("x", "gte", 0)}{Is("y", "gte", 0)}</t:assert>");

        var proof = CheckInput(rules, "{'x': [3, 1], 'y': [1]}").Findings.Single().Proof;

        Assert.StartsWith("the inputs differ in length", proof.Single().Text, StringComparison.Ordinal);
    }

    private static AnalysisResult CheckInput(RuleSet rules, string json) =>
        new InputCheck(RuleEncoding.ForData(rules, Limits.Default), default).Check(rules.Run(json), explain: 20);
}
