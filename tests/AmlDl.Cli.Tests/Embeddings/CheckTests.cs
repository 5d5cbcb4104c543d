namespace AmlDl.Cli.Tests.Embeddings;

public class CheckTests
{
    private const string Chain = """
        CV('level', 3); C('spare')
        for k in range(2):
            INC(F('level', k), F('level', k + 1))
        print('declared')
        EXC(T(R('level', 2), i), F('level', 2))
        """;

    [Fact]
    public void Conflicts_of_one_statement_are_grouped_each_with_its_proof()
    {
        var outcome = Tool.RunWithInput(Chain, "run", "-").Expect(1);
        Assert.Equal("""
            declared
            <stdin>:5: 2 conflicts from EXC(T(R('level', 2), i), F('level', 2))
              level[0] !<= level[2]   (i = 0)   fails because
                1. level[1] <= level[2]   <stdin>:3  k = 1
                2. level[0] <= level[1]   <stdin>:3  k = 0
              level[1] !<= level[2]   (i = 1)   fails because
                1. level[1] <= level[2]   <stdin>:3  k = 1

            inconsistent: 2 conflicts in 4 constants, 2 positive and 2 negative duples

            """, outcome.Output);
        Assert.StartsWith("<stdin>:1:17: warning: no duple uses the constant spare", outcome.Error);
    }

    [Fact]
    public void The_json_of_check_lists_every_conflict_and_proves_the_first()
    {
        var outcome = Tool.RunWithInput(Chain, "check", "-", "--json", "--explain", "1", "--quiet").Expect(1);
        Assert.StartsWith(
            """{"consistent":false,"constants":4,"positive":2,"negative":2,"""
            + "\"conflicts\":"
            + """[{"duple":2,"because":[1,0]},{"duple":3}],""",
            outcome.Output);
        Assert.Equal(
            ["read", "expand", "check", "explain"],
            outcome.Json.GetProperty("seconds").EnumerateObject().Select(stage => stage.Name));
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void The_json_of_run_adds_the_printed_lines_and_the_atom_count()
    {
        const string Program = "print(PARAM('n', 1) + 1); EXC(C(a), C(b))";
        var json = Tool.RunWithInput(Program, "run", "-", "--json", "--set", "n=4").Expect(0).Json;
        Assert.True(json.GetProperty("consistent").GetBoolean());
        Assert.Equal(1, json.GetProperty("atom_count").GetInt32());
        Assert.Equal("""["5"]""", json.GetProperty("output").GetRawText());
    }

    [Theory]
    [InlineData("embedding.aml")]
    [InlineData("inconsistent.aml")]
    [InlineData("vertical-bars.aml")]
    [InlineData("numeric-fields.aml")]
    [InlineData("queens.aml")]
    public void Both_forms_of_expand_read_back_to_the_same_embedding(string name)
    {
        var path = Repository.PathOf("programs", name);
        var document = Tool.Run("expand", path, "--json").Expect(0).Output;
        var flat = Tool.RunWithInput(document, "expand", "-").Expect(0).Output;
        Assert.Equal(flat, Tool.Run("expand", path).Expect(0).Output);
        Assert.Equal(document, Tool.RunWithInput(flat, "expand", "-", "--json").Expect(0).Output);
    }

    [Fact]
    public void A_file_named_json_gets_a_duples_document()
    {
        using var folder = new ScratchFolder();
        Tool.RunWithInput(Chain, "expand", "-", "-o", folder.PathOf("d.json.gz")).Expect(0);
        Assert.Equal(4, Aml.Load(folder.PathOf("d.json.gz")).DupleCount);
    }

    [Fact]
    public void An_empty_program_is_pointed_out() =>
        Assert.Contains("the file is empty", Tool.RunWithInput(" \n", "check", "-").Expect(0).Error);

    [Fact]
    public void A_name_cannot_steer_the_terminal()
    {
        var outcome = Tool.RunWithInput(@"EXC(C('a\x1b[2J\n'), C('a\x1b[2J\n'))", "check", "-").Expect(1);
        Assert.Contains(@"a\x1b[2J\x0a !<= a\x1b[2J\x0a", outcome.Output);
    }

    [Fact]
    public void Tables_and_relations_reach_a_program()
    {
        using var folder = new ScratchFolder();
        folder.Write("t.csv", "name;size\nant;1,5\nbee;2\ncat;\n");
        folder.Write("g.tml", "e(1 2). e(2 3). t(?x ?y) :- e(?x ?y). t(?x ?z) :- t(?x ?y), e(?y ?z).");
        var program =
            folder.Write("p.aml", "print([row['size'] for row in ROWS('t.csv')])\nprint(FACTS('g.tml', 't'))");
        Assert.Equal(["[1.5, 2, None]", "[(1, 2), (1, 3), (2, 3)]"], Tool.Run("run", program).Expect(0).Lines[..2]);
    }
}
