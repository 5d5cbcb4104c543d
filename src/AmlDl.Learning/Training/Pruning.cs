using AmlDl.Core;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>Drops the weakest atoms, a tenth at a time, while the held-out rows do not miss them.</summary>
internal static class Pruning
{
    private const int Tenths = 6;
    private const double Tolerance = 1.001;

    // Fewer rows would not miss much.
    private const int LeastRows = 100;

    /// <param name="data">The table.</param>
    /// <param name="atoms">The atoms, each with the fold that its member held out.</param>
    /// <param name="fit">How they fit those rows.</param>
    public static (List<(WeightedAtom Atom, int Fold)> Atoms, HeldOutFit Fit) Prune(
        TrainingData data, List<(WeightedAtom Atom, int Fold)> atoms, HeldOutFit fit)
    {
        var tenth = atoms.Count(own => own.Atom.Conditions is not []) / 10;
        if (tenth == 0 || data.HeldOut.Length < LeastRows)
        {
            return (atoms, fit);
        }

        var rising = atoms.OrderBy(own => own.Atom.Conditions is []).ThenBy(own => own.Atom.Strength).ToList();
        var scores = ScoresOfTenths(data, rising[..(Tenths * tenth)], tenth);
        var (kept, dropped) = (fit, 0);
        var rows = fit.Rows;
        for (var step = 0; step < Tenths; step++)
        {
            rows = rows.Mixed(1, scores[step], (float)(-1 / data.Unit));
            var without = rows.Calibrate(kept.Scale);
            if (!(without.Loss <= Tolerance * fit.Loss))
            {
                break;
            }

            (kept, dropped) = (without, (step + 1) * tenth);
        }

        return (rising[dropped..], kept);
    }

    /// <summary>For each tenth, what its atoms add to the scores of the held-out rows.</summary>
    private static float[][] ScoresOfTenths(TrainingData data, List<(WeightedAtom Atom, int Fold)> atoms, int tenth)
    {
        var (heldOut, width) = (data.HeldOut, data.Schema.ScoreCount);
        float[][] scores = [.. Enumerable.Range(0, Tenths).Select(_ => new float[heldOut.Length * width])];
        Workers.For(data.Settings.TestedFolds, data.Threads, fold =>
        {
            // One pass serves all tenths, as if each had classes of its own.
            var own = atoms.Index().Where(each => each.Item.Fold == fold)
                .Select(each => each.Item.Atom with { Class = (each.Index / tenth * width) + each.Item.Atom.Class });
            int[] places = [.. heldOut.Index().Where(row => data.HeldOutBy[row.Item] == fold).Select(row => row.Index)];
            var rows = data.Columns.Pick(Array.ConvertAll(places, place => heldOut[place]));
            var sums = new Scorer([.. own], Tenths * width).Score(rows, threads: 1, CancellationToken.None);
            for (var k = 0; k < sums.Length; k++)
            {
                for (var i = 0; i < places.Length; i++)
                {
                    scores[k / width][(places[i] * width) + (k % width)] = sums[k][i];
                }
            }
        }, CancellationToken.None);
        return scores;
    }
}
