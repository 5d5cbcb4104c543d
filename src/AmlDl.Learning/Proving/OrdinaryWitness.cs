namespace AmlDl.Learning.Proving;

/// <summary>
/// Makes a witness as ordinary as it can. A search finds one at the very edge of what is possible, which a reader would
/// dismiss. So it looks again within the range of training, and then moves each cell towards its usual value.
/// </summary>
internal static class OrdinaryWitness
{
    private const int Rounds = 4;
    private const int Sweeps = 3;
    private const int Halvings = 12;

    /// <returns>The row, and whether its failure shows in the figures as they are printed.</returns>
    public static (double[] Row, bool IsPlain) Of(Claim claim, double[] found, CancellationToken stop)
    {
        var plain = claim.ToQuestion(isPlain: true);
        var trained = plain with { Region = WithinTraining(plain) };
        var isPlain = plain.IsWitness(found);
        var isTrained = isPlain && found.Index().All(cell => trained.Region[cell.Index].Contains(cell.Item));
        double[]? Search(Question within) => new Hunt(within).Run(Rounds, stop).Witness;
        var better = isTrained ? found : Search(trained) ?? (isPlain ? found : Search(plain));
        var question = better is null ? claim.ToQuestion(isPlain: false) : plain;
        var row = better ?? found;
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var column = 0; column < row.Length && !stop.IsCancellationRequested; column++)
            {
                row = question.Space[column].Input.IsDerived ? row : Ease(question, row, column);
            }
        }

        return (row, better is not null);
    }

    /// <summary>Each column keeps to the range of training, unless the claim is about values outside it.</summary>
    private static Extent[] WithinTraining(Question question)
    {
        var region = new Remainder(question, new Breach(Proposition.True)).Region;
        for (var column = 0; column < region.Length; column++)
        {
            var (extent, trained) = (region[column], question.Space[column].Trained);
            var both = question.Space[column].Snap(extent with
            {
                Low = Math.Max(extent.Low, trained.Low),
                High = Math.Min(extent.High, trained.High),
                MayBeMissing = false,
            });
            region[column] = both.HasValues ? both : extent;
        }

        return region;
    }

    /// <summary>The row with one cell at its usual value, or as near to that as leaves it a witness.</summary>
    private static double[] Ease(Question question, double[] row, int column)
    {
        var ruler = question.Space[column];
        var tooNear = ruler.Pick(question.Region[column]);
        bool TryMove(double value)
        {
            var moved = row.ToArray();
            moved[column] = value;
            row = value.Equals(row[column]) || question.IsWitness(moved) ? moved : row;
            return row == moved;
        }

        if (TryMove(tooNear) || double.IsNaN(row[column]) || question.Region[column].Categories is not null)
        {
            return row;
        }

        var all = question.Region[column];
        TryMove(ruler.Pick(all, Math.Clamp(row[column], ruler.Trained.Low, ruler.Trained.High)));
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = ruler.Pick(all, (row[column] / 2) + (tooNear / 2));
            if (!(middle > Math.Min(row[column], tooNear) && middle < Math.Max(row[column], tooNear)))
            {
                break;
            }

            tooNear = TryMove(middle) ? tooNear : middle;
        }

        return row;
    }
}
