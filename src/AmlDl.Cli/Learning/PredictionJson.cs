using System.Text.Json;
using AmlDl.Core.Documents;
using AmlDl.Learning;

namespace AmlDl.Cli.Learning;

/// <summary>What <c>predict --json</c> prints.</summary>
internal sealed class PredictionJson(PredictionForm form, Utf8JsonWriter json)
{
    public void Write(PredictionStream rows, CancellationToken cancellation)
    {
        json.WriteStartArray("predictions");
        foreach (var (table, predictions) in rows.Stretches(cancellation))
        {
            foreach (var (row, prediction) in predictions.Index())
            {
                json.WriteStartObject();
                WriteAnswer(prediction);
                if (table.Copied.Count > 0)
                {
                    json.WriteStartObject("kept");
                    table.Copied.ToList().ForEach(column => json.WriteString(column.Name, column.Cells[row]));
                    json.WriteEndObject();
                }

                WriteSufficient(prediction.Sufficient);
                WriteExplanation(prediction);
                WriteFigures(prediction);
                json.WriteEndObject();
            }

            json.Flush();
        }

        json.WriteEndArray();
        var evaluation = rows.Evaluation;
        json.WriteFigure("accuracy", evaluation.Accuracy);
        json.WriteMeasures("measures", evaluation);
    }

    private void WriteAnswer(RowPrediction prediction)
    {
        if (form.IsRegression)
        {
            json.WriteFigure("prediction", form.Round(prediction.Value));
            json.WriteFigure("low", form.Round(prediction.Low));
            json.WriteFigure("high", form.Round(prediction.High));
        }
        else
        {
            json.WriteString("prediction", prediction.Label);
            json.WriteFigure("confidence", form.Round(prediction.Confidence));
        }
    }

    private void WriteSufficient(SufficientReason? reason)
    {
        if (reason is not null)
        {
            json.WriteStrings("sufficient", reason.Conditions);
            json.WriteBoolean("minimal", reason.IsMinimal);
        }
        else if (form.Wishes.Sufficient is not null)
        {
            json.WriteNull("sufficient");
            json.WriteNull("minimal");
        }
    }

    private void WriteExplanation(RowPrediction prediction)
    {
        if (form.Wishes.Reasons == 0)
        {
            return;
        }

        if (!form.IsRegression)
        {
            json.WriteString("runner_up", prediction.RunnerUp);
            json.WriteFigure("margin", form.Round(prediction.Margin));
            json.WriteStrings("rules", prediction.Exclusions);
        }

        WriteReasons("reasons", prediction.Reasons);
        WriteReasons("against", prediction.Against);
    }

    private void WriteReasons(string name, IReadOnlyList<Reason> reasons) => json.WriteObjects(name, reasons, reason =>
    {
        json.WriteString("conditions", reason.Conditions);
        json.WriteFigure("weight", form.Round(reason.Weight));
    });

    private void WriteFigures(RowPrediction prediction)
    {
        if (form.HasProbabilities)
        {
            var probabilities = prediction.Chances.Select(PredictionForm.RoundProbability);
            json.WriteFigures("probabilities", form.Classifier.Classes, probabilities);
        }

        if (form.Wishes.Contributions)
        {
            var (score, start, shares) = form.ContributionsOf(prediction);
            json.WriteFigure("score", score);
            json.WriteFigure("base", start);
            json.WriteFigures("contributions", form.Classifier.InputNames, shares);
        }
    }
}
