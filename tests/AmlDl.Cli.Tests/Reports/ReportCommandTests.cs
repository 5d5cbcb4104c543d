namespace AmlDl.Cli.Tests.Reports;

public sealed class ReportCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string PagePath => scratch.PathOf("page.html");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("embedding.aml", "embedding, consistent")]
    [InlineData("inconsistent.aml", "embedding, inconsistent: 1 conflict")]
    [InlineData("tml/closure.tml", "embedding, consistent")]
    [InlineData("tame/underwriting.xml", "rule package, sound")]
    [InlineData("tame/flawed.xml", "rule package, flawed: 2 faults")]
    public void A_page_is_written_and_the_exit_code_is_0_whatever_the_verdict(string example, string summary)
    {
        var outcome = Tool.Run("report", Example(example), "-o", PagePath).Expect(0);

        Assert.Equal([$"wrote {PagePath} ({summary})"], outcome.Lines);
        Assert.Contains($"<h1>{Path.GetFileName(example)}</h1>", File.ReadAllText(PagePath));
    }

    [Fact]
    public void Duples_come_from_standard_input_and_the_page_alone_goes_to_standard_output()
    {
        var duples = Tool.Run("expand", Example("inconsistent.aml"), "--json").Expect(0).Output;

        var page = Tool.RunWithInput(duples, "report", "-", "-o", "-").Expect(0).Output;

        Assert.StartsWith("<!doctype html>", page);
        Assert.EndsWith("</html>\n", page);
        Assert.Contains("inconsistent: 1 conflict", page);
    }

    [Fact]
    public void A_page_is_the_same_at_any_thread_count_and_names_no_folder()
    {
        string Page(string threads) =>
            Tool.Run("report", Example("inconsistent.aml"), "-o", "-", "--threads", threads).Expect(0).Output;

        Assert.Equal(Page("1"), Page("4"));
        Assert.DoesNotContain(Repository.Root, Page("1"));
    }

    [Fact]
    public void Json_says_what_was_left_out()
    {
        var program = scratch.Write("chain.aml", "CV('v', PARAM('n', 3))\nINC(T('v'), C('top'))");

        var json = Tool.Run("report", program, "--set", "n=30", "--list", "10", "--json", "-o", PagePath)
            .Expect(0).Json;

        Assert.Equal("consistent", json.GetProperty("verdict").GetString());
        Assert.Contains(
            json.GetProperty("left_out").EnumerateArray(),
            sentence => sentence.GetString().StartsWith("10 of 30 duples", StringComparison.Ordinal));
    }

    [Fact]
    public void A_question_on_rules_gives_its_counter_example()
    {
        var page = Tool.Run("report", Example("tame/flawed.xml"), "--disjoint", "refer,decline", "-o", "-")
            .Expect(0).Output;

        Assert.Contains("flawed: 3 faults", page);
        Assert.Contains("Counter-example", page);
    }

    [Theory]
    [InlineData("model", "model", "embedding.aml")]
    [InlineData("classifier", "learn", "iris.csv", "--target", "species", "--rounds", "1")]
    public void A_model_file_is_known_by_its_content(string kind, string command, string example, params string[] flags)
    {
        var model = scratch.PathOf("saved.bin");
        Tool.Run([command, Example(example), .. flags, "-o", model]).Expect(0);

        var json = Tool.Run("report", model, "--json", "-o", PagePath).Expect(0).Json;

        Assert.Equal(kind, json.GetProperty("kind").GetString());
        Assert.Contains("--set does not apply", Tool.Run("report", model, "--set", "a=1", "-o", "-").Expect(2).Error);
    }

    [Theory]
    [InlineData("found no -o", "embedding.aml")]
    [InlineData("--json does not apply", "embedding.aml", "-o", "-", "--json")]
    [InlineData("found --list 'some'", "embedding.aml", "-o", "-", "--list", "some")]
    [InlineData("--disjoint does not apply", "embedding.aml", "-o", "-", "--disjoint", "a,b")]
    [InlineData("--list does not apply", "tame/flawed.xml", "-o", "-", "--list", "5")]
    [InlineData("amldl learn", "iris.csv", "-o", "-")]
    [InlineData("found a Lang-X script", "experiments/consistency.lx", "-o", "-")]
    [InlineData("no such file", "missing.amlm", "-o", "-")]
    public void Bad_usage_is_refused_with_its_cause(string message, string example, params string[] flags)
    {
        Assert.Contains(message, Tool.Run(["report", Example(example), .. flags]).Expect(2).Error);
    }

    [Fact]
    public void A_failure_leaves_the_input_and_an_older_page_as_they_were()
    {
        var program = scratch.Write("a.aml", "C('a')");
        File.WriteAllText(PagePath, "older");

        Tool.Run("report", program, "-o", program).Expect(2);
        Tool.Run("report", scratch.Write("bad.amlm", "no model"), "-o", PagePath).Expect(2);
        Tool.Run("report", program, "-o", scratch.PathOf("nowhere/page.html")).Expect(4);

        Assert.Equal("C('a')", File.ReadAllText(program));
        Assert.Equal("older", File.ReadAllText(PagePath));
    }

    private static string Example(string name) => Repository.PathOf("programs", name);
}
