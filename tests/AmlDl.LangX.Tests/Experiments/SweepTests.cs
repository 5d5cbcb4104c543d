using System.Globalization;

namespace AmlDl.LangX.Tests.Experiments;

/// <summary>Parameters, random draws, intervals and output tables.</summary>
public sealed class SweepTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly StringWriter output = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("param ('n', 1) + 1", "2.5", "3.5")]
    [InlineData("param ('n', 'a') @ '!'", "25", "25!")]
    [InlineData("param ('n', [1]), param ('m', [7])", "10, 20", "([10, 20], [7])")]
    [InlineData("param ('n', ['a'])", "[x, \"y\"]", "[\"x\", \"y\"]")]
    [InlineData("n + 1", "-3", "-2")]
    [InlineData("n.1", "[1; 2;]", "2")]
    [InlineData("type n", "grow", "Text")]
    public void A_set_value_is_read_by_param_or_as_a_free_name(string expression, string value, string printed)
    {
        WithSetting("n", value).Run($"print ({expression});");

        Assert.Equal(printed, Script.OneLine(output));
    }

    [Theory]
    [InlineData("print (param ('size', 1));", "size", "big", "found 'big' in --set size, wanted a number")]
    [InlineData("print (param ('size', 1));", "sise", "1", "no such parameter; did you mean 'size'?")]
    [InlineData("let size = 1; size;", "size", "2", "reads no such parameter")]
    public void A_set_value_that_does_not_fit_or_is_not_read_is_an_error(
        string script, string name, string value, string message)
    {
        var failure = Assert.Throws<InputException>(() => WithSetting(name, value).Run(script));

        Assert.Contains(message, failure.Message);
        Assert.Equal("", output.ToString());
    }

    [Fact]
    public void A_draw_depends_on_its_key_alone()
    {
        var printed = Script.Output("""
            let first = random (1, 2);
            print (random 7 == first, random (2, 1) == first, random (1, 2) == first);
            print (sort (sample (range (0, 50), 50, 3)) == range (0, 50));
            """);

        Assert.Equal("(0, 0, 1) | 1", printed);
    }

    [Fact]
    public void Every_ordered_sample_is_about_equally_likely()
    {
        var printed = Script.Output("fun draw (k) { print (sample ([1, 2, 3], 2, k)) } each (draw, range (0, 3000));");

        var counts = printed.Split(" | ").CountBy(sample => sample).ToList();
        Assert.Equal(6, counts.Count);
        Assert.All(counts, count => Assert.InRange(count.Value, 420, 580));
    }

    // The margins are Student's quantiles from printed tables, times the standard error.
    [Theory]
    [InlineData("summary [1, 2, 3, 4, 5]", 3, 2.7764 * 0.70711)]
    [InlineData("interval ([0, 2], 0.99)", 1, 63.657)]
    [InlineData("interval ([0, 2], 0.5)", 1, 1)]
    [InlineData("summary [4, 4]", 4, 0)]
    public void An_interval_is_the_mean_with_the_margin_of_Students_distribution(
        string call, double mean, double margin)
    {
        var parts = Script.Output($"print ({call});").Trim('(', ')').Split(", ");

        double[] found = [.. parts.Select(part => double.Parse(part, CultureInfo.InvariantCulture))];
        Assert.Equal([mean, mean - margin, mean + margin], found, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void One_number_has_a_mean_and_empty_cells_for_bounds() =>
        Assert.Equal("m,l,h | 2,,", Script.Output("row (csv ('-', ['m', 'l', 'h']), summary [2]);"));

    [Fact]
    public void An_interrupted_sweep_keeps_the_rows_that_it_finished()
    {
        using var stop = new CancellationTokenSource();
        var script = folder.Write("s.lx", """
            let out = csv ("out.csv", ["n", "square"]);
            fun trial (n) { if (n == 3) { interrupt n; } { } row (out, (n, n * n)); }
            each (trial, range (1, 10));
            """);
        var runner = new ScriptRunner(output).AddPrimitive("interrupt", n =>
        {
            Assert.Equal("n,square\n1,1\n2,4\n", File.ReadAllText(folder.PathOf("out.csv")));
            stop.Cancel();
            return n;
        });

        Assert.ThrowsAny<OperationCanceledException>(() => runner.RunFile(script, stop.Token));

        Assert.Equal("n,square\n1,1\n2,4\n", File.ReadAllText(folder.PathOf("out.csv")));
    }

    [Fact]
    public void Text_in_a_table_stays_text() =>
        Assert.Equal("'=a,b | \"x,\"\"y\",-1", Script.Output("row (csv ('-', ['=a', 'b']), ('x,\"y', -1));"));

    [Theory]
    [InlineData("row (csv ('-', ['a', 'b']), 1);", "wanted 2 cells, one for each column")]
    [InlineData("row (csv ('-', ['a', 'b']), (1, [2]));", "wanted a number or a text as a cell")]
    [InlineData("summary [];", "wanted a list with a number")]
    [InlineData("interval ([1, 2], 95);", "wanted a level from 0.5 to 0.9999")]
    [InlineData("random 0.5;", "wanted a whole number")]
    [InlineData("sample ([1], 2, 0);", "wanted a whole number from 0 to 1")]
    public void A_wrong_argument_is_refused(string script, string message) =>
        Assert.Contains(message, Script.Error(script).Message);

    [Fact]
    public void A_table_that_cannot_be_written_fails_before_the_sweep() =>
        Assert.Throws<UnavailableException>(() => Script.Output("csv ('no/such.csv', ['a']);", folder: folder.Root));

    private ScriptRunner WithSetting(string name, string value) =>
        new(output) { Parameters = new Dictionary<string, string> { [name] = value } };
}
