using System.Runtime.CompilerServices;

namespace AmlDl.Learning.Cards;

/// <summary>A card's loss for any weights: minus the log-likelihood, or half the squared error.</summary>
internal sealed class CellLoss
{
    private readonly CardRows rows;
    private readonly Cells cells;
    private readonly int[] classOfTerm;
    private readonly int width;

    /// <summary>The terms that each cell meets, from its entry in <see cref="starts"/>.</summary>
    private readonly int[] met;
    private readonly int[] starts;
    private readonly double[] weights;

    /// <summary>For each cell, the weight of each class; or the weighted sum of its numbers.</summary>
    private readonly double[] sums;
    private readonly double squares;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellLoss(CardRows rows, Cells cells, Term[] terms)
    {
        (this.rows, this.cells, width) = (rows, cells, rows.Data.Schema.ScoreCount);
        classOfTerm = Array.ConvertAll(terms, term => term.Class);
        (met, starts) = (new int[(cells.Count * terms.Length) + 1], new int[cells.Count + 1]);
        var filled = 0;
        for (var cell = 0; cell < cells.Count; cell++)
        {
            for (var term = 0; term < terms.Length; term++)
            {
                met[filled] = term;
                filled += terms[term].Mask[cells.Examples[cell]] & 1;
            }

            starts[cell + 1] = filled;
        }

        (weights, sums) = (new double[cells.Count], new double[cells.Count * width]);
        var (cellOf, rowWeights, targets) = (cells.CellOf, rows.Weights, rows.Targets);
        for (var place = 0; place < cellOf.Length; place++)
        {
            var (cell, weight) = (cellOf[place], rowWeights[place]);
            weights[cell] += weight;
            squares += width == 1 ? weight * targets[place] * targets[place] : 0;
            for (var k = 0; k < width; k++)
            {
                sums[(cell * width) + k] += weight * targets[(place * width) + k];
            }
        }
    }

    public double TotalWeight => weights.Sum();

    public ReadOnlySpan<int> TermsOf(int cell) => met.AsSpan(starts[cell]..starts[cell + 1]);

    /// <summary>The loss, minus its gradient, the lower triangle of its Hessian, and each cell's predictions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Loss, double[] Slopes, double[] Curvatures, double[] Predictions) At(double[] points)
    {
        var size = points.Length;
        var (loss, slopes, curvatures) = (squares / 2, new double[size], new double[size * size]);
        var predictions = new double[sums.Length];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var terms = TermsOf(cell);
            var own = predictions.AsSpan(cell * width, width);
            foreach (var term in terms)
            {
                own[classOfTerm[term]] += points[term];
            }

            loss += width == 1 ? own[0] * ((weights[cell] * own[0] / 2) - sums[cell]) : Softmax(cell, own);
            for (var i = 0; i < terms.Length; i++)
            {
                var k = classOfTerm[terms[i]];
                slopes[terms[i]] += sums[(cell * width) + k] - (weights[cell] * own[k]);
                var line = curvatures.AsSpan(terms[i] * size, size);
                foreach (var other in terms[..(i + 1)])
                {
                    line[other] += weights[cell] * Curvature(own, k, classOfTerm[other]);
                }
            }
        }

        return (loss, slopes, curvatures, predictions);
    }

    /// <summary>How a row's slope for one class changes with the score of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Curvature(ReadOnlySpan<double> predictions, int one, int other) =>
        predictions.Length == 1 ? 1 : predictions[one] * ((one == other ? 1 : 0) - predictions[other]);

    /// <summary>Turns a cell's scores into probabilities, and gives its loss.</summary>
    private double Softmax(int cell, Span<double> scores)
    {
        var row = rows.Rows[cells.Examples[cell]];
        var (highest, total, loss) = (double.NegativeInfinity, 0.0, 0.0);
        for (var k = 0; k < scores.Length; k++)
        {
            loss -= sums[(cell * width) + k] * scores[k];
            scores[k] = rows.Data.Allows(row, k) ? scores[k] : double.NegativeInfinity;
            highest = Math.Max(highest, scores[k]);
        }

        foreach (ref var score in scores)
        {
            score = score == highest ? 1 : Math.Exp(score - highest);
            total += score;
        }

        foreach (ref var score in scores)
        {
            score /= total;
        }

        return loss + (weights[cell] * (highest + Math.Log(total)));
    }
}
