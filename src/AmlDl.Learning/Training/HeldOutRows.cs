using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>Rows that were not learned from, with their scores.</summary>
/// <param name="Start">The model that training started from.</param>
/// <param name="Targets">Each row's class, or its number.</param>
/// <param name="Weights">How much each row counts.</param>
/// <param name="Scores">For each row, each class's score; or its number in spreads from the centre.</param>
internal sealed record HeldOutRows(Classifier Start, double[] Targets, float[] Weights, float[] Scores)
{
    // Pulls the scale towards 1, so that a few rows which are all right do not make the model certain.
    private const double Caution = 4;
    private const int NewtonSteps = 3;

    private int Width => Start.Schema.ScoreCount;

    private TargetChain? Chain => Start.Schema.Chain;

    /// <summary>The rows that some member holds out.</summary>
    /// <param name="data">The table.</param>
    /// <param name="scoreOf">Given a class and a row, the score by a model that did not learn from the row.</param>
    public static HeldOutRows Of(TrainingData data, Func<int, int, float> scoreOf)
    {
        var (rows, width) = (data.HeldOut, data.Schema.ScoreCount);
        var scores = new float[rows.Length * width];
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = scoreOf(i % width, rows[i / width]);
        }

        var targets = Array.ConvertAll(rows, row => data.IsRegression ? data.Numbers[row] : data.Labels[row]);
        return new HeldOutRows(data.Start, targets, Array.ConvertAll(rows, data.WeightOf), scores);
    }

    /// <summary>The same rows, with their scores times one factor plus other scores times another.</summary>
    public HeldOutRows Mixed(float own, float[] others, float theirs)
    {
        var scores = new float[Scores.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = (own * Scores[i]) + (theirs * others[i]);
        }

        return this with { Scores = scores };
    }

    /// <summary>The factor on all scores that fits these rows best, and the loss of each row with it.</summary>
    public HeldOutFit Calibrate(double scale)
    {
        // An earlier model may have seen these rows, so they cannot show that it should be surer.
        var largest = Start.Record.Rows > 0 ? 1 : 3;
        var losses = new float[Targets.Length];
        for (var step = 0; Targets.Length > 0; step++)
        {
            var (slope, curvature) = Chain is null ? Softmax(scale, losses) : Square(Chain, scale, losses);
            var change = (slope + (Caution * (scale - 1))) / (curvature + Caution);
            var next = Math.Clamp(scale - Math.Clamp(change, -0.5, scale / 3), 0.2, largest);
            if (step == NewtonSteps || Math.Abs(next - scale) < 0.005)
            {
                return new HeldOutFit(this, scale, losses);
            }

            scale = next;
        }

        return new HeldOutFit(this, 1, losses);
    }

    /// <summary>The share of rows that are right; for a number, R².</summary>
    public double Accuracy(double scale)
    {
        if (Chain is { } chain)
        {
            var mean = Targets.Sum() / Targets.Length;
            var errors = Predictions(chain, scale).Sum(row => Math.Pow(row.Actual - row.Predicted, 2));
            return 1 - (errors / Targets.Sum(target => Math.Pow(target - mean, 2)));
        }

        var right = 0;
        for (var i = 0; i < Targets.Length; i++)
        {
            right += BestOf(Scores.AsSpan(i * Width, Width)) == Targets[i] ? 1 : 0;
        }

        return (double)right / Targets.Length;
    }

    /// <summary>The schema with calibrated intervals, and how the rows fare by it; null if none is held out.</summary>
    public (Schema Schema, Evaluation? Evaluation) Evaluate(double scale)
    {
        var schema = Start.Schema with { Chain = Chain?.Calibrated(Predictions(Chain, scale)) };
        var marker = new Marker(schema);
        var factor = (float)(scale * (schema.Chain?.Spread ?? 1));
        var scores = new float[Width];
        for (var i = 0; i < Targets.Length; i++)
        {
            for (var k = 0; k < scores.Length; k++)
            {
                scores[k] = factor * Scores[(i * Width) + k];
            }

            marker.Add(Targets[i], Predictor.Decide(schema, scores, allowed: null));
        }

        return (schema, Targets.Length == 0 ? null : marker.ToEvaluation());
    }

    private static int BestOf(ReadOnlySpan<float> scores)
    {
        var best = 0;
        for (var k = 1; k < scores.Length; k++)
        {
            best = scores[k] > scores[best] ? k : best;
        }

        return best;
    }

    private (double Predicted, double Actual)[] Predictions(TargetChain chain, double scale) =>
        [.. Scores.Select((score, i) => (chain.Centre + (chain.Spread * scale * score), Targets[i]))];

    private (double Slope, double Curvature) Square(TargetChain chain, double scale, float[] losses)
    {
        var (slope, curvature) = (0.0, 0.0);
        for (var i = 0; i < Targets.Length; i++)
        {
            var error = (scale * Scores[i]) - ((Targets[i] - chain.Centre) / chain.Spread);
            losses[i] = (float)(error * error);
            slope += Weights[i] * error * Scores[i];
            curvature += Weights[i] * Scores[i] * Scores[i];
        }

        return (slope, curvature);
    }

    private (double Slope, double Curvature) Softmax(double scale, float[] losses)
    {
        var (slope, curvature, width) = (0.0, 0.0, Width);
        for (var i = 0; i < Targets.Length; i++)
        {
            var own = Scores.AsSpan(i * width, width);
            var highest = own[BestOf(own)];
            var (total, mean, square) = (0.0, 0.0, 0.0);
            foreach (var raw in own)
            {
                var score = raw - highest;
                var share = score == 0 ? 1 : Math.Exp(scale * score);
                total += share;
                mean += share * score;
                square += share * score * score;
            }

            var truth = own[(int)Targets[i]] - highest;
            losses[i] = (float)(Math.Log(total) - (scale * truth));
            slope += Weights[i] * ((mean / total) - truth);
            curvature += Weights[i] * ((square / total) - (mean * mean / (total * total)));
        }

        return (slope, curvature);
    }
}
