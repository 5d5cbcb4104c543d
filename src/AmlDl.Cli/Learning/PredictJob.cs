using System.Text;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;
using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

/// <summary>One run of <c>predict</c>.</summary>
internal sealed class PredictJob(Invocation invocation)
{
    private const int DefaultReasons = 3;
    private const int MostReasons = 1000;

    private readonly int reasons = invocation.Count(PredictCommand.Reasons, least: 1, MostReasons)
        ?? (invocation.Has(PredictCommand.Explain) ? DefaultReasons : 0);

    public ExitCode Run()
    {
        var model = invocation.Input(invocation.Text(PredictCommand.Model));
        var path = invocation.OutputPathBeside(model) ?? "-";
        var isParquet = path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);
        if (isParquet)
        {
            invocation.Refuse("to a Parquet file", Flags.Json);
        }

        var classifier = Aml.LoadClassifier(model);
        var wishes = ReadWishes(classifier);
        var form = new PredictionForm(classifier, wishes, invocation.Has(PredictCommand.Probabilities));
        using var rows = new PredictionStream(
            classifier,
            invocation.Input(invocation.Text(LearnCommand.Data)),
            TableFlags.Read(invocation),
            invocation.Texts(PredictCommand.Keep),
            wishes);
        invocation.Save(path, stream =>
        {
            if (invocation.Json)
            {
                JsonOutput.Write(stream, json => new PredictionJson(form, json).Write(rows, invocation.Cancellation));
            }
            else if (isParquet)
            {
                WriteParquet(stream, rows, new PredictionColumns(form));
            }
            else
            {
                WriteCsv(stream, rows, new PredictionColumns(form));
            }
        });

        var evaluation = rows.Evaluation;
        invocation.Warn(rows.Warnings);
        if (!invocation.Quiet)
        {
            Summarize(invocation.Terminal.Error, evaluation, classifier, wishes.Threshold);
        }

        return ExitCode.Yes;
    }

    private static void Summarize(TextWriter error, Evaluation evaluation, Classifier classifier, Threshold? threshold)
    {
        if (threshold is not null)
        {
            var name = Phrase.Printable(classifier.Classes[threshold.Class]);
            var least = Cell.OfNumber(threshold.Probability);
            error.WriteLine($"predicted {name} where its probability is {least} or more");
        }

        if (evaluation.RowCount > 0)
        {
            EvaluationText.WriteMeasures(error, evaluation, "labelled rows");
        }

        if (evaluation is { RowCount: > 0, IsOfNumbers: false })
        {
            error.WriteLine($"  {EvaluationText.Recall(evaluation)}");
        }
    }

    private PredictionWishes ReadWishes(Classifier classifier)
    {
        if (classifier.Task == LearnTask.Regression)
        {
            invocation.Refuse("to a model of a number", PredictCommand.Probabilities, PredictCommand.Threshold);
        }

        var isJustified = invocation.Has(PredictCommand.Sufficient);
        invocation.Refuse(
            isJustified ? "with --sufficient" : "without --sufficient",
            isJustified ? PredictCommand.Threshold : PredictCommand.Time);
        var threshold = invocation.Text(PredictCommand.Threshold);
        return new PredictionWishes(reasons, invocation.Threads)
        {
            Contributions = invocation.Has(PredictCommand.Contributions),
            Sufficient = isJustified ? invocation.Seconds(PredictCommand.Time) ?? SufficientReason.UsualTime : null,
            Threshold = threshold is null ? null : Threshold.Parse(threshold, classifier),
        };
    }

    private void WriteCsv(Stream stream, PredictionStream rows, PredictionColumns columns)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        var csv = new CsvWriter(text, invocation.Has(PredictCommand.Verbatim));
        foreach (var (number, (table, predictions)) in rows.Stretches(invocation.Cancellation).Index())
        {
            if (number == 0)
            {
                csv.WriteRow(columns.Of(table).Select(column => column.Name));
            }

            columns.Write(csv, table, predictions);
            text.Flush();
        }
    }

    private void WriteParquet(Stream stream, PredictionStream rows, PredictionColumns columns)
    {
        ParquetOutput? parquet = null;
        foreach (var (table, predictions) in rows.Stretches(invocation.Cancellation))
        {
            parquet ??= new ParquetOutput(stream, [.. columns.Of(table)]);
            columns.Write(parquet, table, predictions);
        }

        parquet!.Finish();
    }
}
