using AmlDl.Learning;
using AmlDl.Reports.Drawing;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Classifiers;

/// <summary>The score on held-out rows after each round, or for a score card at each size.</summary>
internal static class CurveSection
{
    private const int MostRounds = 500;

    public static Markup Show(Page page, Classifier classifier)
    {
        var record = classifier.Record;
        var scored = Array.FindAll(
            record.Curve, point => point.Accuracy is >= -1e6 and <= 1 && point.Loss is >= 0 and < 1e31);
        if (scored.Length == 0)
        {
            var reason = record.Curve.Length == 0 ? "it kept none, as after a merge" : "no rows were held out";
            return $"""<p class="lead">This model has no curve: {reason}.</p>""";
        }

        var curve = SearchList.Spread(scored.Length - 1, MostRounds - 1)
            .Select(i => scored[i])
            .Append(scored[^1])
            .ToList();
        var (accuracy, loss) = classifier.Task == LearnTask.Regression
            ? (Axes.Decimals("R²"), Axes.Amount("RMSE", curve.Max(point => point.Loss)))
            : (Axes.Percent("Accuracy"), Axes.Decimals("Logarithmic loss"));
        double PlaceOf(RoundSummary point) => record.IsCard ? point.AtomCount : point.Round;
        Markup Chart(Axis axis, Func<RoundSummary, double> valueOf)
        {
            var line = new Line("", curve.ConvertAll(point => (PlaceOf(point), valueOf(point))));
            var kept = curve.Find(point => point.Round == record.Rounds);
            var across = Axes.Count(record.IsCard ? "atoms" : "round");
            return new LineChart(across, axis, line) { Marked = kept is null ? null : PlaceOf(kept) }.Draw();
        }

        var rows = Markup.Each(curve, point => $"""
            <tr><th scope="row">{point.Round}</th>{Parts.NumberCell(point.AtomCount)}
            {Parts.NumberCell(accuracy.Format(point.Accuracy))}{Parts.NumberCell(loss.Format(point.Loss))}</tr>
            """);
        return $"""
            <p class="lead">Measured after each round, on rows that were held out. A ring marks the last round that the
            model kept.</p>
            <div class="pair">{Chart(accuracy, point => point.Accuracy)}{Chart(loss, point => point.Loss)}</div>
            <details><summary>The curve as numbers</summary>
            {Parts.Table("Learning curve", ["Round", "#Atoms grown", $"#{accuracy.Name}", $"#{loss.Name}"], rows)}
            </details>
            {page.LeaveOut(curve.Count, scored.Length, "rounds", "evenly spread")}
            """;
    }
}
