using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Rules;
using static AmlDl.Tame.Tests.Source;

namespace AmlDl.Tame.Tests;

/// <summary>Section 1 of Mike Gerwitz, "The TAME Programming Language" (2021), statement by statement.</summary>
public sealed class PaperTests
{
    private const string Example = "{'m': [[1, 0], [0, 1], [0, 0]], 'v': [1, 0, 1], 's': 1}";
    private static readonly string Inputs = Params("m[][] n[][] v[] w[] s t", "boolean");

    [Fact]
    public void Axiom_1_1_A_classification_conjoins_its_matches_unless_it_says_any()
    {
        var rules = Load(Inputs + $"<classify as='c' yields='y' desc='_'>{On("s", "t")}</classify>"
            + Class("d", On("s", "t"), any: true));

        Assert.Equal("0", rules.Yield("y", "{'s': 1}"));
        Assert.Equal("1", rules.Yield("y", "{'s': 1, 't': 1}"));
        Assert.Equal("1", rules.Yield("d", "{'s': 1}"));
        Assert.Equal("0", rules.Yield("d"));
    }

    [Fact]
    public void Corollary_1_1_The_order_of_matches_changes_no_yield_of_any_shape() => Seeded.ForAll(150, random =>
    {
        var package = new RandomPackage(random, highestRank: 2, isExact: false);
        var (rules, shuffled) = (package.Load(), package.Load(random));
        for (var i = 0; i < 5; i++)
        {
            var input = package.Input(isRagged: true);
            var (first, second) = (new Evaluator(rules, input), new Evaluator(shuffled, input));
            Assert.Equal(
                rules.Classes.Select(c => first[c].ToString()), shuffled.Classes.Select(c => second[c].ToString()));
        }
    });

    [Fact]
    public void Axiom_1_2_The_predicate_is_the_first_order_sentence() => ForAllInputs(Class, (x, result) =>
    {
        var sentence = x.Op(
            x.Rows.Any(j => x.Op(x.Columns.Any(k => x.Op(x.M[j][k], x.N[j][k])), x.V[j], x.W[j])), x.S, x.T);
        Assert.Equal(sentence, result.Holds);
    });

    [Theory]
    [InlineData("s t", 0)]
    [InlineData("s v", 1)]
    [InlineData("s m", 2)]
    [InlineData("v m s", 2)]
    public void Axiom_1_3_The_yield_has_the_highest_rank_matched(string names, int rank)
    {
        var rules = Load(Inputs + Class("c", On(names.Split(' '))));

        Assert.Equal(rank, rules.Run(Example)[rules.Classes[0]].Rank);
    }

    [Fact]
    public void Axiom_1_10_and_Remark_1_1_The_yield_is_a_Hadamard_product() => ForAllInputs(Class, (x, result) =>
    {
        var product = x.Rows.Select(j => x.Columns
            .Select(k => x.Op(x.M[j][k], x.N[j][k], x.V[j], x.W[j], x.S, x.T) ? 1.0 : 0).ToArray());
        Assert.Equal(Value.Matrix([.. product]).ToString(), result.ToString());
    });

    [Fact]
    public void Theorem_1_1_A_classification_of_a_yield_has_the_same_predicate() => ForAllInputs(
        (name, body, any) => Class("inner", body, any) + Class(name, On("inner")),
        (x, result) => Assert.Equal(x.Plain().Holds, result.Holds));

    [Fact]
    public void Lemma_1_1_Without_matches_predicate_and_yield_are_the_identity()
    {
        var rules = Load(Class("all", "") + Class("any", "", any: true));

        Assert.Equal(["1", "0"], [rules.Yield("all"), rules.Yield("any")]);
        Assert.Equal([true, false], rules.Classes.Select(rules.Run("{}").Holds));
    }

    [Fact]
    public void Figure_1_Always_and_never_are_the_vacuous_classifications()
    {
        var rules = Load(Class("yes", "<t:match-class name='always'/>") + Class("no", On("neverTrue")));

        Assert.Equal(["1", "0", "1"], [rules.Yield("yes"), rules.Yield("no"), rules.Yield("alwaysTrue")]);
    }

    [Fact]
    public void Theorem_1_2_Each_rank_may_be_classified_apart() => ForAllInputs(
        (name, _, any) =>
            Class("g2", On("m", "n"), any) + Class("g1", On("v", "w"), any) + Class("g0", On("s", "t"), any)
            + Class(name, On("g2", "g1", "g0"), any),
        (x, result) => Assert.Equal(x.Plain().ToString(), result.ToString()));

