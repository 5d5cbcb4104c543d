using AmlDl.Learning.Features;
using AmlDl.Learning.Proving;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Predicts the rows of one file, a table or several at a time, and keeps the score of those with a label.
/// </summary>
/// <param name="classifier">The model.</param>
/// <param name="wishes">What to give besides the prediction.</param>
internal sealed class Predictor(Classifier classifier, PredictionWishes wishes)
{
    private readonly Schema schema = classifier.Schema;
    private readonly Binder binder = new(classifier.Schema);
    private readonly Marker marker = new(classifier.Schema);
    private readonly Drift drift = new(classifier);
    private SufficientFinder? sufficient;
    private string file = "";

    /// <summary>What was doubtful in the rows so far.</summary>
    public IReadOnlyList<Diagnostic> Warnings =>
        [.. binder.Warnings, .. drift.Warn(file), .. marker.Warn(file), .. sufficient?.Warn(file) ?? []];

    /// <summary>The score so far, with the warnings.</summary>
    public Evaluation Evaluation => marker.ToEvaluation(Warnings);

    /// <inheritdoc cref="Marker.RequireKnownLabel"/>
    public void RequireKnownLabel() => marker.RequireKnownLabel(file);

    public RowPrediction[] Predict(Table table, CancellationToken cancellation)
    {
        file = table.Name;
        var rows = binder.Bind(table);
        drift.Add(rows);
        var scores = classifier.Scorer.Score(rows.Columns, wishes.Threads, cancellation);
        var scoresOfRow = new float[scores.Length];
        var predictions = new RowPrediction[rows.Count];
        for (var row = 0; row < predictions.Length; row++)
        {
            for (var k = 0; k < scores.Length; k++)
            {
                scoresOfRow[k] = scores[k][row];
            }

            predictions[row] = Decide(schema, scoresOfRow, rows.Allowed?[row], wishes.Threshold);
        }

        marker.Add(table, predictions);
        if (wishes.Reasons > 0)
        {
            new ReasonFinder(classifier, wishes.Reasons).AddTo(predictions, rows, wishes.Threads, cancellation);
        }

        if (wishes.Contributions)
        {
            new Shares(classifier).AddTo(predictions, rows, wishes.Threads, cancellation);
        }

        if (wishes.Sufficient is { } time)
        {
            sufficient ??= new SufficientFinder(classifier, time);
            sufficient.AddTo(predictions, rows, wishes.Threads, cancellation);
        }

        return predictions;
    }

    /// <param name="schema">Names the classes.</param>
    /// <param name="scores">A row's score for each.</param>
    /// <param name="allowed">For each, whether the rules allow it; null without rules.</param>
    /// <param name="threshold">A class that is predicted just if it is so likely, or is the only one allowed.</param>
    public static RowPrediction Decide(Schema schema, float[] scores, bool[]? allowed, Threshold? threshold = null)
    {
        if (schema.Chain is { } chain)
        {
            var value = chain.Centre + scores[0];
            var (low, high) = chain.IntervalOf(value);
            return new RowPrediction { Value = value, Low = low, High = high };
        }

        var (best, second) = BestTwo(scores, allowed, passedOver: -1);
        var probabilities = new double[scores.Length];
        var total = 0.0;
        for (var k = 0; k < scores.Length; k++)
        {
            probabilities[k] = allowed?[k] != false ? Math.Exp(scores[k] - scores[best]) : 0;
            total += probabilities[k];
        }

        for (var k = 0; k < scores.Length; k++)
        {
            probabilities[k] /= total;
        }

        if (threshold is { Class: var watched } && second >= 0 && allowed?[watched] != false)
        {
            var (other, next) = BestTwo(scores, allowed, watched);
            (best, second) = probabilities[watched] >= threshold.Probability ? (watched, other)
                : (other, next < 0 || scores[watched] > scores[next] ? watched : next);
        }

        return new RowPrediction
        {
            Class = best,
            RunnerUpClass = second,
            Label = best < 0 ? null : schema.Classes[best],
            RunnerUp = second < 0 ? null : schema.Classes[second],
            Confidence = best < 0 ? double.NaN : probabilities[best],
            Margin = second < 0 ? double.NaN : scores[best] - scores[second],
            Chances = probabilities,
        };
    }

    private static (int Best, int Second) BestTwo(float[] scores, bool[]? allowed, int passedOver)
    {
        var (best, second) = (-1, -1);
        for (var k = 0; k < scores.Length; k++)
        {
            if (k != passedOver && allowed?[k] != false && (second < 0 || scores[k] > scores[second]))
            {
                (best, second) = best < 0 || scores[k] > scores[best] ? (k, best) : (best, k);
            }
        }

        return (best, second);
    }
}
