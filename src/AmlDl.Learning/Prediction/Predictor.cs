using AmlDl.Learning.Features;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Predicts the rows of one file, a table or several at a time, and keeps the score of those with a label.
/// </summary>
/// <param name="classifier">The model.</param>
/// <param name="reasons">The most reasons to give for a row.</param>
/// <param name="threads">Threads to use; 0 for every core.</param>
internal sealed class Predictor(Classifier classifier, int reasons, int threads)
{
    private readonly Schema schema = classifier.Schema;
    private readonly Binder binder = new(classifier.Schema);
    private readonly Confusion confusion = new(classifier.Schema.Classes);
    private readonly Drift drift = new(classifier);
    private string file = "";

    /// <summary>What was doubtful in the rows so far.</summary>
    public IReadOnlyList<Diagnostic> Warnings => [.. binder.Warnings, .. drift.Warn(file), .. confusion.Warn(file)];

    /// <summary>The score so far, with the warnings. Labels of which none is a class are no labels.</summary>
    public Evaluation Evaluation =>
        (confusion.KnowsNoLabel ? new Confusion(schema.Classes) : confusion).ToEvaluation(Warnings);

    /// <inheritdoc cref="Confusion.RequireKnownLabel"/>
    public void RequireKnownLabel() => confusion.RequireKnownLabel(file);

    public RowPrediction[] Predict(Table table, CancellationToken cancellation)
    {
        file = table.Name;
        var rows = binder.Bind(table);
        drift.Add(rows);
        var scores = classifier.Scorer.Score(rows, threads, cancellation);
        var scoresOfRow = new float[scores.Length];
        var labels = table.Labels is null ? null : schema.ClassesOf(table.Labels);
        var predictions = new RowPrediction[rows.Count];
        for (var row = 0; row < predictions.Length; row++)
        {
            for (var k = 0; k < scores.Length; k++)
            {
                scoresOfRow[k] = scores[k][row];
            }

            predictions[row] = Decide(schema.Classes, scoresOfRow, rows.Allowed?[row]);
            if (labels?[row] >= 0)
            {
                confusion.Add(labels[row], predictions[row].Class);
            }

            if (labels?[row] == schema.Classes.Length)
            {
                confusion.NoteUnknown(table.Labels!.Categories[table.Labels.Codes[row]], table.Lines[row]);
            }
        }

        if (reasons > 0)
        {
            AddReasons(rows, predictions, cancellation);
            AddExclusions(rows, predictions);
        }

        return predictions;
    }

    /// <param name="classes">The names of the classes.</param>
    /// <param name="scores">A row's score for each.</param>
    /// <param name="allowed">For each, whether the rules allow it; null without rules.</param>
    public static RowPrediction Decide(string[] classes, float[] scores, bool[]? allowed)
    {
        var (best, second) = (-1, -1);
        for (var k = 0; k < scores.Length; k++)
        {
            if (allowed?[k] != false && (second < 0 || scores[k] > scores[second]))
            {
                (best, second) = best < 0 || scores[k] > scores[best] ? (k, best) : (best, k);
            }
        }

        var total = 0.0;
        for (var k = 0; k < scores.Length; k++)
        {
            total += allowed?[k] != false ? Math.Exp(scores[k] - scores[best]) : 0;
        }

        return new RowPrediction
        {
            Class = best,
            RunnerUpClass = second,
            Label = best < 0 ? null : classes[best],
            RunnerUp = second < 0 ? null : classes[second],
            Confidence = best < 0 ? double.NaN : 1 / total,
            Margin = second < 0 ? double.NaN : scores[best] - scores[second],
        };
    }

    // The reasons come from the pass that scores: they are the very atoms whose weights make up the margin.
    private void AddReasons(BoundRows rows, RowPrediction[] predictions, CancellationToken cancellation)
    {
        var twins = classifier.Twins;
        var heaviest = Array.ConvertAll(predictions, _ => new List<(WeightedAtom Atom, float Weight)>());
        bool Matters(int label, int row) =>
            predictions[row] is { RunnerUpClass: >= 0 } answer
            && (label == answer.Class || label == answer.RunnerUpClass);
        classifier.Scorer.ForEachMiss(rows, threads, Matters, (number, row) =>
        {
            // Atoms of both classes with the same conditions are one reason, which the winner's atom stands for.
            var atom = classifier.Atoms[number];
            var isWinners = atom.Class == predictions[row].Class;
            var twin = Twin(twins[number], isWinners ? predictions[row].RunnerUpClass : predictions[row].Class);
            var weight = isWinners ? atom.Weight - (twin?.Weight ?? 0) : twin is null ? -atom.Weight : 0;
            if (weight > 0 && atom.Conditions.Length > 0)
            {
                Keep(heaviest[row], atom, weight);
            }
        }, cancellation);
        foreach (var (prediction, kept) in predictions.Zip(heaviest))
        {
            prediction.Reasons = kept.ConvertAll(reason => new Reason(reason.Atom.Describe(schema), reason.Weight));
        }
    }

    private static WeightedAtom? Twin(WeightedAtom[] twins, int classNumber)
    {
        foreach (var twin in twins)
        {
            if (twin.Class == classNumber)
            {
                return twin;
            }
        }

        return null;
    }

    private void Keep(List<(WeightedAtom Atom, float Weight)> heaviest, WeightedAtom atom, float weight)
    {
        var place = heaviest.Count;
        while (place > 0 && heaviest[place - 1].Weight < weight)
        {
            place--;
        }

        if (place < reasons)
        {
            heaviest.Insert(place, (atom, weight));
            heaviest.RemoveRange(Math.Min(reasons, heaviest.Count), Math.Max(0, heaviest.Count - reasons));
        }
    }

    private void AddExclusions(BoundRows rows, RowPrediction[] predictions)
    {
        var judge = schema.Rules?.Value.CreateJudge(schema.Classes);
        for (var row = 0; row < predictions.Length && judge is not null; row++)
        {
            var cells = rows.RuleCells(row);
            var excluded = Enumerable.Range(0, schema.Classes.Length).Where(k => !rows.Allows(row, k));
            predictions[row].Exclusions =
                [.. excluded.Select(k => $"not {schema.Classes[k]}: {judge.WhyNot(cells, k)}")];
        }
    }
}
