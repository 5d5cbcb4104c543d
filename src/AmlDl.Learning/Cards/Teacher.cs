using AmlDl.Learning.Prediction;
using AmlDl.Learning.Training;

namespace AmlDl.Learning.Cards;

/// <summary>
/// A large model that a card learns from. On a small table the best few atoms are largely those that chance favours.
/// The large model has averaged most of that away, so its predictions are better targets than the labels are.
/// </summary>
internal static class Teacher
{
    private const int LeastRows = 200;
    private const int MostRows = 10_000;

    /// <summary>
    /// For the card of each fold, and last for that of all rows, the scores of each class and row by a model that has
    /// seen no other rows than the card does. There are none for a table that is tiny, or large enough by itself.
    /// </summary>
    public static float[][][] Scores(TrainingData data, CancellationToken cancellation)
    {
        if (data.RowCount is < LeastRows or > MostRows)
        {
            return [];
        }

        data.Encode(data.Threads, cancellation);
        var own = data with { Settings = data.Settings with { Teaches = true } };
        var booster = new Booster(own);
        new SpreadTraining(own, booster).RunHere(time: null, progress: null, cancellation);
        cancellation.ThrowIfCancellationRequested();
        var members = booster.MemberAtoms()
            .Select(atoms => new Scorer([.. data.Start.Atoms, .. atoms], data.Schema.ScoreCount))
            .Select(scorer => scorer.Score(data.Columns, data.Threads, cancellation))
            .ToList();
        float[] MeanOf(int k) => [.. data.Labels.Select((_, row) => members.Average(scores => scores[k][row]))];
        return [.. members, [.. Enumerable.Range(0, data.Schema.ScoreCount).Select(MeanOf)]];
    }
}
