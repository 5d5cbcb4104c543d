using System.Text.Json;

namespace AmlDl.Cli.Learning;

/// <summary>The measures of a model as JSON.</summary>
internal static class EvaluationJson
{
    /// <summary>Writes a number, or null for one that is not known.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double figure)
    {
        if (double.IsFinite(figure))
        {
            json.WriteNumber(name, figure);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    /// <summary>Writes an object with a figure for each key.</summary>
    public static void WriteFigures(
        this Utf8JsonWriter json, string name, IEnumerable<string> keys, IEnumerable<double> figures)
    {
        json.WriteStartObject(name);
        foreach (var (key, figure) in keys.Zip(figures))
        {
            json.WriteFigure(key, figure);
        }

        json.WriteEndObject();
    }

    /// <summary>Writes an object of the measures, or null if no rows were measured.</summary>
    public static void WriteMeasures(this Utf8JsonWriter json, string name, Evaluation? evaluation)
    {
        if (evaluation is not { RowCount: > 0 })
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        json.WriteNumber("rows", evaluation.RowCount);
        json.WriteFigure("baseline", evaluation.Baseline);
        if (evaluation.IsOfNumbers)
        {
            json.WriteFigure("rmse", evaluation.Rmse);
            json.WriteFigure("mae", evaluation.Mae);
            json.WriteFigure("r2", evaluation.RSquared);
            json.WriteFigure("coverage", evaluation.Coverage);
        }
        else
        {
            json.WriteFigure("accuracy", evaluation.Accuracy);
            json.WriteFigure("log_loss", evaluation.LogLoss);
            json.WriteFigure("auc", evaluation.Auc);
            json.WriteFigures("recall", evaluation.Classes, evaluation.Recall);
        }

        json.WriteEndObject();
    }
}
