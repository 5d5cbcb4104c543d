using AmlDl.Learning.Features;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Finds the heaviest reasons for each prediction and against it. They come from the pass that scores: they are the
/// very atoms whose weights make up the margin, or the number.
/// </summary>
/// <param name="classifier">The model.</param>
/// <param name="most">The most reasons on either side.</param>
internal sealed class ReasonFinder(Classifier classifier, int most)
{
    private readonly Schema schema = classifier.Schema;

    public void AddTo(RowPrediction[] predictions, BoundRows rows, int threads, CancellationToken cancellation)
    {
        var twins = classifier.Twins;
        var reasons = Array.ConvertAll(predictions, _ => new List<(WeightedAtom Atom, float Weight)>());
        var objections = Array.ConvertAll(predictions, _ => new List<(WeightedAtom Atom, float Weight)>());
        bool Matters(int label, int row) => schema.Chain is not null
            || (predictions[row] is { RunnerUpClass: >= 0 } answer
                && (label == answer.Class || label == answer.RunnerUpClass));
        classifier.Scorer.ForEachMiss(rows.Columns, threads, Matters, (number, row) =>
        {
            // Atoms of both classes with the same conditions are one reason, which the winner's atom stands for.
            var atom = classifier.Atoms[number];
            var isWinners = atom.Class == predictions[row].Class;
            var twin = Twin(twins[number], isWinners ? predictions[row].RunnerUpClass : predictions[row].Class);
            var weight = isWinners ? atom.Weight - (twin?.Weight ?? 0) : twin is null ? -atom.Weight : 0;
            if (weight != 0 && atom.Conditions.Length > 0)
            {
                Keep(weight > 0 ? reasons[row] : objections[row], atom, weight);
            }
        }, cancellation);

        Reason InWords((WeightedAtom Atom, float Weight) kept) => new(kept.Atom.Describe(schema), kept.Weight);
        for (var row = 0; row < predictions.Length; row++)
        {
            predictions[row].Reasons = reasons[row].ConvertAll(InWords);
            predictions[row].Against = objections[row].ConvertAll(InWords);
        }

        AddExclusions(rows, predictions);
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
        while (place > 0 && Math.Abs(heaviest[place - 1].Weight) < Math.Abs(weight))
        {
            place--;
        }

        if (place < most)
        {
            heaviest.Insert(place, (atom, weight));
            heaviest.RemoveRange(Math.Min(most, heaviest.Count), Math.Max(0, heaviest.Count - most));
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
