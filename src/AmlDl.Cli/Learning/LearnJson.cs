using System.Text.Json;
using AmlDl.Core.Documents;
using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

/// <summary>What <c>learn --json</c> prints.</summary>
internal sealed class LearnJson(LearnReport report, Utf8JsonWriter json)
{
    private readonly Classifier classifier = report.Classifier;
    private readonly TrainingFit fit = report.Fit;

    public void Write()
    {
        json.WriteString("task", classifier.Task.ToString().ToLowerInvariant());
        json.WriteNumber("rows", fit.Score.RowCount);
        json.WriteNumber("atom_count", classifier.AtomCount);
        json.WriteNumber("rounds", classifier.Record.Rounds);
        json.WriteString("stopped", report.Result.Stopped.ToString().ToLowerInvariant());
        json.WriteFigure("train_accuracy", fit.Score.Accuracy);
        WriteScore("held_out", classifier.Record.Evaluation);
        WriteScore("test", report.OnUnseen);
        json.WriteStrings("classes", report.Best.Classes);
        json.WriteStartArray("confusion");
        report.Best.Confusion.ToList().ForEach(row => json.WriteNumbers([.. row]));
        json.WriteEndArray();
        WriteColumns();
        WriteAtoms();
        if (report.Card is { } card)
        {
            WriteCard(card);
            WriteSizes();
        }

        json.WriteSeconds(("read", report.Times.Read), ("train", report.Times.Train), ("test", report.Times.Test));
    }

    private void WriteScore(string prefix, Evaluation? evaluation)
    {
        json.WriteFigure($"{prefix}_accuracy", evaluation?.Accuracy ?? double.NaN);
        if (evaluation is { IsOfNumbers: false })
        {
            json.WriteStartArray($"{prefix}_interval");
            json.WriteNumberValue(evaluation.Interval.Low);
            json.WriteNumberValue(evaluation.Interval.High);
            json.WriteEndArray();
        }
        else
        {
            json.WriteNull($"{prefix}_interval");
        }

        json.WriteMeasures($"{prefix}_measures", evaluation);
    }

    private void WriteColumns()
    {
        var columns = report.Outline.Columns;
        json.WriteStartObject("columns");
        columns.ToList().ForEach(column => json.WriteString(column.Name, column.Kind.Name()));
        json.WriteEndObject();
        json.WriteStartObject("column_shares");
        report.Outline.RankedColumns().ToList().ForEach(own => json.WriteNumber(columns[own.Column].Name, own.Share));
        json.WriteEndObject();
        json.WriteStartObject("left_out");
        report.LeftOut.ForEach(column => json.WriteString(column.Name, column.Look));
        json.WriteEndObject();
        json.WriteStartObject("missing");
        fit.Shape.MissingWords.ToList().ForEach(word => json.WriteNumber(word.Key, word.Value));
        json.WriteEndObject();
    }

    private void WriteAtoms() => json.WriteObjects("strongest", fit.Atoms.Zip(fit.Support), own =>
    {
        var (atom, (rows, right)) = own;
        json.WriteString("class", classifier.Classes.ElementAtOrDefault(atom.Class));
        json.WriteNumber("weight", atom.Weight);
        json.WriteString("conditions", atom.Premise);
        json.WriteNumber("rows", rows);
        json.WriteNumber("right", right);
    });

    private void WriteCard(ScoreCard card)
    {
        // Of two classes, the second gets all the points.
        var usual = classifier.Classes.ElementAtOrDefault(1);
        json.WriteStartObject("card");
        json.WriteObjects("base", card.Bases, start =>
        {
            json.WriteString("class", start.Class ?? usual);
            json.WriteNumber("points", start.Points);
        });
        json.WriteObjects("rules", card.Rules, rule =>
        {
            json.WriteString("class", rule.Class ?? usual);
            json.WriteNumber("points", rule.Points);
            json.WriteString("conditions", rule.Atom.Premise);
            json.WriteNumber("rows", rule.Rows);
        });
        json.WriteEndObject();
    }

    private void WriteSizes() => json.WriteObjects("sizes", classifier.Record.Curve, size =>
    {
        var isRegression = classifier.Task == LearnTask.Regression;
        json.WriteNumber("atoms", size.AtomCount);
        json.WriteFigure(isRegression ? "rmse" : "log_loss", size.Loss);
        json.WriteFigure(isRegression ? "r2" : "accuracy", size.Accuracy);
    });
}
