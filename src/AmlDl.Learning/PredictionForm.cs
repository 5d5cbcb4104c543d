using AmlDl.Learning.Features;

namespace AmlDl.Learning;

/// <summary>What is shown of a model's predictions, and to how many decimals.</summary>
/// <param name="Classifier">The model.</param>
/// <param name="Wishes">What was worked out.</param>
/// <param name="HasProbabilities">Whether the probability of each class is shown.</param>
internal sealed record PredictionForm(Classifier Classifier, PredictionWishes Wishes, bool HasProbabilities)
{
    private readonly int decimals = Classifier.Schema.Decimals;

    public bool IsRegression => Classifier.Task == LearnTask.Regression;

    /// <summary>A probability is finer than other figures, so that rare classes can be ranked by it.</summary>
    public static double RoundProbability(double probability) => Math.Round(probability, 6);

    public double Round(double figure) => Thresholds.Round(figure, decimals);

    /// <summary>A row's score, base and shares, rounded so that they still add up; NaN if it has none.</summary>
    public (double Score, double Base, double[] Shares) ContributionsOf(RowPrediction prediction)
    {
        if (prediction.Contributions is not { } exact)
        {
            return (double.NaN, double.NaN, Array.ConvertAll(Classifier.InputNames, _ => double.NaN));
        }

        var margin = Classifier.Classes.Count == 2 && prediction.Class == 0 ? -prediction.Margin : prediction.Margin;
        var score = Round(IsRegression ? prediction.Value : double.IsNaN(margin) ? exact.Score : margin);
        var last = Array.FindLastIndex(exact.InOrder, share => share != 0);
        var start = last < 0 ? score : Round(exact.Base);

        // Each share is the step between two rounded running sums.
        var shares = new double[exact.InOrder.Length];
        var (sum, shown) = (exact.Base, start);
        for (var i = 0; i <= last; i++)
        {
            sum += exact.InOrder[i];
            var next = i == last ? score : Round(sum);
            (shares[i], shown) = (Round(next - shown), next);
        }

        return (score, start, shares);
    }
}
