using AmlDl.Learning.Prediction;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Training;

public sealed class RegressionTests
{
    private static readonly LearnOptions AsNumber = new() { Task = LearnTask.Regression };
    private static readonly Table Unseen = Prices(3000, seed: 2);
    private static readonly Classifier Trained = Learn(Prices(2000, seed: 1), new LearnOptions());

    [Fact]
    public void A_measurement_is_learned_as_a_number_and_the_intervals_hold_nine_rows_in_ten()
    {
        var evaluation = Trained.Score(Unseen);
        var rising = Trained.Predict(Unseen).OrderBy(row => row.Value).ToList();

        Assert.Equal((LearnTask.Regression, 0), (Trained.Task, Trained.Classes.Count));
        Assert.InRange(evaluation.RSquared, 0.95, 0.975);
        Assert.Equal(evaluation.RSquared, Trained.Record.Evaluation.RSquared, 0.01);
        Assert.InRange(evaluation.Coverage, 0.87, 0.93);
        Assert.All(rising, row => Assert.InRange(row.Value, row.Low, row.High));
        Assert.True(rising[^1].High - rising[^1].Low > 1.5 * (rising[0].High - rising[0].Low));
    }

    [Theory]
    [InlineData(40, 1, 40, LearnTask.Regression)]
    [InlineData(400, 0.25, 80, LearnTask.Regression)]
    [InlineData(12, 0.37, 12, LearnTask.Regression)]
    [InlineData(400, 1, 30, LearnTask.Classification)]
    [InlineData(400, 0.5, 9, LearnTask.Classification)]
    public void Numbers_that_repeat_are_classes_unless_they_are_many_and_have_fractions(
        int rows, double step, int values, LearnTask task)
    {
        var next = 0;
        var table = Generate("x,class", rows, 1, random => $"{random.Next(9)},{next++ % values * step}");

        Assert.Equal(task, Learn(table, new LearnOptions { Rounds = 1 }).Task);
    }

    [Theory]
    [InlineData("x,class\n1,\"$1,200\"\n2,\"$1,400.50\"\n3,NA", 1300.25)]
    [InlineData("x;class\n1;1.200,5\n2;1.400,5", 1300.5)]
    [InlineData("x,class\n1,10%\n2,20%", 0.15)]
    [InlineData("x,class\n1,10 kg\n2,-20 kg", -5)]
    public void The_target_is_read_as_its_file_writes_numbers(string csv, double mean) =>
        Assert.Equal(mean, Learn(Parse(csv), AsNumber).Schema.Chain.Centre, 1e-9);

    [Fact]
    public void The_spelling_of_the_target_changes_no_prediction()
    {
        var plain = Generate("x,class", 80, 1, random => $"{random.Next(9)},{random.Next(500, 20_000)}");
        var grouped = Generate("x,class", 80, 1, random => $"{random.Next(9)},\"${random.Next(500, 20_000):N0}\"");

        Assert.Equal(Answers(Learn(plain), plain), Answers(Learn(grouped), plain));
    }

    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(1e20, 0)]
    [InlineData(1, 1.7e12)]
    public void The_unit_and_the_origin_of_the_target_do_not_matter(double unit, double origin)
    {
        FormattableString Row(int x) => $"{x},{origin + (unit * (x < 50 ? x / 8.0 : 30))}";
        var table = Generate("x,class", 300, 1, random => Row(random.Next(100)));

        Assert.All(new int?[] { null, 8 }, size => Assert.InRange(
            Learn(table, AsNumber with { Size = size }).Score(table).RSquared, 0.99, 1));
    }

    [Theory]
    [InlineData("x,class\n1,5\n2,5.0", "t.csv:2: error: the target 'class' is 5 here and in every other row")]
    [InlineData("x,class\n1,5\n2,inf", "t.csv:3: error: found 'inf' in the target 'class', wanted a finite number")]
    [InlineData("x,class\n1,5\n2,6\n3,many", "t.csv:4: error: found 'many' in the target 'class', wanted a number")]
    [InlineData("x,class\n", "no row has a number in 'class'")]
    public void A_target_that_is_no_measurement_is_refused(string csv, string message) =>
        AssertRefused(message, () => Learn(Parse(csv), AsNumber));

    [Fact]
    public void The_model_file_holds_the_target_as_an_ordered_chain()
    {
        var model = ClassifierFile.ToModel(Trained);
        var names = Trained.Schema.Chain.Constants("class").ToList();
        var cuts = names.Count / 2;

        Assert.Equal(Answers(Trained, Unseen), Answers(ClassifierFile.FromModel(model, "m", null), Unseen));
        Assert.Equal(9, cuts);
        foreach (var (i, j) in Enumerable.Range(0, cuts * cuts).Select(pair => Math.DivRem(pair, cuts)))
        {
            Assert.Equal(i <= j, model.Holds([names[i]], [names[j]]));
            Assert.Equal(i >= j, model.Holds([names[cuts + i]], [names[cuts + j]]));
        }
    }

    [Fact]
    public void A_union_predicts_the_mean_by_rows_and_does_not_take_in_classes()
    {
        var other = Learn(Prices(500, seed: 3), new LearnOptions { Size = 5 });

        var union = Classifier.Merge(Trained, other);

        foreach (var (both, large, small) in union.Predict(Unseen).Zip(Trained.Predict(Unseen), other.Predict(Unseen)))
        {
            Assert.Equal((0.8 * large.Value) + (0.2 * small.Value), both.Value, 0.01);
        }

        Assert.Null(union.ScoreCard);
        Assert.InRange(union.Score(Unseen).Coverage, 0.9, 1);
        AssertRefused("for classes and the other for a number", () => Classifier.Merge(Trained, Learn(Loans(50, 1))));
    }

    [Fact]
    public void Going_on_follows_a_target_that_has_moved()
    {
        FormattableString Row(int x, int level) => $"{x},{level + (x / 10)}";
        Table Rows(int level) => Generate("x,class", 300, 1, random => Row(random.Next(100), level));
        var earlier = Learn(Rows(0), AsNumber);

        var later = Learn(Rows(100), new LearnOptions { From = earlier });

        Assert.InRange(later.Score(Rows(100)).RSquared, 0.98, 1);
    }

    [Fact]
    public void Labels_that_are_no_numbers_are_not_scored_and_a_warning_says_so()
    {
        var evaluation = Trained.Score(Parse("area,age,town,class\n50,3,t1,250\n60,3,t1,soon"));

        Assert.Equal(1, evaluation.RowCount);
        AssertSays("t.csv:3: warning: 'class' is no finite number in 1 row, such as 'soon'", evaluation.Warnings);
    }
}
