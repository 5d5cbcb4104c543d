namespace AmlDl.Learning.Training;

/// <summary>One member's score for each class and row, and the errors that follow from them by the softmax.</summary>
internal sealed class MemberScores
{
    private readonly TrainingData data;
    private readonly int member;
    private readonly float[] logTotals;
    private readonly float[][] scores;

    public MemberScores(TrainingData data, int member)
    {
        this.data = data;
        this.member = member;
        scores = Array.ConvertAll(data.StartScores, start => start.ToArray());
        logTotals = new float[data.RowCount];
        Normalize();
    }

    public float this[int classNumber, int row] => scores[classNumber][row];

    public void Add(int classNumber, Half[] changes, float share)
    {
        var classScores = scores[classNumber];
        for (var row = 0; row < classScores.Length; row++)
        {
            classScores[row] += share * (float)changes[row];
        }
    }

    /// <summary>Must follow the changes of a round before errors are asked for.</summary>
    public void Normalize()
    {
        for (var row = 0; row < logTotals.Length; row++)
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

            logTotals[row] = highest + (float)Math.Log(total);
        }
    }

    /// <summary>The <see cref="WorkItem.Errors"/> of a class.</summary>
    public Half[] Errors(int classNumber)
    {
        // An error of exactly 1 would stay 1 whatever its odds were multiplied by.
        const double Largest = 0.999;
        var errors = new Half[logTotals.Length];
        var classScores = scores[classNumber];
        for (var row = 0; row < errors.Length; row++)
        {
            if (data.Trains(member, row))
            {
                var error = (data.Labels[row] == classNumber ? 1 : 0) - Math.Exp(classScores[row] - logTotals[row]);
                errors[row] = (Half)(float)Math.Clamp(error, -Largest, Largest);
            }
        }

        return errors;
    }
}
