using System.Globalization;
using System.Text.RegularExpressions;
using AmlDl.Core.Files;
using AmlDl.Tables;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Prediction;

/// <summary>
/// What each release stored for messy.csv, whose NA, codes, times, bounds and comment read differently after the
/// first version. Beside each model is what that release predicted.
/// </summary>
public sealed class StoredVersionTests
{
    private static readonly TableOptions Target = new() { Target = "class" };

    [Theory]
    [InlineData("messy-version-1", 91)]
    [InlineData("messy-version-2", 90)]
    [InlineData("messy-version-3", 90)]
    public void A_saved_model_reads_its_input_as_it_did(string name, int rows)
    {
        var stored = File.ReadLines(Fixture($"{name}.csv")).Skip(1).Select(CellsOf).ToList();
        var model = Load($"{name}.amlm");

        foreach (var classifier in new[] { model, Classifier.FromBytes(model.ToBytes(), null) })
        {
            var predictions = classifier.Predict(classifier.LoadTable(Fixture("messy.csv")), reasons: 1);

            Assert.Equal(rows, predictions.Count);
            Assert.Equal(stored.Select(row => (row[0], row[1], row[4])), predictions.Select(row => (
                row.Label,
                Math.Round(row.Confidence, 4).ToString(CultureInfo.InvariantCulture),
                row.Reasons.Count == 0 ? "" : row.Reasons[0].Conditions)));
        }
    }

    [Fact]
    public void A_saved_card_of_a_number_is_whole()
    {
        var stored = File.ReadLines(Fixture("card-version-3.csv")).Skip(1);
        var model = Load("card-version-3.amlm");
        var form = new PredictionForm(model, new PredictionWishes(0, 0), HasProbabilities: false);

        var rows = model.Explain(model.LoadTable(Repository.PathOf("programs", "iris.csv")));

        Assert.Equal(
            stored.SelectMany(line => line.Split(',')[..5]).Select(x => double.Parse(x, CultureInfo.InvariantCulture)),
            rows.SelectMany(row => new[] { row.Value, row.Low, row.High, row.Value, row.Contributions.Base })
                .Select(form.Round));
        Assert.Contains("species", model.ScoreCard);
        Assert.NotEmpty(model.Record.Effects);
        Assert.Equal(150, model.Record.Evaluation.RowCount);
    }

    [Fact]
    public void A_table_read_without_the_old_model_in_mind_still_finds_its_categories()
    {
        var model = Load("messy-version-1.amlm");
        string[] same = ["country", "code", "at", "month", "dx", "day"];
        List<double> Values(Table table) =>
        [
            .. new Learning.Features.Binder(model.Schema).Bind(table).Columns
                .Where(column => same.Contains(column.Name))
                .SelectMany(column => Enumerable.Range(0, column.Length).Select(row => column[row])),
        ];

        var (its, usual) = (model.LoadTable(Fixture("messy.csv"), Target), Table.Load(Fixture("messy.csv"), Target));

        Assert.Equal(Values(its), Values(usual));
    }

    [Fact]
    public void Going_on_keeps_the_old_reading_and_a_merge_with_a_new_model_says_that_it_does_not()
    {
        var old = Load("messy-version-1.amlm");
        var rows = Table.Load(Fixture("messy.csv"), Learner.ReadingLike(old, Target));
        Classifier[] parts = [old, Learn(Parse("x,class\n1,a\n2,b"))];

        var updated = Learn(rows, new LearnOptions { From = old, Rounds = 1 });

        Assert.Equal(old.Schema.Wanted.Columns, updated.Schema.Wanted.Columns);
        Assert.Equal(ReadingEdition.First, updated.Schema.Reading.Edition);
        AssertSays("a model from amldl 0.1 is merged", Classifier.Merge(parts).DoubtsAsUnionOf(parts));
    }

    [Fact]
    public void The_table_and_the_prepared_rows_of_a_stored_job_still_open()
    {
        var old = Load("messy-version-1.amlm");

        var table = Table.FromBytes(File.ReadAllBytes(Fixture("table-version-1.bytes")));
        var prepared = PreparedRows.Read(File.OpenRead(Fixture("prepared-version-1.bytes")));

        var training = prepared.StartTraining();
        training.Run(
            stop => Enumerable.Range(0, training.ItemCount).Select(item => prepared.RunItem(training.Item(item), stop)),
            null,
            null,
            default);
        Assert.Equal(TextOf(old.LoadTable(Fixture("messy.csv"), Target)), TextOf(table));
        Assert.Equal(
            old.Predict(table).Select(row => row.Probabilities[0]),
            training.ToClassifier().Predict(table).Select(row => row.Probabilities[0]),
            (then, now) => Math.Abs(then - now) < 1e-5);
    }

    private static string[] CellsOf(string line) =>
        [.. Regex.Split(line, ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)").Select(cell => cell.Trim('"'))];

    private static string Fixture(string name) => Repository.PathOf("tests", "AmlDl.Learning.Tests", "Fixtures", name);

    private static Classifier Load(string name) => Classifier.Load(new InputFile(Fixture(name)), null);
}
