namespace AmlDl.Cli.Tests.Learning;

public sealed class LearnAndPredictTests : IDisposable
{
    private static readonly string Iris = Repository.PathOf("programs", "iris.csv");

    private readonly ScratchFolder folder = new();

    private string Model => folder.PathOf("m.amlm");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Learning_shows_the_columns_the_accuracy_the_confusion_and_the_atoms()
    {
        var outcome = Tool.Run("learn", Iris, "--target", "Species").Expect(0);

        Assert.Equal("150 rows; species has 3 classes: setosa, versicolor, virginica", outcome.Lines[0]);
        Assert.Equal("  number: sepal length, sepal width, petal length, petal width", outcome.Lines[1]);
        Assert.Matches(
            @"^accuracy 9\d\.\d% on 150 held-out rows \(95% interval \d\d\.\d% to 9\d\.\d%\)$", outcome.Lines[3]);
        Assert.StartsWith("  baseline 33.3% (always setosa); log-loss 0.", outcome.Lines[4], StringComparison.Ordinal);
        Assert.Matches(@"^setosa +50 +\. +\. +100.0%$", outcome.Lines[6]);
        Assert.Contains("--size", outcome.Lines[^1], StringComparison.Ordinal);
        Assert.Contains(outcome.Lines, line => line.Contains("100.0%  not setosa if ", StringComparison.Ordinal));
    }

