using System.Text;
using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

/// <summary>One run of <c>predict</c>.</summary>
internal sealed class PredictJob(Invocation invocation)
{
    private const int DefaultReasons = 3;
    private const int MostReasons = 1000;
    private const int Decimals = 4;

    private readonly int reasons = invocation.Count(PredictCommand.Reasons, least: 1, MostReasons)
        ?? (invocation.Has(PredictCommand.Explain) ? DefaultReasons : 0);

    public ExitCode Run()
    {
        var path = invocation.OutputPath ?? "-";
        var isParquet = path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);
        if (isParquet)
        {
            invocation.Refuse("to a Parquet file", Flags.Json);
        }

        var classifier = Aml.LoadClassifier(invocation.Input(invocation.Text(PredictCommand.Model)));
        using var rows = new PredictionStream(
            classifier,
            invocation.Input(invocation.Text(LearnCommand.Data)),
            TableFlags.Read(invocation),
            invocation.Texts(PredictCommand.Keep),
            reasons,
            invocation.Threads);
        invocation.Save(path, stream =>
        {
            if (invocation.Json)
            {
                JsonOutput.Write(stream, json => WriteJson(json, rows));
            }
            else if (isParquet)
            {
                WriteParquet(stream, rows, classifier.HasRules);
            }
            else
            {
                WriteCsv(stream, rows, classifier.HasRules);
            }
        });

        var evaluation = rows.Evaluation;
        invocation.Warn(rows.Warnings);
        if (evaluation.RowCount > 0 && !invocation.Quiet)
        {
            invocation.Terminal.Error.WriteLine(EvaluationText.Accuracy(evaluation, "labelled rows"));
        }

        return ExitCode.Yes;
    }

    private void WriteCsv(Stream stream, PredictionStream rows, bool hasRules)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        var csv = new CsvWriter(text, invocation.Has(PredictCommand.Verbatim));
        foreach (var (number, (table, predictions)) in rows.Stretches(invocation.Cancellation).Index())
        {
            if (number == 0)
            {
                csv.WriteRow(Columns(table, hasRules).Select(column => column.Name));
            }

            WriteRows(csv, table, predictions, hasRules);
            text.Flush();
        }
    }

    private void WriteParquet(Stream stream, PredictionStream rows, bool hasRules)
    {
        ParquetOutput? parquet = null;
        foreach (var (table, predictions) in rows.Stretches(invocation.Cancellation))
        {
            parquet ??= new ParquetOutput(stream, [.. Columns(table, hasRules)]);
            WriteRows(parquet, table, predictions, hasRules);
        }

        parquet!.Finish();
    }

    private IEnumerable<(string Name, bool IsNumber)> Columns(Table table, bool hasRules) =>
    [
        ("prediction", false),
        ("confidence", true),
        .. table.Copied.Select(column => (column.Name, false)),
        .. reasons > 0 ? new[] { ("runner_up", false), ("margin", true) } : [],
        .. Enumerable.Range(1, reasons).SelectMany(n => new[] { ($"reason_{n}", false), ($"weight_{n}", true) }),
        .. reasons > 0 && hasRules ? new[] { ("rules", false) } : [],
    ];

    private void WriteRows(IRowWriter output, Table table, RowPrediction[] predictions, bool hasRules)
    {
        for (var row = 0; row < predictions.Length; row++)
        {
            output.Write(predictions[row].Label ?? "");
            output.Write(Math.Round(predictions[row].Confidence, Decimals));
            foreach (var column in table.Copied)
            {
                output.Write(column.Cells[row]);
            }

            WriteExplanation(output, predictions[row], hasRules);
            output.EndRow();
        }
    }

    private void WriteExplanation(IRowWriter output, RowPrediction prediction, bool hasRules)
    {
        if (reasons == 0)
        {
            return;
        }

        output.Write(prediction.RunnerUp ?? "");
        output.Write(Math.Round(prediction.Margin, Decimals));
        for (var rank = 0; rank < reasons; rank++)
        {
            var reason = prediction.Reasons.ElementAtOrDefault(rank);
            output.Write(reason?.Conditions ?? "");
            output.Write(Math.Round(reason?.Weight ?? double.NaN, Decimals));
        }

        if (hasRules)
        {
            output.Write(string.Join(" | ", prediction.Exclusions));
        }
    }

    private void WriteJson(Utf8JsonWriter json, PredictionStream rows)
    {
        json.WriteStartArray("predictions");
        foreach (var (table, predictions) in rows.Stretches(invocation.Cancellation))
        {
            for (var row = 0; row < predictions.Length; row++)
            {
                json.WriteStartObject();
                json.WriteString("prediction", predictions[row].Label);
                WriteFigure(json, "confidence", Math.Round(predictions[row].Confidence, Decimals));
                if (table.Copied.Count > 0)
                {
                    json.WriteStartObject("kept");
                    table.Copied.ToList().ForEach(column => json.WriteString(column.Name, column.Cells[row]));
                    json.WriteEndObject();
                }

                WriteExplanation(json, predictions[row]);
                json.WriteEndObject();
            }

            json.Flush();
        }

        json.WriteEndArray();
        WriteFigure(json, "accuracy", rows.Evaluation.Accuracy);
    }

    private void WriteExplanation(Utf8JsonWriter json, RowPrediction prediction)
    {
        if (reasons == 0)
        {
            return;
        }

        json.WriteString("runner_up", prediction.RunnerUp);
        WriteFigure(json, "margin", Math.Round(prediction.Margin, Decimals));
        json.WriteStartArray("reasons");
        foreach (var reason in prediction.Reasons)
        {
            json.WriteStartObject();
            json.WriteString("conditions", reason.Conditions);
            WriteFigure(json, "weight", Math.Round(reason.Weight, Decimals));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStrings("rules", prediction.Exclusions);
    }

    private static void WriteFigure(Utf8JsonWriter json, string name, double figure)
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
}
