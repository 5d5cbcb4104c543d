using System.Data.Common;
using System.Globalization;
using System.Text.Json;
using AmlDl.Learning.Prediction;
using AmlDl.Tests.Proving;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace AmlDl.Cli.Tests.Learning;

/// <summary>Each export, run by what reads it, against <c>predict</c>.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Hostile = "x\"; DROP TABLE data; -- <b>&'";

    private static readonly string Postgres = Environment.GetEnvironmentVariable("AMLDL_TEST_POSTGRES");

    private readonly ScratchFolder folder = new();

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Shapes))]
    public void SQLite_predicts_as_the_model_does(Shape shape) => CompareWithSql(shape, OpenSqlite);

    [PostgresFact]
    public void PostgreSQL_predicts_as_the_model_does()
    {
        Array.ForEach(Enum.GetValues<Shape>(), shape => CompareWithSql(shape, OpenPostgres));
        CompareLearned(OpenPostgres, "answer");
        CompareLearned(OpenPostgres, "amount");
    }

    [Theory]
    [InlineData("answer")]
    [InlineData("amount")]
    public void SQLite_gives_the_very_scores_of_a_learned_model_with_hostile_names(string target) =>
        CompareLearned(OpenSqlite, target);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_package_predicts_as_the_model_does(Shape shape) => ForModels(shape, (small, rows) =>
    {
        // A package refuses a fraction where the rules want a whole number, as the rules themselves do.
        var predictions = small.Model.Predict(small.TableOf(rows));
        var valid = rows.Zip(predictions, (row, answer) => (Row: row, Answer: answer))
            .Where(each => each.Answer.Class >= 0).ToList();
        if (small.Model.Scorer.TestedColumns is [] || valid is [])
        {
            return;
        }

        var package = folder.Write("model.xml", small.Model.Export(ExportFormat.Tame));
        var data = folder.Write("rows.csv", small.CsvOf(valid.Select(each => each.Row)));
        var run = Tool.Run("run", package, "--data", data, "--json").Expect(0).Json.GetProperty("rows");
        Assert.Equal(
            valid.Select(each => each.Answer.Label is null ? Math.Round(each.Answer.Value, 5) : each.Answer.Class + 1),
            run.EnumerateArray().Select(row => Math.Round(PredictionIn(row), 5)));
    });

    [Fact]
    public void A_package_of_a_learned_model_has_no_fault_and_keeps_hostile_names_as_text()
    {
        var (model, data) = Learn("answer", "--size", "8");
        var package = folder.PathOf("model.xml");
        Tool.Run("export", model, "-o", package).Expect(0);

        Assert.Contains(": 0 faults", Tool.Run("check", package).Expect(0).Lines[^1]);
        var classifier = Aml.LoadClassifier(model);
        var run = Tool.Run("run", package, "--data", data, "--json").Expect(0).Json.GetProperty("rows");
        Assert.Equal(
            classifier.Predict(classifier.LoadTable(data)).Select(row => row.Class + 1.0),
            run.EnumerateArray().Select(PredictionIn));
    }

    [Theory]
    [InlineData(Shape.Plain)]
    [InlineData(Shape.Pairs)]
    public void The_json_alone_is_enough_to_score_a_row(Shape shape) => ForModels(shape, (small, rows) =>
    {
        var atoms = JsonSerializer.Deserialize<JsonElement>(small.Model.Export(ExportFormat.Json)).GetProperty("atoms");
        foreach (var row in rows.Where(row => !double.IsNaN(row[0])))
        {
            var met = atoms.EnumerateArray()
                .Where(atom => atom.GetProperty("tests").EnumerateArray().All(test => Passes(test, row)));
            Assert.Equal(
                small.Model.Scorer.Score(row).Sum(), met.Sum(atom => atom.GetProperty("weight").GetDouble()), 4);
        }
    });

    [Fact]
    public void Text_lists_every_atom_with_all_its_categories_and_the_rules()
    {
        var random = new Random(1);
        var lines = Enumerable.Range(0, 4000).Select(_ => random.Next(40))
            .Select(n => $"town{n},{n % 2 == 0},{random.Next(90)}");
        var data = folder.Write("towns.csv", $"town,answer,age\n{string.Join('\n', lines)}");
        var rules = folder.Write("rules.aml", "EXC(C('answer=True'), C('age<18'))");
        Tool.Run("learn", data, "--target", "answer", "--rules", rules, "-o", folder.PathOf("m.amlm")).Expect(0);

        var text = Tool.Run("export", folder.PathOf("m.amlm")).Expect(0);

        Assert.Equal(Aml.LoadClassifier(folder.PathOf("m.amlm")).AtomCount + 4, text.Lines.Length);
        Assert.Contains(text.Lines, line => line.Split(", ").Length > 12);
        Assert.DoesNotContain("more)", text.Output);
        Assert.Equal("answer=True !<= age<18 (rules.aml:1)", text.Lines[^1]);
    }

    [Theory]
    [InlineData("sql", 2)]
    [InlineData("tame", 2)]
    [InlineData("text", 0)]
    [InlineData("json", 0)]
    public void Rules_that_calculate_are_exported_or_the_export_is_refused(string format, int code)
    {
        var outcome = Tool.Run("export", VerifyTests.LearnWithCalculation(folder), "--to", format).Expect(code);

        Assert.Contains(code == 0 ? "c:quotient" : "its rules would be left behind", outcome.Output + outcome.Error);
    }

    [Fact]
    public void A_model_whose_sums_round_is_exported_with_a_warning() => Assert.Contains(
        "may differ in the seventh digit",
        Tool.Run("export", Repository.PathOf("tests/Releases/0.1.0/stored/classifier.amlm"), "--to", "sql")
            .Expect(0).Error);

    [Theory]
    [InlineData("export")]
    [InlineData("predict")]
    public void The_output_cannot_replace_the_model(string command)
    {
        var (model, data) = Learn("answer", "--size", "1");

        var outcome = Tool.Run([command, model, .. command == "predict" ? new[] { data } : [], "-o", model]);

        Assert.Contains("wanted another file than the input", outcome.Expect(2).Error);
        Assert.Equal(1, Aml.LoadClassifier(model).AtomCount);
    }

    [Fact]
    public void A_table_that_lacks_a_column_is_an_error_in_SQLite_too()
    {
        using var database = OpenSqlite();
        Execute(database, "CREATE TABLE data (other TEXT)");
        var sql = Tool.Run("export", Learn("answer", "--size", "3").Model, "--to", "sql").Expect(0).Output;

        Assert.Contains("no such column", Assert.Throws<SqliteException>(() => Query(database, sql)).Message);
    }

    private static double PredictionIn(JsonElement row) =>
        row.GetProperty("values").GetProperty("prediction").GetDouble();

    private static bool Passes(JsonElement test, double[] row)
    {
        double Cell(string field) => row[Array.IndexOf(["a", "b", "colour"], test.GetProperty(field).GetString())];
        double? Figure(string field) => test.TryGetProperty(field, out var figure) ? figure.GetDouble() : null;
        var value = Cell("column") + (Figure("times") is { } factor ? factor * Cell("plus") : 0);
        var passes = !double.IsNaN(value) && !(value <= Figure("above")) && !(value > Figure("at_most"))
            && (!test.TryGetProperty("in", out var names)
                || names.EnumerateArray().Any(name => name.GetString() == SmallModel.Colours[(int)value]));
        return passes != test.GetProperty("negated").GetBoolean();
    }

    private static DbConnection OpenSqlite() => Opened(new SqliteConnection("Data Source=:memory:"));

    private static DbConnection OpenPostgres() => Opened(new NpgsqlConnection($"{Postgres};Pooling=false"));

    private static DbConnection Opened(DbConnection database)
    {
        database.Open();
        return database;
    }

    private static void ForModels(Shape shape, Action<SmallModel, double[][]> check) => Seeded.ForAll(30, random =>
    {
        var small = new SmallModel(random, shape);

        // An export must also take a missing cell where training had none.
        var rows = random.GetItems(small.Rows, 120)
            .Select(row => Array.ConvertAll(row, value => random.Next(12) == 0 ? double.NaN : value))
            .Where(row => !row.All(double.IsNaN));
        if (small.Schema.Chain is not null || ExactWeights.QuantumOf(small.Model.Atoms) is not null)
        {
            check(small, [.. rows]);
        }
    });

    private static void CompareWithSql(Shape shape, Func<DbConnection> open) => ForModels(shape, (small, rows) =>
    {
        // The last rows have categories that training did not see, one of which the rules know.
        string[] WithColour(string name) => [.. small.CellsOf(small.Rows[^9])[..2], name];
        string[][] cells = [.. rows.Select(small.CellsOf), WithColour("pink"), WithColour("plaid"), WithColour("RED")];
        var expected = cells.Select(row => small.Model.PredictRow(new { a = row[0], b = row[1], colour = row[2] }))
            .Select(row => row.Label ?? (object)(double.IsNaN(row.Value) ? DBNull.Value : Math.Round(row.Value, 5)));
        var first = shape == Shape.Dates ? "TIMESTAMP" : "DOUBLE PRECISION";
        foreach (var types in (string[][])[["TEXT", "TEXT", "TEXT"], [first, "NUMERIC", "VARCHAR(40)"]])
        {
            using var database = open();
            Fill(database, ["a", "b", "colour"], types, cells);
            var answers = Answers(database, small.Model.Export(ExportFormat.Sql, new() { Keep = ["id"] }));
            Assert.Equal(expected, answers.Select(row => row[0] is double number ? Math.Round(number, 5) : row[0]));
        }
    });

    private static void Fill(DbConnection database, string[] names, string[] types, IEnumerable<string[]> rows)
    {
        var columns = names.Zip(types, (name, type) => $"\"{name.Replace("\"", "\"\"")}\" {type}");
        Execute(database, $"CREATE TEMPORARY TABLE data (id BIGINT, {string.Join(", ", columns)})");
        string Literal(string cell, string type) =>
            cell is "" && type != "TEXT" ? "NULL" : $"'{cell.Replace("'", "''")}'";
        var values = rows.Select((row, id) => $"({id}, {string.Join(", ", row.Zip(types, Literal))})");
        Execute(database, $"INSERT INTO data VALUES {string.Join(", ", values)}");
    }

    private static void Execute(DbConnection database, string sql) => Query(database, sql);

    // PostgreSQL fits a short row into an earlier page, so rows do not come back as they went in.
    private static List<object[]> Answers(DbConnection database, string export) =>
        [.. Query(database, export).OrderBy(row => (long)row[1])];

    private static List<object[]> Query(DbConnection database, string sql)
    {
        using var command = database.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = new List<object[]>();
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    }

    private static (string[] Names, string[][] Rows) Orders()
    {
        var random = new Random(3);
        string[] Order(int _)
        {
            var (placed, wait) = (new DateTime(2019, 1, 1).AddMinutes(random.Next(2_000_000)), random.Next(200_000));
            var (size, kind, isRush) = (random.NextDouble(), random.Next(3), random.Next(2) == 0);
            var amount = (placed.DayOfWeek == DayOfWeek.Sunday ? 3 : 0) + (placed.Month is 2 or 3 ? 3 : 0)
                + (placed.Hour < 6 ? 2 : 0) + (wait / 60_000.0) + (3 * size)
                + kind + (isRush ? 1 : 0) + (placed.Year % 2);
            return
            [
                $"{placed:yyyy-MM-dd HH:mm:ss}", $"{placed.AddDays(400):yyyy-MM}",
                $"{wait / 3600}:{wait / 60 % 60:00}:{wait % 60:00}",
                random.Next(9) == 0 ? "" : size.ToString("F3", CultureInfo.InvariantCulture),
                new[] { Hostile, "Ünï", "a,b" }[kind], $"{isRush}",
                amount.ToString("F3", CultureInfo.InvariantCulture), amount > 7 ? Hostile : amount > 5 ? "-ve" : "ok",
            ];
        }

        return (
            ["placed", "due", "wait", Hostile, "kind", "rush", "amount", "answer"],
            [.. Enumerable.Range(0, 900).Select(Order)]);
    }

    private (string Model, string Data) Learn(string target, params string[] flags)
    {
        var (names, rows) = Orders();
        var lines = rows.Prepend(names).Select(
            row => string.Join(',', row.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"")));
        var (model, data) = (folder.PathOf("orders.amlm"), folder.Write("orders.csv", string.Join('\n', lines)));
        var other = target == "answer" ? "amount" : "answer";
        Tool.Run(["learn", data, "--target", target, "--ignore", other, "-o", model, .. flags]).Expect(0);
        return (model, data);
    }

    private void CompareLearned(Func<DbConnection> open, string target)
    {
        var ((model, data), (names, rows)) = (Learn(target), Orders());
        var classifier = Aml.LoadClassifier(model);
        using var database = open();
        Fill(
            database,
            names,
            ["TIMESTAMP", "TEXT", "TEXT", "DOUBLE PRECISION", "TEXT", "BOOLEAN", "TEXT", "TEXT"],
            rows);

        var export = Tool.Run("export", model, "--to", "sql", "--keep", "id,kind", "--strict").Expect(0).Output;
        var answers = Answers(database, export);

        var predictions = classifier.Predict(classifier.LoadTable(data));
        Assert.All(
            (string[])["weekday(placed)", "month(placed)", "hour(placed)", "wait"],
            part => Assert.Contains(part, classifier.Export(ExportFormat.Text)));
        Assert.Equal(predictions.Select(row => row.Label ?? (object)row.Value), answers.Select(row => row[0]));
        Assert.Equal(rows.Select(row => row[4]), answers.Select(row => row[2]));
        foreach (var (prediction, answer) in predictions.Zip(answers).Where(_ => target == "answer"))
        {
            Assert.Equal(
                prediction.Margin, (double)answer[3 + prediction.Class] - (double)answer[3 + prediction.RunnerUpClass]);
        }
    }

    private sealed class PostgresFactAttribute : FactAttribute
    {
        public PostgresFactAttribute()
        {
            Skip = Postgres is null ? "It needs a server, which .ci/postgres starts." : null;
        }
    }
}
