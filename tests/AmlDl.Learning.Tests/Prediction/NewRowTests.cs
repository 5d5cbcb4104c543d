using AmlDl.Learning.Prediction;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Prediction;

/// <summary>Rows that differ from those of training, and rows that come one at a time.</summary>
public sealed class NewRowTests
{
    private static readonly Classifier Trained = Learn(Mixed(400, seed: 1, noise: 0.05));

    [Theory]
    [InlineData("{0}%", "{0}", "is written as plain numbers, but was with '%' in training")]
    [InlineData("{0}%", "{0}", "t.csv:2: warning: column 'x' has 40 cells far outside the range of training, 0.1 to")]
    [InlineData("{0}", "{0}%", "is written with '%', but was as plain numbers")]
    [InlineData("{0}", "0.{0}", "column 'x' reaches only 0.49, where 30 was usual in training")]
    [InlineData("{0} kg", "{0} lb", "is written with 'lb', but was with 'kg'")]
    [InlineData("{0}", "NA", "column 'x' is missing in 100.0% of the rows, but was in 0.0% in training")]
    [InlineData("{0} kg", "{0}", null)]
    [InlineData("${0}", "{0}.5", null)]
    public void A_column_that_is_far_from_training_gets_a_warning(string then, string now, string? warning)
    {
        static Table Rows(string pattern) => Parse("x,class\n" + string.Join('\n', Enumerable.Range(10, 40)
            .Select(x => $"{pattern.Replace("{0}", $"{x}")},{(x < 30 ? "a" : "b")}")));
        var classifier = Classifier.FromBytes(Learn(Rows(then)).ToBytes(), null);

        var warnings = classifier.Review(Rows(now));

        Assert.Equal(warning is null, warnings.Count == 0);
        AssertSays(warning ?? "", warnings);
        Assert.Equal(string.Join('\n', warnings), string.Join('\n', classifier.Score(Rows(now)).Warnings));
    }

    [Fact]
    public void Rows_like_those_of_training_get_no_warning() => Seeded.ForAll(
        50, random => Assert.Empty(Trained.Review(Mixed(1 + random.Next(200), seed: random.Next()))));

    [Fact]
    public void A_merged_model_knows_the_ranges_of_both()
    {
        var (small, large) = (Learn(Parse("x,class\n1,a\n2,b")), Learn(Parse("x,class\n100,a\n200,b")));
        var rows = Parse("x,class\n150,a");

        Assert.NotEmpty(small.Review(rows));
        Assert.Empty(Classifier.Merge(small, large).Review(rows));
    }

    [Theory]
    [InlineData("True|False", "1|0")]
    [InlineData("1|0", "TRUE|false")]
    [InlineData("DE|NA", "DE|NA")]
    [InlineData("DE|", "DE|\"NA\"")]
    [InlineData("01234|many", "01234|many")]
    [InlineData("06:00|18:00", "6:00 AM|6:00 PM")]
    public void A_value_is_the_same_in_another_file(string then, string now)
    {
        static string Csv(string cells) => $"x,class\n{cells.Split('|')[0]},a\n{cells.Split('|')[1]},b\n";
        var classifier = Learn(Parse(Csv(then) + Csv(then)[8..]));
        using var folder = new ScratchFolder();

        // Each row stands alone, where its neighbours show nothing.
        foreach (var line in Csv(now).Split('\n')[1..^1])
        {
            var path = folder.Write("new.csv", $"x,class\n{line}");
            Assert.All([classifier.LoadTable(path), Table.Load(path)], table =>
            {
                Assert.Equal(line[^1..], classifier.Predict(table)[0].Label);
                Assert.Empty(classifier.Review(table));
            });
        }
    }

    [Fact]
    public void A_lone_code_is_kept_when_the_model_reads_it_and_else_is_warned_of()
    {
        var classifier = Learn(Parse("x,class\n042,a\n0042,b"));
        using var folder = new ScratchFolder();
        var path = folder.Write("new.csv", "x,y\n0042,1");

        Assert.Equal("b", classifier.Predict(classifier.LoadTable(path))[0].Label);
        Assert.Equal("b", classifier.PredictRow(new { X = "0042" }).Label);
        AssertSays("has not seen, such as '42'", classifier.Review(Table.Load(path)));
    }

    [Fact]
    public void Unknown_labels_are_shown_and_cannot_be_all()
    {
        var classifier = Learn(Parse("x,class\n1,low\n2,high"));

        AssertSays(
            "t.csv:3: warning: found 1 row with a label that the model does not know, such as 'high.', counted as "
                + "wrong; its classes are 'high', 'low'",
            classifier.Score(Parse("x,class\n1,low\n2,high.")).Warnings);
        AssertRefused("knows none of the labels, such as 'low.'", () => classifier.Score(Parse("x,class\n1,low.")));
    }

    [Fact]
    public void One_row_gets_the_answer_that_it_gets_in_a_table()
    {
        var predictor = new RowPredictor(Trained);
        var quick = 0;
        Seeded.ForAll(1000, random =>
        {
            object OneOf(params object[] cells) => cells[random.Next(cells.Length)];
            var size = Math.Round(random.NextDouble() * 10, 2);
            var day = new DateTime(2024, 1, 1).AddDays(random.Next(300));
            var row = new Dictionary<string, object>
            {
                ["Size"] = OneOf(size, size, (float)size, (decimal)size, FormattableString.Invariant($"{size}"), 1e6),
                ["load"] = OneOf(size + 1, size - 1, random.Next(9), null, double.NaN, "NA", "3 kg"),
                ["colour"] = OneOf("red", "GREEN", "blue", null, "red", " red ", "pink"),
                ["count"] = OneOf(random.Next(5), (long)random.Next(5), (byte)2, "3", true),
                ["day"] = OneOf(day, day.AddSeconds(3600.7), DateOnly.FromDateTime(day), $"{day:O}"),
                ["other"] = "x",
            };
            static string Shown(RowPrediction answer) =>
                $"{answer.Label} {answer.Confidence:R} {answer.Margin:R} {string.Join('|', answer.Warnings)}";

            Assert.Equal(Shown(predictor.PredictAsTable(row, reasons: 0)), Shown(Trained.PredictRow(row)));
            quick += predictor.ValuesOf(row) is null ? 0 : 1;
        });

        Assert.InRange(quick, 100, 900);
    }

    [Fact]
    public void One_row_has_reasons_and_warnings_and_must_have_every_column()
    {
        var row = new { Size = 2.5, Load = 4, Colour = "red", Count = 1, Day = new DateOnly(2024, 6, 1) };
        var inTable = Trained.Predict(Parse("size,load,colour,count,day,class\n2.5,4,red,1,2024-06-01,a"), 2)[0];

        var alone = Trained.PredictRow(row, reasons: 2);

        Assert.Equal(("a", inTable.Confidence), (alone.Label, alone.Confidence));
        Assert.Equal(inTable.Reasons.Select(each => each.Conditions), alone.Reasons.Select(each => each.Conditions));
        Assert.Empty(alone.Warnings);
        AssertSays("column 'size' has 1 cell far outside", Trained.PredictRow(row with { Size = 250 }).Warnings);
        AssertRefused("lacks 4 columns that the model reads", () => Trained.PredictRow(new { Size = 1 }));
    }
}
