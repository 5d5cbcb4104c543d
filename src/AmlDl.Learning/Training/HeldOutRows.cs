using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>The rows that some member holds out, each scored by that member.</summary>
internal sealed class HeldOutRows
{
    // Pulls the scale towards 1, so that a few rows which are all right do not make the model certain.
    private const double Caution = 4;
    private const int NewtonSteps = 3;

    private readonly TrainingData data;
    private readonly int[] labels;
    private readonly int[] predictions;

    /// <summary>For each row, each class's score less the highest.</summary>
    private readonly float[] scores;
    private readonly int classCount;

    public HeldOutRows(TrainingData data, MemberScores[] members)
    {
        this.data = data;
        classCount = data.Schema.Classes.Length;
        var rows = Enumerable.Range(0, data.RowCount).Where(row => data.HeldOutBy[row] < members.Length).ToArray();
        labels = Array.ConvertAll(rows, row => data.Labels[row]);
        predictions = new int[rows.Length];
        scores = new float[rows.Length * classCount];
        for (var i = 0; i < rows.Length; i++)
        {
            var own = scores.AsSpan(i * classCount, classCount);
            for (var k = 0; k < classCount; k++)
            {
                own[k] = members[data.HeldOutBy[rows[i]]][k, rows[i]];
                predictions[i] = own[k] > own[predictions[i]] ? k : predictions[i];
            }

            var highest = own[predictions[i]];
            foreach (ref var score in own)
            {
                score -= highest;
            }
        }
    }

    /// <summary>The confusion of the rows; null if none is held out.</summary>
    public Evaluation? Evaluate()
    {
        var confusion = new Confusion(data.Schema.Classes);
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
        var largest = data.Start.Record.Rows > 0 ? 1 : 3;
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
