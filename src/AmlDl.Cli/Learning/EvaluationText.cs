using System.Globalization;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Learning;

/// <summary>The measures of a model, and its confusion, as text.</summary>
internal static class EvaluationText
{
    private const int WidestMatrix = 120;
    private const int MostMistakesListed = 15;

    /// <summary>A line such as "accuracy 96.0% on 150 test rows", and one that puts it beside the baseline.</summary>
    public static void WriteMeasures(TextWriter output, Evaluation evaluation, string rows)
    {
        var where = $"on {Phrase.Number(evaluation.RowCount)} {rows}";
        if (evaluation.IsOfNumbers)
        {
            output.WriteLine(
                $"R² {Figure(evaluation.RSquared)} {where}; "
                + $"RMSE {Phrase.Amount(evaluation.Rmse)}, MAE {Phrase.Amount(evaluation.Mae)}");
            output.WriteLine(
                $"  baseline RMSE {Phrase.Amount(evaluation.Baseline)} (always the mean); "
                + $"the 90% intervals hold {Phrase.Percent(evaluation.Coverage)}");
            return;
        }

        var (low, high) = evaluation.Interval;
        output.WriteLine(
            $"accuracy {Phrase.Percent(evaluation.Accuracy)} {where} "
            + $"(95% interval {Phrase.Percent(low)} to {Phrase.Percent(high)})");
        var commonest = evaluation.Classes[evaluation.Confusion.Index().MaxBy(row => row.Item.Sum()).Index];
        output.WriteLine(
            $"  baseline {Phrase.Percent(evaluation.Baseline)} (always {Phrase.Printable(commonest)}); "
            + $"log-loss {Figure(evaluation.LogLoss)} (baseline {Figure(evaluation.BaselineLoss)}); "
            + $"AUC {Figure(evaluation.Auc)}");
    }

    /// <summary>The recall of the classes that are found least.</summary>
    public static string Recall(Evaluation evaluation)
    {
        var known = evaluation.Recall.Index().Where(recall => recall.Item >= 0).ToList();
        var lowest = known.OrderBy(recall => recall.Item)
            .Select(recall => $"{evaluation.Classes[recall.Index]} {Phrase.Percent(recall.Item)}");
        return Phrase.Printable($"recall: {Phrase.List(lowest, known.Count, MostMistakesListed)}");
    }

    /// <summary>A figure without a unit, to three decimals.</summary>
    public static string Figure(double figure) =>
        double.IsFinite(figure) ? figure.ToString("F3", CultureInfo.InvariantCulture) : "unknown";

    /// <summary>Writes the matrix: under the classes' names if they fit, else under numbers, else as a list.</summary>
    public static void WriteConfusion(TextWriter output, Evaluation evaluation)
    {
        const string Corner = "actual \\ predicted";
        string[] names = [.. evaluation.Classes.Select(Phrase.Printable)];
        var lines = Matrix(evaluation, Corner, names, names);
        if (lines[0].Length > WidestMatrix)
        {
            string[] numbers = [.. names.Select((_, i) => $"{i + 1}")];
            lines = Matrix(evaluation, Corner, [.. names.Select((name, i) => $"{i + 1,2} {name}")], numbers);
        }

        foreach (var line in lines[0].Length > 4 * WidestMatrix / 3 ? Mistakes(evaluation, names) : lines)
        {
            output.WriteLine(line);
        }
    }

    private static List<string> Matrix(Evaluation evaluation, string corner, string[] rowNames, string[] columnNames)
    {
        var cells = evaluation.Confusion
            .Zip(evaluation.Recall, (row, recall) => row.Select(count => count == 0 ? "." : $"{count}")
                .Append(recall >= 0 ? Phrase.Percent(recall) : ".")
                .ToArray())
            .Prepend([.. columnNames, "recall"])
            .ToList();
        var widths = cells[0].Select((_, column) => cells.Max(row => row[column].Length)).ToArray();
        var gap = columnNames.Length > 12 ? 1 : 2;
        string[] heads = [corner, .. rowNames];
        var headWidth = heads.Max(head => head.Length);
        return [.. cells.Select((row, i) => heads[i].PadRight(headWidth)
            + string.Concat(row.Select((cell, column) => cell.PadLeft(widths[column] + gap))))];
    }

    private static IEnumerable<string> Mistakes(Evaluation evaluation, string[] names) => evaluation.Confusion
        .SelectMany((row, actual) => row.Select((count, predicted) => (actual, predicted, count)))
        .Where(cell => cell.actual != cell.predicted && cell.count > 0)
        .OrderByDescending(cell => cell.count)
        .Take(MostMistakesListed)
        .Select(cell => $"{Phrase.Number(cell.count),8}  {names[cell.actual]} taken for {names[cell.predicted]}")
        .Prepend("commonest mistakes (--json has the whole confusion matrix):")
        .Append(Recall(evaluation));
}