    [Fact]
    public void The_json_has_the_promised_fields_and_agrees_with_predict()
    {
        var test = folder.Write("test.csv", "species,petal width,petal length,sepal width,sepal length\n"
            + "setosa,0.2,1.4,3.5,5.1\nsetosa,2.3,6.1,3,7.7\n");

        var json = LearnIris("--test", test, "--json").Json;
        var predicted = Tool.Run("predict", Model, test).Expect(0);

        Assert.Equal(150, json.GetProperty("rows").GetInt32());
        Assert.Equal(Aml.LoadClassifier(Model).AtomCount, json.GetProperty("atom_count").GetInt32());
        Assert.InRange(json.GetProperty("train_accuracy").GetDouble(), 0.95, 1);
        Assert.Equal(0.5, json.GetProperty("test_accuracy").GetDouble());
        Assert.Equal([1, 0, 1], json.GetProperty("confusion")[0].EnumerateArray().Select(count => count.GetInt32()));
        Assert.Equal(
            ["read", "train", "test"], json.GetProperty("seconds").EnumerateObject().Select(stage => stage.Name));
        Assert.Equal(["prediction", "setosa", "virginica"], predicted.Lines.Select(line => line.Split(',')[0]));
        Assert.StartsWith("accuracy 50.0% on 2 labelled rows", predicted.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Folds_test_every_row()
    {
        var json = LearnIris("--folds", "3", "--json").Json;

        var confusion = json.GetProperty("confusion").EnumerateArray();
        Assert.Equal([50, 50, 50], confusion.Select(row => row.EnumerateArray().Sum(count => count.GetInt32())));
        Assert.InRange(json.GetProperty("test_accuracy").GetDouble(), 0.9, 0.99);
    }

    [Fact]
    public void Predict_streams_standard_input_and_answers_every_row_with_its_kept_cells()
    {
        LearnIris();
        var rows = Enumerable.Range(0, 9000).Select(i => i % 2 == 0 ? $"{i},5,3.4,1.5,0.2," : $"{i},7,3,6,2.2,");
        var input = string.Join('\n', rows.Prepend("id,sepal length,sepal width,petal length,petal width,species"));

        var outcome = Tool.RunWithInput(input, "predict", Model, "-", "--keep", "id").Expect(0);

        Assert.Equal("prediction,confidence,id", outcome.Lines[0]);
        Assert.Equal(
            Enumerable.Range(0, 9000).Select(i => (i % 2 == 0 ? "setosa" : "virginica", $"{i}")),
            outcome.Lines.Skip(1).Select(line => (line.Split(',')[0], line.Split(',')[2])));
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void Explanations_are_written_so_that_no_cell_is_a_formula()
    {
        var data = folder.Write("t.csv", "=x,class\n1,@a\n2,@a\n8,+b\n9,+b\n");
        Tool.Run("learn", data, "--target", "class", "-o", Model).Expect(0);

        var lines = Tool.Run("predict", Model, data, "--reasons", "1").Expect(0).Lines;
        var json = Tool.Run("predict", Model, data, "--explain", "--json").Expect(0).Json;

        Assert.Equal("prediction,confidence,runner_up,margin,reason_1,weight_1,against_1,against_weight_1", lines[0]);
        Assert.Matches(@"^'@a,0\.\d+,'\+b,[\d.]+,'=x <= 5,[\d.]+,,$", lines[1]);
        var reason = json.GetProperty("predictions")[3].GetProperty("reasons")[0];
        Assert.Equal("=x > 5", reason.GetProperty("conditions").GetString());
        Assert.Equal(1, json.GetProperty("accuracy").GetDouble());
    }

    [Fact]
    public void Images_are_learned_and_tested_with_their_label_files()
    {
        byte[] pixels = [.. Enumerable.Range(0, 8).SelectMany(i => i % 2 == 0 ? new byte[] { 200, 9 } : [9, 200])];
        var images = folder.Write("images", [0, 0, 8, 3, 0, 0, 0, 8, 0, 0, 0, 1, 0, 0, 0, 2, .. pixels]);
        var labels = folder.Write("labels", [0, 0, 8, 1, 0, 0, 0, 8, 3, 7, 3, 7, 3, 7, 3, 7]);
        string[] files = [images, "--labels", labels, "--test", images, "--test-labels", labels];

        var json = Tool.Run(["learn", .. files, "-o", Model, "--json"]).Expect(0).Json;

        Assert.Equal(1, json.GetProperty("test_accuracy").GetDouble());
        Assert.Equal(
            "37373737", string.Concat(Tool.Run("predict", Model, images).Lines.Skip(1).Select(line => line[0])));
        Assert.Contains("--labels", Tool.Run("learn", images).Expect(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Going_on_from_a_model_needs_no_target()
    {
        LearnIris();

        var json = Tool.Run("learn", Iris, "--from", Model, "--rounds", "2", "--json").Expect(0).Json;

        Assert.Equal(8, json.GetProperty("rounds").GetInt32());
    }

    [Fact]
    public void Rules_travel_in_the_model_file()
    {
        var loans = Repository.PathOf("programs", "tame", "loans.csv");
        var rules = Repository.PathOf("programs", "tame", "loans.xml");

        var learned = Tool.Run("learn", loans, "--target", "decision", "--rules", rules, "--rounds", "3", "-o", Model);
        var predicted = Tool.Run("predict", Model, loans, "--explain").Expect(0);

        Assert.Contains(
            "left 2 rows out of training for breaking the rules", learned.Expect(0).Error, StringComparison.Ordinal);
        Assert.Contains(",weight_3,rules,", predicted.Lines[0], StringComparison.Ordinal);
        Assert.Contains(predicted.Lines, line => line.Contains("not approve: ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("name the column to predict with --target")]
    [InlineData("did you mean 'species'?", "--target", "specis")]
    [InlineData("there is no column 'leaf'", "--target", "species", "--ignore", "sepal width,leaf")]
    [InlineData("cannot also be ignored", "--target", "species", "--ignore", "species")]
    [InlineData("wanted from 2 to the table's 150 rows", "--target", "species", "--folds", "151")]
    [InlineData("give one of them", "--target", "species", "--folds", "3", "--test", "x.csv")]
    [InlineData("wanted one of point, comma", "--target", "species", "--decimal", "dot")]
    [InlineData("wanted auto, or a whole number from 1 to 200", "--target", "species", "--size", "0")]
    [InlineData("--conditions goes with --size", "--target", "species", "--conditions", "2")]
    [InlineData("cannot go with --rounds", "--target", "species", "--size", "3", "--rounds", "2")]
    [InlineData("iris.csv:2: error: found 'setosa' in the target", "--target", "species", "--task", "regression")]
    [InlineData("--balance is for classes", "--target", "petal width", "--task", "regression", "--balance")]
    [InlineData("cannot also weigh or group", "--target", "species", "--group", "Species")]
    [InlineData("iris.csv:2: error: found no number in the weights", "--target", "petal width", "--weight", "species")]
    [InlineData("it needs the whole table", "--target", "species", "--size", "3", "--partitions", "2")]
    public void A_mistake_in_the_flags_is_named(string message, params string[] flags) =>
        Assert.Contains(message, Tool.Run(["learn", Iris, .. flags]).Expect(2).Error, StringComparison.Ordinal);

    [Fact]
    public void A_missing_column_is_an_error_before_any_output()
    {
        LearnIris();

        var outcome =
            Tool.RunWithInput("sepal length,sepal width,petal lenght\n1,2,3", "predict", Model, "-").Expect(2);

        Assert.Empty(outcome.Output);
        Assert.Equal(
            "<stdin>:1: error: the table lacks 2 columns that the model reads: 'petal length', 'petal width'; "
            + "is 'petal lenght' meant to be 'petal length'?\n",
            outcome.Error);
    }

    private Outcome LearnIris(params string[] flags) =>
        Tool.Run(["learn", Iris, "--target", "species", "--rounds", "6", "-o", Model, .. flags]).Expect(0);
}