    [Theory]
    [InlineData("m", "v", "[[1, 0], [1, 0], [0, 0]]")]
    [InlineData("v", "m", "[[1, 0], [1, 0], [0, 0]]")]
    [InlineData("s", "m", "[[1, 0], [0, 1], [0, 0]]")]
    [InlineData("m", "s", "[[1, 0], [0, 1], [0, 0]]")]
    [InlineData("s", "v", "[1, 0, 1]")]
    [InlineData("v", "s", "[1, 0, 1]")]
    [InlineData("s", "t", "0")]
    public void Axioms_1_4_and_1_5_A_match_reads_each_operand_at_its_own_rank(
        string on, string value, string expected) =>
        Assert.Equal(expected, Load(Inputs + Class("c", Is(on, "eq", value))).Yield("c", Example));

    [Theory]
    [InlineData("m[][] n[][]", "{'m': [[1, 2], [3]], 'n': [[1, 5], [3]]}", "[[1, 0], [1]]")]
    [InlineData("m[] n[]", "{'m': [1, 2], 'n': [5, 2]}", "[0, 1]")]
    [InlineData("m n", "{'m': 4, 'n': 4}", "1")]
    public void Axiom_1_6_Equal_ranks_compare_element_by_element(string inputs, string json, string expected) =>
        Assert.Equal(expected, Load(Params(inputs) + Class("c", Is("m", "eq", "n"))).Yield("c", json));

    [Theory]
    [InlineData("eq", "[0, 1, 0]")]
    [InlineData("ne", "[1, 0, 1]")]
    [InlineData("lt", "[1, 0, 0]")]
    [InlineData("gt", "[0, 0, 1]")]
    [InlineData("lte", "[1, 1, 0]")]
    [InlineData("gte", "[0, 1, 1]")]
    public void Axiom_1_7_The_template_and_the_long_form_are_the_relation(string relation, string expected)
    {
        var longForm = $"<match on='x'><c:{relation}><c:value-of name='y'/></c:{relation}></match>";
        var rules = Load(Params("x[] y") + Class("short", Is("x", relation, "y")) + Class("long", longForm));

        Assert.Equal(expected, rules.Yield("short", "{'x': [1, 2, 3], 'y': 2}"));
        Assert.Equal(expected, rules.Yield("long", "{'x': [1, 2, 3], 'y': 2}"));
    }

    [Fact]
    public void Axiom_1_8_A_value_is_an_equality_and_a_bare_match_means_true()
    {
        var rules = Load(Params("x[] y") + Class("value", "<match on='x' value='y'/>") + Class("bare", On("x")));

        Assert.Equal("[0, 0, 1]", rules.Yield("value", "{'x': [0, 1, 2], 'y': 2}"));
        Assert.Equal("[0, 1, 0]", rules.Yield("bare", "{'x': [0, 1, 2]}"));
    }

    [Theory]
    [InlineData("T", "[0, 1, 0, 1]")]
    [InlineData("maybe", "[1, 0, 0, 0]")]
    [InlineData("integer", "[1, 1, 0, 1]")]
    [InlineData("float", "[1, 1, 1, 1]")]
    [InlineData("empty", "[0, 0, 0, 0]")]
    public void Axiom_1_9_AnyOf_is_membership(string type, string expected)
    {
        const string Type =
            "<typedef name='T'><enum><item name='A' value='2'/><item name='B' value='7'/></enum></typedef>";
        var rules = Load(Type + Params("x[]") + Class("c", $"<match on='x' anyOf='{type}'/>"));

        Assert.Equal(expected, rules.Yield("c", "{'x': [-1, 2, 2.5, 7]}"));
    }

    [Fact]
    public void Theorem_1_3_A_cell_of_a_yield_depends_only_on_that_cell_of_each_input() => Seeded.ForAll(100, random =>
    {
        var package = new RandomPackage(random, highestRank: 2);
        var rules = package.Load();
        var input = package.Input(isRagged: false);
        var whole = new Evaluator(rules, input);
        foreach (var named in rules.Classes)
        {
            Assert.All(whole[named].Indexes(), at =>
            {
                var cell = RandomPackage.OneCell(rules, [.. input.Select(value => value[at.Row, at.Column].Value)]);
                Assert.Equal(new Evaluator(rules, cell)[named][0, 0], whole[named][at.Row, at.Column]);
            });
        }
    });

    [Fact]
    public void Figure_2_One_classification_may_use_all_ranks()
    {
        var body = Is("codes", "gt", "floor") + Is("floor", "lt", "limit") + "<match on='limit' anyOf='integer'/>";
        var rules = Load(Params("codes[][] floor[] limit") + Class("c", body));

        Assert.Equal(
            "[[0, 1, 1], [0]]", rules.Yield("c", "{'codes': [[1, 5, 9], [20]], 'floor': [4, 12], 'limit': 10}"));
    }

