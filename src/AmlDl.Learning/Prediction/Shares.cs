using AmlDl.Core;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Shares a row's score out among the columns. The base is the score of the average training row, to which each atom
/// adds its weight times its support. A row that meets an atom's conditions gets the rest of the weight, in equal parts
/// for the conditions. A row that does not loses that part, in equal parts for the conditions that it fails.
/// </summary>
internal sealed class Shares(Classifier classifier)
{
    private readonly Schema schema = classifier.Schema;

    public void AddTo(RowPrediction[] predictions, BoundRows rows, int threads, CancellationToken cancellation) =>
        Workers.For(predictions.Length, threads, row =>
        {
            var (raised, lowered) = schema.Classes.Length switch
            {
                0 => (0, -1),
                2 => (1, 0),
                _ => (predictions[row].Class, predictions[row].RunnerUpClass),
            };
            if (schema.Classes.Length <= 2 || lowered >= 0)
            {
                var values = Array.ConvertAll(rows.Columns, column => column[row]);
                predictions[row].Contributions = Of(values, raised, lowered);
            }
        }, cancellation);

    /// <summary>The shares of the score of one class, less that of another if that is not -1.</summary>
    public Contributions Of(double[] row, int raised, int lowered)
    {
        var scorer = classifier.Scorer;
        var codes = scorer.CodesOf(row);
        var shares = new double[row.Length];
        var start = schema.Chain?.Centre ?? 0;
        for (var number = 0; number < classifier.Atoms.Length; number++)
        {
            var atom = classifier.Atoms[number];
            if (atom.Class != raised && atom.Class != lowered)
            {
                continue;
            }

            var tests = scorer.TestsOf(number);
            var failed = 0;
            foreach (var test in tests)
            {
                failed += test.Holds(codes[test.Coding]) ? 0 : 1;
            }

            double weight = atom.Class == raised ? atom.Weight : -atom.Weight;
            var usual = tests.IsEmpty ? weight : weight * atom.Support;
            var part = failed == 0 ? (weight - usual) / tests.Length : -usual / failed;
            start += usual;
            for (var i = 0; i < tests.Length; i++)
            {
                if (failed == 0 || !tests[i].Holds(codes[tests[i].Coding]))
                {
                    var feature = atom.Conditions[i].Feature;
                    shares[feature.Column] += part / 2;
                    shares[feature.IsPair ? feature.Other : feature.Column] += part / 2;
                }
            }
        }

        return new Contributions(start, classifier.InputNames, shares);
    }
}
