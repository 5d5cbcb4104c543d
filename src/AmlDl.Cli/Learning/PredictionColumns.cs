using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

/// <summary>Predictions as the rows of a table.</summary>
internal sealed class PredictionColumns(PredictionForm form)
{
    private readonly int reasons = form.Wishes.Reasons;

    private bool HasMargin => reasons > 0 && !form.IsRegression;

    private bool HasRules => reasons > 0 && form.Classifier.HasRules;

    private bool IsJustified => form.Wishes.Sufficient is not null;

    public IEnumerable<(string Name, bool IsNumber)> Of(Table table) =>
    [
        .. form.IsRegression ? Numbers("prediction", "low", "high") : [("prediction", false), ("confidence", true)],
        .. table.Copied.Select(column => (column.Name, false)),
        .. IsJustified ? new[] { ("sufficient", false), ("minimal", false) } : [],
        .. HasMargin ? new[] { ("runner_up", false), ("margin", true) } : [],
        .. Ranked("reason", "weight"),
        .. HasRules ? new[] { ("rules", false) } : [],
        .. Ranked("against", "against_weight"),
        .. form.HasProbabilities ? Numbers(form.Classifier.Classes.Select(name => $"probability_{name}")) : [],
        .. form.Wishes.Contributions
            ? Numbers(["score", "base", .. form.Classifier.InputNames.Select(name => $"share_{name}")])
            : [],
    ];

    public void Write(IRowWriter output, Table table, RowPrediction[] predictions)
    {
        foreach (var (row, prediction) in predictions.Index())
        {
            WriteAnswer(output, prediction);
            foreach (var column in table.Copied)
            {
                output.Write(column.Cells[row]);
            }

            WriteExplanation(output, prediction);
            foreach (var probability in form.HasProbabilities ? prediction.Chances : [])
            {
                output.Write(PredictionForm.RoundProbability(probability));
            }

            if (form.Wishes.Contributions)
            {
                var (score, start, shares) = form.ContributionsOf(prediction);
                Array.ForEach([score, start, .. shares], output.Write);
            }

            output.EndRow();
        }
    }

    private static IEnumerable<(string, bool)> Numbers(params IEnumerable<string> names) =>
        names.Select(name => (name, true));

    private IEnumerable<(string, bool)> Ranked(string text, string number) =>
        Enumerable.Range(1, reasons).SelectMany(n => new[] { ($"{text}_{n}", false), ($"{number}_{n}", true) });

    private void WriteAnswer(IRowWriter output, RowPrediction prediction)
    {
        if (form.IsRegression)
        {
            output.Write(form.Round(prediction.Value));
            output.Write(form.Round(prediction.Low));
            output.Write(form.Round(prediction.High));
        }
        else
        {
            output.Write(prediction.Label ?? "");
            output.Write(form.Round(prediction.Confidence));
        }
    }

    private void WriteExplanation(IRowWriter output, RowPrediction prediction)
    {
        if (IsJustified)
        {
            output.Write(prediction.Sufficient?.ToString() ?? "");
            output.Write(prediction.Sufficient?.IsMinimal switch { true => "yes", false => "unknown", null => "" });
        }

        if (HasMargin)
        {
            output.Write(prediction.RunnerUp ?? "");
            output.Write(form.Round(prediction.Margin));
        }

        WriteReasons(output, prediction.Reasons);
        if (HasRules)
        {
            output.Write(string.Join(" | ", prediction.Exclusions));
        }

        WriteReasons(output, prediction.Against);
    }

    private void WriteReasons(IRowWriter output, IReadOnlyList<Reason> heaviest)
    {
        for (var rank = 0; rank < reasons; rank++)
        {
            var reason = heaviest.ElementAtOrDefault(rank);
            output.Write(reason?.Conditions ?? "");
            output.Write(form.Round(reason?.Weight ?? double.NaN));
        }
    }
}