    [Theory]
    [InlineData(false, "[[1, 0], [0, 0], [0, 0]]", "[1, 0, 0]")]
    [InlineData(true, "[[1, 1], [0, 1], [1, 1]]", "[1, 1, 1]")]
    public void Figure_3_Each_row_of_the_matrices_goes_with_one_item_of_the_vectors(bool any, string cells, string rows)
    {
        var rules = Load(
            Inputs + Class("c", On("m", "v"), any) + $"<t:classify-vector as='rows'>{On("c")}</t:classify-vector>");

        Assert.Equal([cells, rows], [rules.Yield("c", Example), rules.Yield("__rows", Example)]);
    }

    [Theory]
    [InlineData("<match on='s' value='TRUE'/>", "<match on='s'/>", false)]
    [InlineData("<t:match-lt on='s' value='t'/>", "<match on='s' value='FALSE'/><match on='t'/>", false)]
    [InlineData("<t:match-gt on='s' value='t'/>", "<match on='s'/><match on='t' value='FALSE'/>", false)]
    [InlineData("<t:match-lte on='s' value='t'/>", "<match on='s' value='FALSE'/><match on='t'/>", true)]
    [InlineData("<t:match-gte on='s' value='t'/>", "<match on='s'/><match on='t' value='FALSE'/>", true)]
    [InlineData("<match on='s' value='FALSE'/>", "<t:match-ne on='s' value='TRUE'/>", false)]
    [InlineData("<match on='s' anyOf='boolean'/><match on='t'/>", "<match on='t'/>", false)]
    public void Lemma_1_2_A_match_on_booleans_is_a_proposition(string match, string proposition, bool any)
    {
        var findings = Load(Inputs + Class("a", match) + Class("b", proposition, any)).Check().Findings;

        Assert.Contains("equivalent a,b", findings.Select(Summary));
    }

    [Fact]
    public void Theorem_1_4_With_constant_index_sets_a_classification_is_a_disjunction_of_its_cells() =>
        ForAllInputs(Class, (x, result) =>
        {
            static string Literal(bool truth) => On(truth ? "TRUE" : "FALSE");
            var tag = x.IsAny ? "any" : "all";
            string Cell(params bool[] truths) => $"<{tag}>{string.Concat(truths.Select(Literal))}</{tag}>";
            var cells = x.Rows.SelectMany(
                j => x.Columns.Select(k => Cell(x.M[j][k], x.N[j][k], x.V[j], x.W[j], x.S, x.T)));
            Assert.Equal(Load(Class("c", string.Concat(cells), any: true)).Yield("c") == "1", result.Holds);
        });

    /// <summary>
    /// Checks the yield of the class <c>c</c> that <paramref name="define"/> makes of six bare matches.
    /// </summary>
    private static void ForAllInputs(Func<string, string, bool, string> define, Action<Truths, Value> check) =>
        Seeded.ForAll(60, random =>
        {
            var truths = new Truths(random);
            check(truths, truths.Evaluate(define));
        });

    /// <summary>Two matrices, two vectors and two scalars of truth values, over shared index sets.</summary>
    private sealed class Truths
    {
        public Truths(Random random)
        {
            IsAny = random.Next(2) == 0;
            Rows = [.. Enumerable.Range(0, random.Next(1, 4))];
            Columns = [.. Enumerable.Range(0, random.Next(1, 4))];

            // Mostly the identity, so that both outcomes are common.
            bool Draw() => random.Next(6) == 0 == IsAny;
            bool[] Vector(int[] indexes) => [.. indexes.Select(_ => Draw())];
            (M, N) = ([.. Rows.Select(_ => Vector(Columns))], [.. Rows.Select(_ => Vector(Columns))]);
            (V, W, S, T) = (Vector(Rows), Vector(Rows), Draw(), Draw());
        }

        public bool IsAny { get; }

        public int[] Rows { get; }

        public int[] Columns { get; }

        public bool[][] M { get; }

        public bool[][] N { get; }

        public bool[] V { get; }

        public bool[] W { get; }

        public bool S { get; }

        public bool T { get; }

        public bool Op(params bool[] truths) => IsAny ? truths.Contains(true) : !truths.Contains(false);

        public Value Plain() => Evaluate(Class);

        public Value Evaluate(Func<string, string, bool, string> define)
        {
            var rules = Load(Inputs + define("c", On("m", "n", "v", "w", "s", "t"), IsAny));
            var json = System.Text.Json.JsonSerializer.Serialize(new { m = M, n = N, v = V, w = W, s = S, t = T });
            return rules.Run(json)[rules.Operands["c"]];
        }
    }
}
