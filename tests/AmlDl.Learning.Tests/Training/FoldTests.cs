using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Training;

public sealed class FoldTests
{
    [Fact]
    public void Cross_validation_tests_each_row_once_on_a_model_that_never_saw_it()
    {
        var tested = new List<int>();

        var evaluation = Validate(Iris, new LearnOptions(), rows => tested.AddRange(Iris.Lines.Except(rows.Lines)));

        Assert.Equal(Iris.Lines, tested.Order());
        Assert.Equal(Iris.RowCount, evaluation.RowCount);
        Assert.InRange(evaluation.Accuracy, 0.9, 0.99);
    }

    [Fact]
    public void Rows_of_a_group_do_not_vouch_for_each_other()
    {
        // Each patient has a height of their own and a label at random, so only the patient can be learned.
        FormattableString Visit(int patient, int day) =>
            $"p{patient},{patient},{day},{Core.SeededRandom.Mix((ulong)patient) % 2}";
        var table = Generate("patient,height,day,class", 600, 1, random => Visit(random.Next(60), random.Next(9999)));
        var options = new LearnOptions { Rounds = 6, Group = "patient" };

        var model = Learn(table, options);

        Assert.Equal(["height", "day"], model.ColumnNames);
        Assert.InRange(model.Record.Evaluation.Accuracy, 0, 0.7);
        Assert.InRange(Validate(table, options).Accuracy, 0, 0.7);
        Assert.InRange(Validate(table, options with { Group = null }).Accuracy, 0.95, 1);
    }

    [Fact]
    public void Copies_of_rows_are_pointed_out_and_held_out_together()
    {
        FormattableString Copy(Random own) => $"{own.NextDouble():F3},{own.NextDouble():F3},{own.Next(2)}";
        var table = Generate("x,z,class", 400, 1, random => Copy(new Core.SeededRandom(random.Next(50))));
        var options = new LearnOptions { Rounds = 6 };

        AssertSays("rows repeat an earlier one", Run(table, options).Warnings);
        Assert.InRange(Validate(table, options).Accuracy, 0, 0.7);
    }

    [Fact]
    public void Rows_that_repeat_by_chance_are_no_copies()
    {
        var table = Generate("a,b,c,class", 400, 1, r => $"{r.Next(3)},{r.Next(3)},{r.Next(3)},{r.Next(2)}");

        Assert.DoesNotContain(Run(table).Warnings, warning => warning.Message.Contains("repeat"));
    }

    [Fact]
    public void Too_few_groups_are_refused() => AssertRefused(
        "found 2 groups in 'g', wanted 3 or more",
        () => Validate(Parse("g,x,class\na,1,n\na,2,y\nb,3,n\nb,4,y"), new LearnOptions { Group = "g" }));

    private static Evaluation Validate(Table table, LearnOptions options, Action<Table> watch = null) =>
        new CrossValidation(table, 3, options).Run(Learn(table, options), rows =>
        {
            watch?.Invoke(rows);
            return Learn(rows, options);
        }, 0, default);
}
