using System.Globalization;
using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;
using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

/// <summary>What <c>learn</c> prints.</summary>
/// <param name="fit">How the classifier fits the training rows.</param>
/// <param name="result">The classifier.</param>
/// <param name="onUnseen">The score of <c>--test</c> or <c>--folds</c>, if one was given.</param>
/// <param name="unseenRows">The rows of that score, in a few words.</param>
/// <param name="times">The time of each stage.</param>
internal sealed class LearnReport(
    TrainingFit fit,
    LearnResult result,
    Evaluation? onUnseen,
    string unseenRows,
    (TimeSpan Read, TimeSpan Train, TimeSpan Test) times)
{
    private const int MostColumnsNamed = 40;

    private readonly Classifier classifier = result.Classifier;
    private readonly ClassifierOutline outline = new(result.Classifier);

    /// <summary>The fairest score that there is.</summary>
    private Evaluation Best => onUnseen ?? classifier.Record.Evaluation ?? fit.Score;

    private List<Column> LeftOut => field ??= [.. fit.Shape.Columns.Where(column =>
        column.Traits.IsUnfit && !classifier.ColumnNames.Contains(column.Name, StringComparer.OrdinalIgnoreCase))];

    public void Write(Invocation invocation)
    {
        if (invocation.Json)
        {
            invocation.WriteJson(WriteJson);
            return;
        }

        var output = invocation.Output;
        WriteColumns(output);
        WriteScores(output);
        output.WriteLine();
        EvaluationText.WriteConfusion(output, Best);
        WriteAtoms(output);
    }

    private static string NameOf(ColumnLook look) => look == ColumnLook.FreeText ? "free text" : "row id";

    private void WriteColumns(TextWriter output)
    {
        var classes = Phrase.List(classifier.Classes, classifier.Classes.Count, 12);
        var target = $"{classifier.Target} has {classifier.Classes.Count} classes: {classes}";
        output.WriteLine(Phrase.Printable($"{Phrase.Count(fit.Score.RowCount, "row")}; {target}"));
        if (fit.Shape.Image is { } image)
        {
            output.WriteLine($"  images of {image} pixels");
            return;
        }

        var kinds = outline.Columns.GroupBy(input => input.IsDerived ? "from rules" : input.Kind.Name());
        foreach (var kind in kinds)
        {
            var names = Phrase.List(kind.Select(input => input.Name), kind.Count(), MostColumnsNamed);
            output.WriteLine(Phrase.Printable($"  {kind.Key}: {names}"));
        }

        if (LeftOut.Count > 0)
        {
            var names = LeftOut.Select(column => $"{column.Name} ({NameOf(column.Traits.Look)})");
            output.WriteLine(Phrase.Printable($"  left out: {Phrase.List(names, LeftOut.Count, MostColumnsNamed)}"));
        }

        if (fit.Shape.MissingWords is { Count: > 0 } words)
        {
            var counts = words.Select(word => $"{Phrase.Number(word.Value)} {(word.Key == "" ? "empty" : word.Key)}");
            output.WriteLine(Phrase.Printable($"  missing cells: {Phrase.List(counts, words.Count, 12)}"));
        }
    }

    private void WriteScores(TextWriter output)
    {
        var ending = result.Stopped == StopReason.Time ? ", stopped by --time" : "";
        var seconds = times.Train.TotalSeconds.ToString("F2", CultureInfo.InvariantCulture);
        var rounds = Phrase.Count(classifier.Record.Rounds, "round");
        output.WriteLine(
            $"learned {Phrase.Count(classifier.AtomCount, "atom")} in {rounds} ({seconds} s{ending}); "
            + $"{Phrase.Percent(fit.Score.Accuracy)} of the training rows are right");
        output.WriteLine();
        if (onUnseen is not null)
        {
            output.WriteLine(EvaluationText.Accuracy(onUnseen, unseenRows));
        }
        else if (classifier.Record.Evaluation is { } heldOut)
        {
            var doubt = classifier.Record.Rows > fit.Score.RowCount ? "; the earlier model may have seen them" : "";
            output.WriteLine(EvaluationText.Accuracy(heldOut, "held-out rows") + doubt);
        }
        else
        {
            output.WriteLine(EvaluationText.Accuracy(fit.Score, "training rows"));
            output.WriteLine("no row could be held out, so this is no guide to new rows; measure them with --test");
        }
    }

    private void WriteAtoms(TextWriter output)
    {
        if (fit.Atoms.Count == 0)
        {
            return;
        }

        output.WriteLine();
        output.WriteLine($"{"rows",7} {"right",6}  strongest atoms");
        foreach (var (atom, (rows, right)) in fit.Atoms.Zip(fit.Support))
        {
            var share = rows == 0 ? "" : Phrase.Percent((double)right / rows);
            output.WriteLine($"{Phrase.Number(rows),7} {share,6}  {Phrase.Printable(atom.Sentence)}");
        }
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("rows", fit.Score.RowCount);
        json.WriteNumber("atom_count", classifier.AtomCount);
        json.WriteNumber("rounds", classifier.Record.Rounds);
        json.WriteString("stopped", result.Stopped.ToString().ToLowerInvariant());
        json.WriteNumber("train_accuracy", fit.Score.Accuracy);
        WriteAccuracy(json, "held_out", classifier.Record.Evaluation);
        WriteAccuracy(json, "test", onUnseen);
        json.WriteStrings("classes", Best.Classes);
        json.WriteStartArray("confusion");
        Best.Confusion.ToList().ForEach(row => json.WriteNumbers([.. row]));
        json.WriteEndArray();
        json.WriteStartObject("columns");
        foreach (var column in outline.Columns)
        {
            json.WriteString(column.Name, column.Kind.Name());
        }

        json.WriteEndObject();
        json.WriteStartObject("left_out");
        LeftOut.ForEach(column => json.WriteString(column.Name, NameOf(column.Traits.Look)));
        json.WriteEndObject();
        json.WriteStartObject("missing");
        fit.Shape.MissingWords.ToList().ForEach(word => json.WriteNumber(word.Key, word.Value));
        json.WriteEndObject();
        WriteAtoms(json);
        json.WriteSeconds(("read", times.Read), ("train", times.Train), ("test", times.Test));
    }

    private static void WriteAccuracy(Utf8JsonWriter json, string prefix, Evaluation? evaluation)
    {
        if (evaluation is null)
        {
            json.WriteNull($"{prefix}_accuracy");
            json.WriteNull($"{prefix}_interval");
            return;
        }

        json.WriteNumber($"{prefix}_accuracy", evaluation.Accuracy);
        json.WriteStartArray($"{prefix}_interval");
        json.WriteNumberValue(evaluation.Interval.Low);
        json.WriteNumberValue(evaluation.Interval.High);
        json.WriteEndArray();
    }

    private void WriteAtoms(Utf8JsonWriter json)
    {
        json.WriteStartArray("strongest");
        foreach (var (atom, (rows, right)) in fit.Atoms.Zip(fit.Support))
        {
            json.WriteStartObject();
            json.WriteString("class", classifier.Classes[atom.Class]);
            json.WriteNumber("weight", atom.Weight);
            json.WriteString("conditions", atom.Premise);
            json.WriteNumber("rows", rows);
            json.WriteNumber("right", right);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
