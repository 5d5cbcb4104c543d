using System.Text.RegularExpressions;

namespace AmlDl.Cli.Tests.LangX;

public sealed class ScriptCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_script_gets_its_set_values_and_its_seed() =>
        Assert.Equal(
            "(6, 9)\n", Run("print (2 * param ('n', 1), seed);", "--set", "n=3", "--seed", "9").Expect(0).Output);

    [Fact]
    public void A_script_can_come_from_standard_input() =>
        Assert.Equal("3\n", Tool.RunWithInput("print (1 + 2);", "run", "-", "--kind", "lx").Expect(0).Output);

    [Fact]
    public void Json_holds_the_printed_lines()
    {
        var lines = Run("print 1; print '';", "--json").Expect(0).Json.GetProperty("output").EnumerateArray();

        Assert.Equal(["1", ""], lines.Select(line => line.GetString()));
    }

    [Fact]
    public void A_trace_shows_each_reduction_with_its_priorities_on_standard_error()
    {
        var outcome = Run("print (1+2*3);", "--trace").Expect(0);

        string[] steps =
        [
            "1:8 value op -> op-value <primitive print>_inf (_inf <1 +>_1 2_inf *_2 3_inf )_0 ;_-inf",
            "1:10 value op -> op-value <primitive print>_inf (_inf <1 +>_1 <2 *>_2 3_inf )_0 ;_-inf",
            "1:12 value rparen -> rparen-value <primitive print>_inf (_inf <1 +>_1 <2 *>_2 <3)>_0 ;_-inf",
            "1:11 op-value rparen-value -> rparen-value <primitive print>_inf (_inf <1 +>_1 <6)>_0 ;_-inf",
            "1:9 op-value rparen-value -> rparen-value <primitive print>_inf (_inf <7)>_0 ;_-inf",
            "1:7 lparen rparen-value -> value <primitive print>_inf 7_inf ;_-inf",
            "1:1 value value -> nothing ;_-inf",
            "1:14 script end -> script",
        ];
        Assert.Equal(steps, Regex.Replace(outcome.Error.TrimEnd(), " +", " ").Split('\n'));
        Assert.Equal("7\n", outcome.Output);
    }

    [Fact]
    public void An_error_gives_its_line_a_caret_and_the_call_stack_after_what_was_printed()
    {
        var outcome = Run("print 1;\nfun f (x) { x + y }\nf 2;").Expect(2);

        var path = folder.PathOf("s.lx");
        Assert.Equal("1\n", outcome.Output);
        Assert.Equal(
            $$"""
            {{path}}:2:17: error: unknown name 'y'
            fun f (x) { x + y }
                            ^
              in f, called at {{path}}:3:1

            """,
            outcome.Error);
    }

    [Fact]
    public void Endless_recursion_exits_with_code_3_at_the_depth_asked_for() =>
        Assert.Contains(
            "limit of 200 nested calls", Run("fun f (n) { f n } f 0;", "--max-depth", "200").Expect(3).Error);

    [Fact]
    public void An_interrupted_script_exits_with_code_130()
    {
        var script = folder.Write("s.lx", "fun f (n) { if (n) { f (n - 1) + f (n - 1) } { 1 } } f 99;");
        using var interruption = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));

        Tool.RunUntil("", ["run", script], interruption.Token).Expect(130);
    }

    [Fact]
    public void A_set_path_starts_at_the_working_folder_and_not_at_the_script()
    {
        var script = folder.Write("a/b/c/s.lx", "row (csv (param ('out', '-'), 'n'), 1);");
        var table = Path.GetRelativePath(Environment.CurrentDirectory, folder.PathOf("out.csv"));

        Tool.Run("run", script, "--set", $"out={table}").Expect(0);

        Assert.Equal("n\n1\n", File.ReadAllText(table));
    }

    [Fact]
    public void A_script_gives_the_same_results_on_a_cluster()
    {
        folder.Write("t.csv", "x,y\n1,a\n2,a\n3,b\n4,b\n");
        const string Jobs = """
            let e = exclude (include (embedding ["a", "b", "c"], "a", "b"), "c", "b");
            print (conflicts (exclude (e, "a", "b")), atoms (model e));
            let t = read_table ("t.csv", "y");
            print (predict (learn_rounds (t, 1, 0), t));
            """;

        Assert.Equal(Run(Jobs).Expect(0).Output, Run(Jobs, "--cluster", "embedded").Expect(0).Output);
    }

    [Fact]
    public void Other_commands_say_that_a_script_is_for_run() =>
        Assert.Contains("amldl run", Tool.Run("check", folder.Write("s.lx", "")).Expect(2).Error);

    private Outcome Run(string script, params string[] flags) =>
        Tool.Run(["run", folder.Write("s.lx", script), .. flags]);
}
