using AmlDl.Core.Text;
using AmlDl.Reports.Drawing;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Classifiers;

/// <summary>The measures of a model beside their baselines, and what it predicted beside what was so.</summary>
internal static class CalibrationSection
{
    public static Markup Show(Classifier classifier, Evaluation evaluation)
    {
        var bins = Array.FindAll(
            evaluation.Figures.Calibration, bin => Math.Abs(bin.Predicted) < 1e31 && Math.Abs(bin.Actual) < 1e31);
        if (bins is [])
        {
            return $"""<p class="lead">The model does not hold these figures. Learn it again to get them.</p>""";
        }

        var size = bins.Max(bin => Math.Max(Math.Abs(bin.Predicted), Math.Abs(bin.Actual)));
        var (across, up) = classifier.Classes switch
        {
            [] => (Axes.Amount("mean prediction", size), Axes.Amount($"Mean {classifier.Target}", size)),
            [_, var second] => (Axes.Percent("predicted probability"), Axes.Percent($"Share that is {second}")),
            _ => (Axes.Percent("confidence"), Axes.Percent("Share that is right")),
        };
        var line = new Line("", Array.ConvertAll(bins, bin => (bin.Predicted, bin.Actual)));
        var rows = Markup.Each(bins, bin => $"""
            <tr>{Parts.NumberCell(across.Format(bin.Predicted))}{Parts.NumberCell(up.Format(bin.Actual))}
            {Parts.NumberCell(bin.Rows)}</tr>
            """);
        return $"""
            <p class="lead">On {evaluation.RowCount:N0} {classifier.Record.EvaluatedOn}. Each dot is a group of rows
            with like predictions; on the dashed line they came true.</p>
            <div class="pair">{new LineChart(across, up, line) { HasDiagonal = true }.Draw()}
            <div class="card">{Measures(evaluation)}</div></div>
            <details><summary>The calibration as numbers</summary>
            {Parts.Table("Calibration", ["#Predicted", "#Actual", "#Rows"], rows)}</details>
            """;
    }

    private static Markup Measures(Evaluation scored)
    {
        var (figure, percent) = (Axes.Decimals("").Format, (Func<double, string>)Phrase.Percent);
        (string Name, Func<double, string> Format, double Value, double Baseline)[] measures = scored.IsOfNumbers
            ?
            [
                ("R²", figure, scored.RSquared, 0),
                ("RMSE", Phrase.Amount, scored.Rmse, scored.Baseline),
                ("MAE", Phrase.Amount, scored.Mae, double.NaN),
                ("Within the 90% interval", percent, scored.Coverage, double.NaN),
            ]
            :
            [
                ("Accuracy", percent, scored.Accuracy, scored.Baseline),
                ("Logarithmic loss", figure, scored.LogLoss, scored.BaselineLoss),
                ("AUC", figure, scored.Auc, 0.5),
            ];
        var rows = Markup.Each(measures.Where(measure => double.IsFinite(measure.Value)), measure => $"""
            <tr><th scope="row">{measure.Name}</th>{Parts.NumberCell(measure.Format(measure.Value))}
            {Parts.NumberCell(double.IsNaN(measure.Baseline) ? "" : measure.Format(measure.Baseline))}</tr>
            """);
        return Parts.Table("Measures", ["Measure", "#Model", "#No model"], rows);
    }
}
