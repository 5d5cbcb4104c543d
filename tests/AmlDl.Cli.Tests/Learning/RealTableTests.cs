namespace AmlDl.Cli.Tests.Learning;

/// <summary>Tables as people have them, through every command that reads one.</summary>
public sealed class RealTableTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Model => folder.PathOf("m.amlm");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("label-na.csv", "region", "region has 3 classes: APAC, EU, NA")]
    [InlineData("namibia.csv", "y", "duty if country = NA")]
    [InlineData("leading-zeros.csv", "y", "b if code = 0042")]
    [InlineData("mixed-codes.csv", "y", "rehab if dx = V57")]
    [InlineData("censored.csv", "y", "  number: ppb")]
    [InlineData("label-case.csv", "y", "y has 2 classes: FALSE, TRUE")]
    [InlineData("time-of-day.csv", "y", "night if at <= 06:00\n")]
    [InlineData("time-of-day.xlsx", "y", "night if at <= 06:00\n")]
    [InlineData("durations.xlsx", "y", "elapsed > 25:00\n")]
    [InlineData("date-utc.csv", "y", "d > 2023-03-30\n")]
    [InlineData("date-year-month.csv", "y", "d > 2021-06\n")]
    [InlineData("weekend.csv", "y", "closed if weekday(d) in Sat..Sun")]
    [InlineData("merged-cells.xlsx", "y", "b if site = south")]
    [InlineData("merged-header.xlsx", "outcome", "  number: before min, before max, after min, after max")]
    [InlineData("footnote.xlsx", "y", "12 rows; y has 2 classes: a, b\n  number: age")]
    [InlineData("later-sheet.xlsx", "y", "40 rows")]
    [InlineData("root-parts.xlsx", "y", "40 rows")]
    [InlineData("far-cell.xlsx", "y", "40 rows")]
    [InlineData("r-row-names.tsv", "y", "  number: age\n  left out: row (row id)")]
    [InlineData("toy.arff", "y", "  number: x, z")]
    [InlineData("zipped.csv.zip", "y", "60 rows")]
    [InlineData("spaces.txt", "y", "  number: age, bmi")]
    public void A_table_is_read_so_that_its_rule_is_found(string file, string target, string shown)
    {
        var output = Tool.Run("learn", Case(file), "--target", target, "--atoms", "all", "-o", Model).Expect(0).Output;

        Assert.Contains(shown, output.ReplaceLineEndings("\n"), StringComparison.Ordinal);
        Assert.Contains("accuracy 100.0%", Tool.Run("predict", Model, Case(file)).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Row_ids_are_neither_learned_from_nor_demanded()
    {
        var test = folder.Write("test.csv", "x,y\n1,b");

        var json = Learn("ids.csv", "--test", test, "--json").Expect(0).Json;

        Assert.Equal("row id", json.GetProperty("left_out").GetProperty("ref").GetString());
        Assert.Equal(3, Tool.Run("predict", Model, Case("ids-new.csv")).Expect(0).Lines.Length);
        Learn("ids.csv", "--columns", "x,row").Expect(0);
        Assert.Equal(["row", "x"], Aml.LoadClassifier(Model).ColumnNames);
        Assert.Contains("holds free text", Learn("free-text.csv").Expect(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_id_that_the_rules_read_stays()
    {
        var rules = folder.Write("rules.aml", "C('y=a')\nC('row<=1')\nINC('y=a', 'row<=1')");

        Learn("ids.csv", "--rules", rules, "--test", Case("ids.csv")).Expect(0);

        Assert.Equal(["row", "x"], Aml.LoadClassifier(Model).ColumnNames);
    }

    [Fact]
    public void The_model_keeps_which_words_are_missing()
    {
        Learn("namibia.csv").Expect(0);
        Assert.Equal(["duty", "free"], Predictions(Case("namibia-new.csv")));

        var output = Learn("namibia.csv", "--missing", "NA").Expect(0).Output;

        Assert.Contains("  missing cells: 15 NA", output, StringComparison.Ordinal);
        Assert.Equal(["duty", "duty"], Predictions(Case("namibia-new.csv")));
    }

    [Theory]
    [InlineData("no-header-comment.csv", "1", 0, "skipped 1 comment line")]
    [InlineData("no-header-dots.csv", "1", 2, "such as 'low.', 'high.'; its classes are 'high', 'low'")]
    [InlineData("no-header-dots.csv", "2", 2, "such as 'low.', 'high.'; its classes are 'high', 'low'")]
    public void Test_rows_must_have_a_known_label(string test, string parts, int exitCode, string message)
    {
        string[] flags = ["--no-header", "--target", "column3", "--test", Case(test), "--partitions", parts];

        var outcome = Tool.Run(["learn", Case("no-header.csv"), .. flags]).Expect(exitCode);

        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Predict_warns_of_drift_and_gives_no_accuracy_for_placeholders()
    {
        Learn("percent.csv").Expect(0);
        var unlabelled = folder.Write("new.csv", "rate,y\n3%,TBD");

        var drifted = Tool.Run("predict", Model, Case("percent-new.csv")).Expect(0);
        var outcome = Tool.Run("predict", Model, unlabelled).Expect(0);

        Assert.Contains("but was with '%' in training", drifted.Error, StringComparison.Ordinal);
        Assert.EndsWith("such as 'TBD'; its classes are 'a', 'b'", outcome.Error.Trim(), StringComparison.Ordinal);
        Tool.Run("predict", Model, unlabelled, "--target", "y").Expect(2);
    }

    [Fact]
    public void Predictions_keep_text_as_text_in_CSV_and_Parquet()
    {
        Learn("label-minus.csv").Expect(0);
        var rows = folder.Write("new.csv", "id,x\n=007,59");
        var parquet = folder.PathOf("out.parquet");

        Tool.Run("predict", Model, rows, "--keep", "id", "-o", parquet).Expect(0);

        var (safe, verbatim) = (Predictions(rows)[0], Predictions(rows, "--verbatim")[0]);
        Assert.Equal($"'{verbatim}", safe);
        Assert.Equal($"['{verbatim}', '=007']", Run("print([row['prediction'], row['id']])", parquet)[0]);
    }

    [Fact]
    public void Programs_and_facts_get_codes_and_NA_as_they_are_written()
    {
        var table = folder.Write("t.txt", "# codes\ncode land\n042 NA\n0042 DE\n");
        var program = folder.Write("p.tml", "seen(?code ?land) :- t(?code ?land).");

        var facts = Tool.Run("run", program, "--facts", $"t={table}", "--show", "seen").Expect(0).Lines;

        Assert.Equal(["['042', 'NA']", "['0042', 'DE']"], Run("print(list(row.values()))", table)[..2]);
        Assert.Equal(["0042 DE", "042 NA"], facts.Select(fact => fact[5..^2].Replace("\"", "")).Order());
    }

    [Fact]
    public async Task Only_a_Parquet_file_loads_the_Parquet_library()
    {
        Learn("flag.csv", "--test", Case("flag-01.csv")).Expect(0);
        foreach (var file in Directory.EnumerateFiles(AppContext.BaseDirectory).Where(IsNotParquet))
        {
            File.Copy(file, folder.PathOf(Path.GetFileName(file)));
        }

        var copy = folder.PathOf(Path.GetFileName(Tool.Assembly));
        Task<Outcome> Predict(params string[] arguments) =>
            Tool.RunProcessAsync(Tool.Redirected("dotnet", [copy, "predict", Model, .. arguments]));

        (await Predict(Case("flag-01.csv"))).Expect(0);
        Assert.Contains("Parquet", (await Predict(Case("flag-01.csv"), "-o", folder.PathOf("out.parquet"))).Error);
    }

    private static bool IsNotParquet(string file) => Path.GetFileName(file) != "Parquet.dll";

    private static string Case(string name) =>
        Repository.PathOf("tests", "AmlDl.Cli.Tests", "Learning", "Tables", name);

    private Outcome Learn(string file, params string[] flags) =>
        Tool.Run(["learn", Case(file), "--target", "y", "-o", Model, .. flags]);

    private string[] Predictions(string rows, params string[] flags) =>
        [.. Tool.Run(["predict", Model, rows, .. flags]).Expect(0).Lines.Skip(1).Select(line => line.Split(',')[0])];

    private string[] Run(string statement, string table)
    {
        var program = $"for row in ROWS('{Path.GetFileName(table)}'):\n    {statement}";
        return Tool.Run("run", folder.Write("rows.aml", program)).Expect(0).Lines;
    }
}
