using AmlDl.Learning.Features;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Training;

public sealed class WeightAndDirectionTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(4)]
    public void A_row_counts_by_its_weight(int? size)
    {
        // On either side of x the labels are even, and the weights are three to one.
        FormattableString Row(int x, int label) => $"{x},{(x == label ? 30 : 10)},{label}";
        var table = Generate("x,w,class", 2000, 1, random => Row(random.Next(2), random.Next(2)));
        var options = new LearnOptions { Weight = "w", Size = size };

        var (classes, number) = (Learn(table, options), Learn(table, options with { Task = LearnTask.Regression }));

        Assert.Equal(["x"], classes.ColumnNames);
        Assert.Equal(0.75, classes.PredictRow(new { x = 1 }).Probabilities[1], 0.04);
        Assert.Equal(0.25, number.PredictRow(new { x = 0 }).Value, 0.04);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4)]
    public void Balance_finds_a_rare_class(int? size)
    {
        FormattableString Row(int x, int luck) => $"{x},{(x >= 80 && luck == 0 ? "fraud" : "ok")}";
        Table Rows(int seed) => Generate("x,class", 4000, seed, random => Row(random.Next(100), random.Next(10)));

        var (plain, balanced) = (new LearnOptions { Size = size }, new LearnOptions { Size = size, Balance = true });

        Assert.InRange(Learn(Rows(1), plain).Score(Rows(2)).Recall[0], 0, 0.05);
        Assert.InRange(Learn(Rows(1), balanced).Score(Rows(2)).Recall[0], 0.85, 1);
    }

    [Theory]
    [InlineData("1\n-2", "t.csv:3: error: found '-2' in the weights 'w', wanted a number from 0 up")]
    [InlineData("1\n", "t.csv:3: error: found no number in the weights 'w'")]
    [InlineData("inf\n1", "t.csv:2: error: found 'Infinity' in the weights 'w'")]
    [InlineData("0\n0", "t.csv:2: error: the weight 'w' is 0 here and in every other row")]
    public void A_bad_weight_is_refused_with_its_line(string weights, string message)
    {
        var rows = weights.Split('\n').Select((weight, i) => $"{i},{weight},{i}");

        AssertRefused(message, () => Learn(Parse($"x,w,class\n{string.Join('\n', rows)}"), new() { Weight = "w" }));
    }

    [Fact]
    public void Raising_a_column_never_moves_the_score_against_its_direction() => Seeded.ForAll(12, random =>
    {
        // The truth goes up and down in both columns, and pairs of the other two help.
        var isNumber = random.Next(2) == 0;
        FormattableString Row(int up, int down, int a, int b)
        {
            var truth = Math.Sin(up / 3.0) + Math.Cos(down * a / 60.0) + ((up - down + a - b) / 20.0);
            return $"{(up == 7 ? null : up)},{down},{a},{b},{(isNumber ? truth : truth > 0.3 ? 1 : 0):F3}";
        }

        var table = Generate(
            "up,down,a,b,class", 300, random.Next(), r => Row(r.Next(20), r.Next(20), r.Next(20), r.Next(20)));
        var size = random.Next(2) == 0 ? 12 : (int?)null;
        var model = Learn(table, new LearnOptions { Size = size, Increasing = ["up"], Decreasing = ["down"] });

        double ScoreOf(double[] row) =>
            model.Scorer.Score(row) is var scores && isNumber ? scores[0] : scores[1] - scores[0];
        for (var trial = 0; trial < 300; trial++)
        {
            var row = Array.ConvertAll(new int[4], _ => random.Next(8) == 0 ? double.NaN : random.Next(-2, 22));
            Assert.True(ScoreOf([row[0] + random.Next(9), .. row[1..]]) >= ScoreOf(row));
            Assert.True(ScoreOf([row[0], row[1] + random.Next(9), .. row[2..]]) <= ScoreOf(row));
        }

        Assert.True(ScoreOf([19, 0, 9, 9]) > ScoreOf([0, 19, 9, 9]));
    });

    [Fact]
    public void A_date_with_a_direction_has_no_weekdays()
    {
        var table = Mixed(300, seed: 1);
        var two = table.Where(row => table.Labels.Codes[row] < 2);

        var model = Learn(two, new LearnOptions { Increasing = ["day"] });

        var features = model.Atoms.SelectMany(atom => atom.Conditions).Select(test => test.Feature);
        Assert.Equal([DatePart.None], features.Select(feature => feature.Part).Distinct());
    }

    [Fact]
    public void A_direction_that_cannot_be_guaranteed_is_refused()
    {
        var loans = Loans(300, seed: 1);

        AssertRefused(
            "t.csv:2: error: column 'state' holds categories, such as 's",
            () => Learn(loans, new LearnOptions { Increasing = ["state"] }));
        AssertRefused("as both", () => Learn(loans, new() { Increasing = ["debt"], Decreasing = ["debt"] }));
        AssertRefused("'class' has 3 classes", () => Learn(Mixed(90, 1), new() { Increasing = ["size"] }));
        AssertRefused("the earlier model", () => Learn(loans, new() { From = Learn(loans), Increasing = ["debt"] }));
        AssertRefused("did you mean 'income'", () => Learn(loans, new() { Increasing = ["incom"] }));
    }
}
