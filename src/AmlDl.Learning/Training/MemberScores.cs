using System.Runtime.CompilerServices;

namespace AmlDl.Learning.Training;

/// <summary>One member's score for each class and row, and the errors that follow from them by the softmax.</summary>
internal sealed class MemberScores
{
    private readonly TrainingData data;
    private readonly int fold;
    private readonly float[][] scores;

    // Made by the first thread that asks for errors in a round.
    private Lazy<float[]> logTotals;

    public MemberScores(TrainingData data, int fold)
    {
        this.data = data;
        this.fold = fold;
        var unit = (float)data.Unit;
        scores = Array.ConvertAll(data.StartScores, start => Array.ConvertAll(start, score => score / unit));
        logTotals = new(LogTotals);
    }

    public float this[int classNumber, int row] => scores[classNumber][row];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int classNumber, Half[] changes, float share)
    {
        var classScores = scores[classNumber];
        for (var row = 0; row < changes.Length; row++)
        {
            classScores[row] += share * (float)changes[row];
        }

        logTotals = new(LogTotals);
    }

    /// <summary>The <see cref="WorkItem.Errors"/> of a class. Several threads may ask at once.</summary>
    public Half[] Errors(int classNumber)
    {
        // An error of exactly 1 would stay 1 whatever its odds were multiplied by.
        var largest = data.IsRegression ? (double)Half.MaxValue : 0.999;
        var errors = new Half[data.RowCount];
        var own = scores[classNumber];
        var totals = scores.Length > 2 ? logTotals.Value : null;
        for (var row = 0; row < errors.Length; row++)
        {
            if (data.Trains(fold, row))
            {
                var truth = data.IsRegression ? data.StandardNumber(row) : data.Labels[row] == classNumber ? 1 : 0;
                var predicted = data.IsRegression ? own[row]
                    : totals is null ? 1 / (1 + Math.Exp(scores[1 - classNumber][row] - own[row]))
                    : Math.Exp(own[row] - totals[row]);
                errors[row] = (Half)(float)Math.Clamp(truth - predicted, -largest, largest);
            }
        }

        return errors;
    }

    private float[] LogTotals()
    {
        var totals = new float[data.RowCount];
        for (var row = 0; row < totals.Length; row++)
        {
            var highest = float.NegativeInfinity;
            foreach (var classScores in scores)
            {
                highest = float.MaxNative(highest, classScores[row]);
            }

            var total = 0.0;
            foreach (var classScores in scores)
            {
                total += Math.Exp(classScores[row] - highest);
            }

            totals[row] = highest + (float)Math.Log(total);
        }

        return totals;
    }
}
