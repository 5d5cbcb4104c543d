using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Prediction;

/// <summary>Measures, contributions and effects, each beside its definition.</summary>
public sealed class MeasureTests
{
    [Theory]
    [InlineData("loans")]
    [InlineData("mixed")]
    public void The_measures_of_classes_agree_with_counting(string kind)
    {
        var (model, table) = (Learn(OfKind(kind, 1)), OfKind(kind, 2));
        var rows = table.Labels.Codes.Zip(model.Predict(table), (label, answer) => (label, answer)).ToList();
        double AucOf(int k) => (
            from own in rows.Where(row => row.label == k)
            from other in rows.Where(row => row.label != k)
            select (own.answer.Probabilities[k].CompareTo(other.answer.Probabilities[k]) + 1) / 2.0).Average();

        var measured = model.Score(table);

        Assert.Equal(rows.Average(row => -Math.Log(row.answer.Probabilities[row.label])), measured.LogLoss, 1e-9);
        Assert.Equal(Enumerable.Range(0, model.Classes.Count).Average(AucOf), measured.Auc, 1e-4);
        Assert.Equal((double)table.Labels.Counts().Max() / rows.Count, measured.Baseline);
        var found = rows.Where(row => row.label == 1).Select(row => row.answer.Class == 1 ? 1 : 0);
        Assert.Equal(found.Average(), measured.Recall[1]);
        Assert.Equal(rows.Count, measured.Figures.Calibration.Sum(bin => bin.Rows));
    }

    [Fact]
    public void The_measures_of_numbers_agree_with_their_formulas()
    {
        var (model, table) = (Learn(Prices(300, 1)), Prices(300, 2));
        var actual = Array.ConvertAll(table.Labels.Codes, table.Labels.NumberOf);
        var errors = actual.Zip(model.Predict(table), (truth, row) => truth - row.Value).ToList();
        var variance = actual.Average(truth => Math.Pow(truth - actual.Average(), 2));

        var measured = model.Score(table);

        Assert.Equal(Math.Sqrt(errors.Average(error => error * error)), measured.Rmse, 1e-9);
        Assert.Equal(errors.Average(Math.Abs), measured.Mae, 1e-9);
        Assert.Equal(1 - (errors.Average(error => error * error) / variance), measured.RSquared, 1e-9);
        Assert.Equal(Math.Sqrt(variance), measured.Baseline, 1e-9);
    }

    [Theory]
    [InlineData("loans", null)]
    [InlineData("loans", 6)]
    [InlineData("mixed", null)]
    [InlineData("prices", null)]
    [InlineData("prices", 6)]
    public void Contributions_add_up_to_the_score_also_when_rounded(string kind, int? size)
    {
        var model = Learn(OfKind(kind, 1), new LearnOptions { Size = size });
        var form = new PredictionForm(model, new PredictionWishes(0, 0), HasProbabilities: false);

        foreach (var row in model.Explain(OfKind(kind, 2)))
        {
            var score = kind == "prices" ? row.Value
                : kind == "loans" ? Math.Log(row.Probabilities[1] / row.Probabilities[0])
                : row.Margin;
            var shown = form.ContributionsOf(row);
            Assert.Equal(score, row.Contributions.Base + row.Contributions.Shares.Values.Sum(), 1e-3);
            Assert.Equal((decimal)shown.Score, (decimal)shown.Base + shown.Shares.Sum(share => (decimal)share));
            Assert.Equal(row.Contributions.InOrder, shown.Shares, (exact, near) => Math.Abs(exact - near) < 0.02);
        }
    }

    [Fact]
    public void A_share_is_measured_from_the_average_row_and_goes_to_the_conditions_that_decide()
    {
        Condition Above(int column) => new(new Feature(column), 0, double.PositiveInfinity, false);
        var schema = Learn(Parse("a,b,c,class\n0,0,0,n\n1,1,1,y")).Schema;
        WeightedAtom[] atoms = [new([], 0, 1), new([Above(0), Above(1)], 1, 8) { Support = 0.25f }];

        var rows = new Classifier(schema, atoms, TrainingRecord.None).Explain(Parse("a,b,c,class\n1,1,1,y\n1,0,1,n"));

        Assert.All(rows, row => Assert.Equal(1, row.Contributions.Base));
        Assert.Equal([[3, 3, 0], [0, -2, 0]], rows.Select(row => row.Contributions.InOrder));
    }

    [Fact]
    public void An_effect_is_the_change_in_the_mean_prediction()
    {
        var table = Prices(100, seed: 1);
        var model = Learn(table);
        var columns = new Binder(model.Schema).Bind(table).Columns;
        double MeanOf(NumberColumn[] rows) => model.Scorer.Score(rows, 1, default)[0].Average();

        Assert.Equal(3, model.Record.Effects.Length);
        Assert.All(model.Record.Effects, effect => Assert.All(effect.Values.Index(), value =>
        {
            var set = columns.ToArray();
            set[effect.Column] = new NumberColumn("", Enumerable.Repeat(value.Item, table.RowCount).ToArray());
            Assert.Equal(MeanOf(set) - MeanOf(columns), effect.Changes[0][value.Index], 0.01);
        }));
    }

    [Theory]
    [InlineData("loans", "0.2", "yes")]
    [InlineData("loans", "no=0.9", "no")]
    [InlineData("mixed", "b=0.1", "b")]
    [InlineData("mixed", "b=0.95", "b")]
    public void A_threshold_decides_one_class(string kind, string text, string name)
    {
        var model = Learn(OfKind(kind, 1));
        var threshold = Threshold.Parse(text, model);

        var rows = new Predictor(model, new(0, 0) { Threshold = threshold }).Predict(OfKind(kind, 2), default);

        Assert.Equal(name, model.Classes[threshold.Class]);
        Assert.Equal(
            rows.Select(row => row.Probabilities[threshold.Class] >= threshold.Probability),
            rows.Select(row => row.Label == name));
        Assert.All(rows, row => Assert.Equal(row.Probabilities[row.Class], row.Confidence));
    }
}
