using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>Rows that were not learned from, with their scores.</summary>
internal sealed class HeldOutRows
{
    // Pulls the scale towards 1, so that a few rows which are all right do not make the model certain.
    private const double Caution = 4;
    private const int NewtonSteps = 3;

    private readonly Classifier start;
    private readonly int[] labels;
    private readonly int[] predictions;

    /// <summary>For each row, each class's score less the highest.</summary>
    private readonly float[] scores;
    private readonly int classCount;

    /// <param name="start">The model that training started from.</param>
    /// <param name="labels">Each row's class.</param>
    /// <param name="scoreOf">Gives the score of a class for a row.</param>
    public HeldOutRows(Classifier start, int[] labels, Func<int, int, float> scoreOf)
    {
        this.start = start;
        this.labels = labels;
        classCount = start.Schema.Classes.Length;
        predictions = new int[labels.Length];
        scores = new float[labels.Length * classCount];
        for (var i = 0; i < labels.Length; i++)
        {
            var own = scores.AsSpan(i * classCount, classCount);
            for (var k = 0; k < classCount; k++)
            {
                own[k] = scoreOf(k, i);
                predictions[i] = own[k] > own[predictions[i]] ? k : predictions[i];
            }

            var highest = own[predictions[i]];
            foreach (ref var score in own)
            {
                score -= highest;
            }
        }
    }

    /// <summary>The rows that some member holds out, each scored by that member.</summary>
    public static HeldOutRows Of(TrainingData data, MemberScores[] members)
    {
        var rows = Enumerable.Range(0, data.RowCount).Where(row => data.HeldOutBy[row] < members.Length).ToArray();
        var labels = Array.ConvertAll(rows, row => data.Labels[row]);
        return new HeldOutRows(data.Start, labels, (k, i) => members[data.HeldOutBy[rows[i]]][k, rows[i]]);
    }

    /// <summary>The confusion of the rows; null if none is held out.</summary>
    public Evaluation? Evaluate()
    {
        var confusion = new Confusion(start.Schema.Classes);
        for (var i = 0; i < labels.Length; i++)
        {
            confusion.Add(labels[i], predictions[i]);
        }

        return labels.Length == 0 ? null : confusion.ToEvaluation();
    }

    /// <summary>
    /// The factor on all scores that makes the probabilities fit these rows best, and their mean loss.
    /// </summary>
    public (double Scale, double Loss) Calibrate(double scale)
    {
        // An earlier model may have seen these rows, so they cannot show that it should be surer.
        var largest = start.Record.Rows > 0 ? 1 : 3;
        for (var step = 0; labels.Length > 0; step++)
        {
            var (loss, slope, curvature) = LossAt(scale);
            var change = (slope + (Caution * (scale - 1))) / (curvature + Caution);
            var next = Math.Clamp(scale - Math.Clamp(change, -0.5, scale / 3), 0.2, largest);
            if (step == NewtonSteps || Math.Abs(next - scale) < 0.005)
            {
                return (scale, loss / labels.Length);
            }

            scale = next;
        }

        return (1, double.NaN);
    }

    private (double Loss, double Slope, double Curvature) LossAt(double scale)
    {
        var (loss, slope, curvature) = (0.0, 0.0, 0.0);
        for (var i = 0; i < labels.Length; i++)
        {
            var (total, mean, square) = (0.0, 0.0, 0.0);
            foreach (var score in scores.AsSpan(i * classCount, classCount))
            {
                var share = Math.Exp(scale * score);
                total += share;
                mean += share * score;
                square += share * score * score;
            }

            var truth = scores[(i * classCount) + labels[i]];
            loss += Math.Log(total) - (scale * truth);
            slope += (mean / total) - truth;
            curvature += (square / total) - (mean * mean / (total * total));
        }

        return (loss, slope, curvature);
    }
}
