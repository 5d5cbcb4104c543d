namespace AmlDl.LangX.Tests.Experiments;

public sealed class EmbeddingTests : IDisposable
{
    private const string Chain = """
        let e = embedding ["a", "b", "c"];
        let e = include (include (e, "a", "b"), "b", "c");

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("e", "<embedding of 3 constants and 2 duples>")]
    [InlineData("ask (e, \"a\", \"c\"), ask (e, [\"a\", \"c\"], \"b\")", "(1, 0)")]
    [InlineData("closure (e, \"b\")", "[\"a\", \"b\"]")]
    [InlineData("check (exclude (e, \"a\", \"c\")), check (exclude (e, \"c\", \"a\")), check e", "(0, 1, 1)")]
    [InlineData("conflicts (exclude (e, \"a\", \"c\")), describe (e, 1)", "([2], \"b <= c\")")]
    [InlineData("constants (declare (e, \"d\")), constants e", "([\"a\", \"b\", \"c\", \"d\"], [\"a\", \"b\", \"c\"])")]
    [InlineData("atom_count (build_model (e, \"full\", 1, 0))", "3")]
    [InlineData("holds (model (exclude (e, \"c\", \"b\")), \"c\", \"b\"), holds (model e, \"a\", \"c\")", "(0, 1)")]
    [InlineData("sort (map (len, atoms (build_model (e, \"full\", 1, 0))))", "[1, 2, 3]")]
    public void A_script_builds_and_questions_an_embedding(string expression, string printed) =>
        Assert.Equal(printed, Script.Output($"{Chain} print ({expression});"));

    [Fact]
    public void Solutions_pick_one_of_each_pair() => Assert.Equal(
        "[[]]",
        Script.Output("""
            let e = exclude (embedding ["goal", "on", "off"], "on", "goal");
            print (solutions (e, "goal", [("on", "off")], 5));
            """));

    [Fact]
    public void Adding_to_any_earlier_embedding_equals_building_it_afresh() => Seeded.ForAll(40, random =>
    {
        string[] names = ["a", "b", "c", "d", "e"];
        List<(string Left, string Right)[]> versions = [[]];
        var (script, expected) = ("let e0 = embedding [\"a\", \"b\", \"c\", \"d\", \"e\"];", new List<int>());
        for (var step = 1; step < 25; step++)
        {
            var from = random.Next(2) == 0 ? step - 1 : random.Next(step);
            var (asked, drawn) = (random.Next(step + 1), random.GetItems(names, 4));
            versions.Add([.. versions[from], (drawn[0], drawn[1])]);
            script += $"let e{step} = include (e{from}, '{drawn[0]}', '{drawn[1]}');";
            script += $"print (ask (e{asked}, '{drawn[2]}', '{drawn[3]}'));";
            var afresh = new EmbeddingBuilder().Include(names, names);
            Array.ForEach(versions[asked], duple => afresh.Include([duple.Left], [duple.Right]));
            expected.Add(afresh.Build().Entails([drawn[2]], [drawn[3]]) ? 1 : 0);
        }

        Assert.Equal(string.Join(" | ", expected), Script.Output(script));
    });

    [Fact]
    public void A_program_is_loaded_from_the_folder_of_the_script_with_its_parameters()
    {
        folder.Write("p.aml", "CV(PARAM('name', 'x'), PARAM('n', 1))");

        var printed = Script.Output(
            "print (constants (load 'p.aml')); print (constants (load ('p.aml', ('n', 2), ('name', 'y'), 7)));",
            folder: folder.Root);

        Assert.Equal("[\"x[0]\"] | [\"y[0]\", \"y[1]\"]", printed);
    }

    [Fact]
    public void An_error_in_a_loaded_file_keeps_its_place_and_names_the_call()
    {
        var path = folder.Write("p.aml", "C('a')\nINC('a', 'nothing')");

        var failure = Assert.Throws<InputException>(
            () => Script.Output("fun f (p) { load p }\nf 'p.aml';", folder: folder.Root));

        Assert.Equal((path, 2), (failure.Diagnostics[^1].Location.File, failure.Diagnostics[^1].Location.Line));
        Assert.Equal(["reached from s.lx:1:13", "in f, called at s.lx:2:1"], failure.Diagnostics[^1].Notes);
    }

    [Fact]
    public void A_saved_model_opens_in_the_library()
    {
        Script.Output(Chain + "save (model (exclude (e, 'c', 'a')), 'm.model');", folder: folder.Root);

        Assert.False(Model.Load(folder.PathOf("m.model")).Holds(["c"], ["a"]));
    }

    [Theory]
    [InlineData("include (e, 'a', 'bb');", "unknown constant 'bb'")]
    [InlineData("ask (e, [], 'a');", "a term of at least one constant")]
    [InlineData("check 5;", "found 5 (Num), wanted an embedding")]
    [InlineData("build_model (e, 'fast', 1, 0);", "wanted \"grow\", \"sparse\" or \"full\"")]
    [InlineData("describe (e, 2);", "a whole number from 0 to 1")]
    [InlineData("load '';", "wanted a path")]
    public void A_wrong_argument_is_refused_on_its_line(string statement, string message)
    {
        var error = Script.Error(Chain + statement);

        Assert.Contains(message, error.Message);
        Assert.Equal(3, error.Location.Line);
    }
}
