using System.Text.Json;

namespace AmlDl.Cli.Tests.Solving;

public class SearchReportTests
{
    private const string Lamps = "CMP(CV('on', 3), CV('off', 3)); C('goal')\n";

    // Sixty weights of 55 bits. Coming near a sum is easy; meeting it, or proving that none does, takes years.
    private const string Hard = """
        import random
        CMP(CV('on', 60), CV('off', 60)); C('goal')
        weights = {lamp: random.getrandbits(55) for lamp in F('on')}
        half = sum(weights.values()) // 2
        print('before')

        """;

    [Theory]
    [InlineData]
    [InlineData("--cluster", "embedded")]
    public void A_search_that_found_nothing_closes_the_summary(params string[] flags)
    {
        var outcome = Run(Lamps + "print(SOLVE('goal', 'on', ATLEAST(4, 'on')))", flags).Expect(0);
        Assert.Equal(
            [
                "None",
                "no conflict before any pick: 7 constants, 0 positive and 0 negative duples",
                "no solution: SOLVE at <stdin>:2; WHY gives the reason",
            ],
            outcome.Lines);
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void Searches_in_a_loop_are_counted()
    {
        var program = Lamps + "found = [SOLVE('goal', 'on', ATLEAST(k, 'on')) for k in range(1500, 0, -1)]";
        var lines = Run(program).Expect(0).Lines;
        Assert.StartsWith("consistent", lines[0]);
        Assert.StartsWith("no solution in 1,497 of 1,500 searches: SOLVE at <stdin>:2;", lines[^1]);
        var json = Run(program, "--json").Json;
        Assert.Equal(1500, json.GetProperty("search_count").GetInt32());
        Assert.Equal(1003, json.GetProperty("searches").GetArrayLength());
    }

    [Fact]
    public void Json_has_the_answers()
    {
        var json = Run(
            Lamps + """
            best = SOLVE('goal', 'on', ATMOST(1, 'on'), maximize={'on[0]': 2, 'on[1]': 7})
            all = SOLUTIONS('goal', 'on', where=EXACTLY(3, 'on'))
            why = WHY('goal', 'on', [EXACTLY(k, 'on') for k in [1, 2]])
            """,
            "--json").Expect(0).Json;
        const string Expected = """
            [{"command":"SOLVE","file":"<stdin>","line":2,"status":"solved","picks":["on[1]"],"cost":7,"bound":7},
             {"command":"SOLUTIONS","file":"<stdin>","line":3,"status":"solved","solutions":1,
              "picks":["on[0]","on[1]","on[2]"]},
             {"command":"WHY","file":"<stdin>","line":4,"status":"impossible","reasons":[
              {"file":"<stdin>","line":4,"text":"EXACTLY(1, [on[0], on[1], on[2]])","loops":"k = 1"},
              {"file":"<stdin>","line":4,"text":"EXACTLY(2, [on[0], on[1], on[2]])","loops":"k = 2"}]}]
            """;
        var expected = JsonSerializer.Deserialize<JsonElement[]>(Expected);
        Assert.Equal(expected.Length, json.GetProperty("searches").GetArrayLength());
        Assert.All(expected.Zip(json.GetProperty("searches").EnumerateArray()), pair => Assert.All(
            pair.Item1.EnumerateObject(),
            field => Assert.True(JsonElement.DeepEquals(field.Value, pair.Item2.GetProperty(field.Name)), field.Name)));
    }

    [Fact]
    public void An_optimum_that_is_out_of_time_gives_the_best_so_far()
    {
        var json = RunOutOfTime(
            "print(sum(weights[lamp] for lamp in SOLVE('goal', 'on', ATMOST(half, weights), maximize=weights)))",
            outcome => outcome.Json.TryGetProperty("searches", out var all) && all[0].TryGetProperty("cost", out _),
            "--json").Json;
        var search = json.GetProperty("searches")[0];
        Assert.True(json.GetProperty("out_of_time").GetBoolean());
        Assert.Equal("out_of_time", search.GetProperty("status").GetString());
        Assert.Equal(json.GetProperty("output")[1].GetString(), search.GetProperty("cost").GetRawText());
        Assert.True(search.GetProperty("bound").GetInt64() > search.GetProperty("cost").GetInt64());
    }

    [Theory]
    [InlineData("print(SOLVE('goal', 'on', EXACTLY(half, weights)))", "SOLVE at <stdin>:6 had neither found")]
    [InlineData("print(WHY('goal', 'on', EXACTLY(half, weights)))", "WHY at <stdin>:6 had neither found")]
    [InlineData("print(len(SOLUTIONS('goal', 'on')))", "and there may be more; the first is [on[0], ")]
    [InlineData("while True: pass", "the program or its check had not ended")]
    public void A_program_that_is_out_of_time_gets_no_answer(string line, string summary)
    {
        var outcome = RunOutOfTime(line, ran => ran.Output.StartsWith("before", StringComparison.Ordinal)
            && ran.Output.Contains(summary, StringComparison.Ordinal));
        Assert.Equal(2, outcome.Lines.Length);
        Assert.StartsWith("out of time: ", outcome.Lines[1]);
        Assert.Contains("the time ran out; raise it with --time", outcome.Error);
    }

    [Fact]
    public void A_run_that_ends_in_time_is_as_without_a_limit()
    {
        const string Program = Lamps + "print(SOLVE('goal', 'on', minimize='off'))";
        Assert.Equal(Run(Program).Expect(0), Run(Program, "--time", "1000"));
    }

    [Theory]
    [InlineData("--cluster embedded", "--time does not apply to 'run' with --cluster")]
    [InlineData("--kind lx", "--time does not apply to 'run' on a .lx file")]
    [InlineData("--kind tml", "--time does not apply to 'run' on a .tml file")]
    public void A_time_that_would_not_be_kept_is_refused(string flags, string message) =>
        Assert.Contains(message, Run("", ["--time", "5", .. flags.Split(' ')]).Expect(2).Error);

    [Fact]
    public void Ctrl_C_is_not_taken_for_the_time()
    {
        using var interruption = new CancellationTokenSource(TimeSpan.FromSeconds(0.3));
        var program = Hard + "print(SOLVE('goal', 'on', ATMOST(half, weights), maximize=weights))";
        var outcome = Tool.RunUntil(program, ["run", "-", "--time", "1000"], interruption.Token).Expect(130);
        Assert.DoesNotContain("on[", outcome.Output);
    }

    private static Outcome Run(string program, params string[] flags) =>
        Tool.RunWithInput(program, ["run", "-", .. flags]);

    /// <summary>A busy machine may need more time to get as far as the test is about.</summary>
    private static Outcome RunOutOfTime(string line, Func<Outcome, bool> hasGotFarEnough, params string[] flags) =>
        ((string[])["0.3", "2", "10", "30"])
            .Select(time => Run(Hard + line, ["--time", time, "--max-steps", "1e15", .. flags]).Expect(3))
            .First(hasGotFarEnough);
}
