using AmlDl.Rules;

namespace AmlDl.Tests.Rules;

public sealed class GuaranteeTests
{
    private const string Header = "age,income,amount,defaults,decision\n";
    private static readonly string[] Classes = ["approve", "decline", "refer"];

    [Theory]
    [InlineData("loans.xml")]
    [InlineData("loans.aml")]
    public void No_prediction_on_random_rows_breaks_a_rule_whatever_the_training_rows_teach(string file) =>
        Seeded.ForAll(3, random =>
        {
            using var folder = new ScratchFolder();

            // Nearly everyone is approved, and no minor or defaulter is seen: only the rules can get those right.
            var taught = Enumerable.Range(0, 120).Select(i => Row(random, random.Next(30, 70), 0, i < 9 ? i % 3 : 0));
            var asked = Enumerable.Range(0, 500).Select(_ => (Age: random.Next(10, 30), Defaults: random.Next(4)))
                .ToList();
            var rows = asked.Select(row => Row(random, row.Age, row.Defaults, 0));
            var rules = folder.Write(file, File.ReadAllText(Repository.PathOf("programs", "tame", file)));
            Learn(Load(folder, taught), rules).Classifier.Save(folder.PathOf("model"));
            File.Delete(rules);

            var predictions = Aml.LoadClassifier(folder.PathOf("model")).Predict(Load(folder, rows));

            Assert.Contains(predictions, prediction => prediction.Label == "approve");
            Assert.All(asked.Zip(predictions, (row, prediction) => (row, prediction.Label)), pair => Assert.True(
                pair.row.Age < 18 ? pair.Label == "decline"
                : pair.Label is "decline" or "refer" || (pair.Label == "approve" && pair.row.Defaults < 2)));
        });

    [Theory]
    [InlineData("loans.xml", 31, 34)]
    [InlineData("loans.aml", 7, 8)]
    public void Training_rows_that_break_the_rules_are_listed_with_the_proof(string file, int forcing, int excluding)
    {
        var options = new TableOptions { Target = "decision" };
        var table = Table.Load(Repository.PathOf("programs", "tame", "loans.csv"), options);

        var warnings = Learn(table, Repository.PathOf("programs", "tame", file)).Warnings;

        Assert.Contains($"{file}:{forcing}", warnings.Single(warning => warning.Location?.Line == 42).Message);
        Assert.Contains($"{file}:{excluding}", warnings.Single(warning => warning.Location?.Line == 172).Message);
    }

    private static string Row(Random random, int age, int defaults, int label) =>
        $"{age},{random.Next(100)},{random.Next(100)},{defaults},{Classes[label]}\n";

    private static Table Load(ScratchFolder folder, IEnumerable<string> rows) =>
        Table.Load(folder.Write("rows.csv", Header + string.Concat(rows)), new TableOptions { Target = "decision" });

    private static LearnResult Learn(Table table, string path)
    {
        var rules = RowRules.Load(path, table.ColumnNames, "decision", Classes, Limits.Default, []);
        return Engine.Local.Learn(table, new LearnOptions { Rules = rules, Rounds = 3 });
    }
}
