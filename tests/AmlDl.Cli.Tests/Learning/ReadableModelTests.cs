using System.Globalization;
using System.Text.Json;

namespace AmlDl.Cli.Tests.Learning;

/// <summary>Score cards, numbers, contributions and measures, through the commands.</summary>
public sealed class ReadableModelTests : IDisposable
{
    private static readonly string Iris = Repository.PathOf("programs", "iris.csv");
    private static readonly string[] Width = [Iris, "--target", "petal width", "--task", "regression"];

    private readonly ScratchFolder folder = new();

    private string Model => folder.PathOf("m.amlm");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_number_is_predicted_with_an_interval_and_shares_that_add_up_as_printed()
    {
        var learned = Tool.Run(["learn", .. Width, "--folds", "3", "--json", "-o", Model]).Expect(0).Json;

        var lines = Tool.Run("predict", Model, Iris, "--contributions").Expect(0).Lines;

        Assert.Equal("regression", learned.GetProperty("task").GetString());
        Assert.Equal(JsonValueKind.Null, learned.GetProperty("test_accuracy").ValueKind);
        Assert.InRange(Figure(learned, "test_measures", "r2"), 0.9, 0.97);
        Assert.StartsWith("prediction,low,high,score,base,share_sepal length,", lines[0], StringComparison.Ordinal);
        Assert.All(lines.Skip(1).Select(Numbers), row =>
        {
            Assert.InRange(row[0], row[1], row[2]);
            Assert.Equal((row[0], row[0]), (row[3], row[4..].Sum()));
        });
    }

    [Fact]
    public void A_rare_class_shows_in_the_measures_and_a_threshold_finds_it()
    {
        var table = Case("rare-class.csv");
        var learned = Tool.Run("learn", table, "--target", "y", "--folds", "5", "-o", Model).Expect(0);

        var lowered = Tool.Run("predict", Model, table, "--threshold", "0.02", "--json").Expect(0);

        Assert.Matches(@"baseline 99\.5% \(always ok\); .* AUC 0\.[89]", learned.Output);
        Assert.Matches(@"\nfraud .* 1?\d\.0%\n", learned.Output);
        Assert.InRange(Figure(lowered.Json, "measures", "recall", "fraud"), 0.6, 1);
        Assert.StartsWith("predicted fraud where its probability is 0.02", lowered.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_class_gets_a_probability()
    {
        var table = Case("three-classes.csv");
        Tool.Run("learn", table, "--target", "y", "-o", Model).Expect(0);

        var lines = Tool.Run("predict", Model, table, "--probabilities").Expect(0).Lines;

        Assert.Equal("prediction,confidence,probability_a,probability_b,probability_c", lines[0]);
        Assert.All(lines.Skip(1), line => Assert.Equal(1, (double)Numbers(line[2..])[1..].Sum(), 1e-5));
        var refused = Tool.Run("predict", Model, table, "--threshold", "0.1").Expect(2);
        Assert.Contains("say which class", refused.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("many-categories.csv", 0.99, 1)]
    [InlineData("repeated-rows.csv", 0.3, 0.7)]
    [InlineData("three-classes.csv", 0.75, 0.85)]
    public void Folds_and_held_out_rows_give_the_true_accuracy(string name, double least, double most)
    {
        var json = Tool.Run("learn", Case(name), "--target", "y", "--folds", "3", "--rounds", "1", "--json").Json;

        Assert.InRange(Figure(json, "test_accuracy"), least, most);
        Assert.InRange(Figure(json, "held_out_accuracy"), least, most);
    }

    [Fact]
    public void A_card_with_rules_obeys_them_and_is_in_the_json()
    {
        var loans = Repository.PathOf("programs", "tame", "loans.csv");
        string[] flags = ["--target", "decision", "--rules", Repository.PathOf("programs", "tame", "loans.xml")];

        var json = Tool.Run(["learn", loans, .. flags, "--size", "4", "--json", "-o", Model]).Expect(0).Json;

        var rows = Tool.Run("predict", Model, loans, "--explain", "--json").Json.GetProperty("predictions");
        var excluded = rows.EnumerateArray().SelectMany(
            row => row.GetProperty("rules").EnumerateArray(),
            (row, proof) => (Answer: row.GetProperty("prediction").GetString(), Proof: proof.GetString()));
        Assert.InRange(json.GetProperty("card").GetProperty("rules").GetArrayLength(), 1, 4);
        Assert.NotEmpty(excluded);
        Assert.All(excluded, row => Assert.DoesNotContain($"not {row.Answer}:", row.Proof, StringComparison.Ordinal));
    }

    [Fact]
    public void Weights_and_groups_are_no_inputs_so_test_rows_need_not_have_them()
    {
        var rows = Enumerable.Range(0, 60).Select(i => $"{i / 3},{1 + (i % 2)},{i % 10},{(i % 10 < 5 ? "a" : "b")}");
        var table = folder.Write("t.csv", string.Join('\n', rows.Prepend("family,w,x,y")));
        var test = folder.Write("test.csv", "x,y\n1,a\n8,b\n");
        string[] flags = ["--weight", "w", "--group", "family", "--columns", "x", "--test", test, "--json"];

        var json = Tool.Run(["learn", table, "--target", "y", .. flags]).Expect(0).Json;

        Assert.Equal(["x"], json.GetProperty("columns").EnumerateObject().Select(column => column.Name));
        Assert.Equal(1, Figure(json, "test_accuracy"));
    }

    [Theory]
    [InlineData("--increasing", "petal length")]
    [InlineData("--size", "6")]
    public void A_cluster_learns_the_same_model_of_a_number(params string[] flags)
    {
        Tool.Run(["learn", .. Width, .. flags, "-o", Model]).Expect(0);

        Tool.Run(["learn", .. Width, .. flags, "--cluster", "embedded", "-o", folder.PathOf("c.amlm")]).Expect(0);

        Assert.Equal(File.ReadAllBytes(Model), File.ReadAllBytes(folder.PathOf("c.amlm")));
    }

    private static string Case(string name) =>
        Repository.PathOf("tests", "AmlDl.Cli.Tests", "Learning", "Tables", name);

    private static double Figure(JsonElement json, params string[] path) =>
        path.Aggregate(json, (outer, name) => outer.GetProperty(name)).GetDouble();

    private static decimal[] Numbers(string line) =>
        [.. line.Split(',').Select(cell => decimal.Parse(cell, NumberStyles.Float, CultureInfo.InvariantCulture))];
}
