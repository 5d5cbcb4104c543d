using AmlDl.Core.Files;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>
/// A target that is a number. Its range is cut into links by a chain of constants, as <c>N(...)</c> cuts a field. A
/// prediction is the centre plus the weights of the atoms that a row misses, and its link says how far off it may be.
/// </summary>
/// <param name="Centre">The prediction for a row that misses no atom.</param>
/// <param name="Spread">The standard deviation of the target in training.</param>
/// <param name="Least">0 if no target of training was below that, and otherwise negative infinity.</param>
/// <param name="Cuts">The bounds between the links, rising. A link includes its upper bound.</param>
/// <param name="Errors">For each link, the errors between which <see cref="Coverage"/> of held-out rows fell.</param>
internal sealed record TargetChain(
    double Centre, double Spread, double Least, double[] Cuts, (double Low, double High)[] Errors)
{
    public const double Coverage = 0.9;

    private const int MostLinks = 10;

    // With fewer rows, the ends of an interval are mostly chance.
    private const int RowsOfALink = 200;

    /// <summary>The decimals that show a ten-thousandth of the spread; negative for large numbers.</summary>
    public int Decimals => 4 - (int)Math.Floor(Math.Log10(Spread));

    /// <summary>A chain that nothing has calibrated, whose intervals are those of a normal target.</summary>
    public static TargetChain Around(double centre, double spread, double least)
    {
        var errors = (-1.645 * spread, 1.645 * spread);
        return new TargetChain(centre, spread, least, [Thresholds.Rounded(centre, 3)], [errors, errors]);
    }

    /// <summary>The chain of a union, which no rows calibrate: each link takes the widest interval of a part.</summary>
    public static TargetChain Join(IReadOnlyList<(TargetChain Chain, double Share)> parts)
    {
        double[] cuts = [.. parts.SelectMany(part => part.Chain.Cuts).Distinct().Order()];
        (double, double) Widest(double value) => (
            parts.Min(part => part.Chain.Errors[part.Chain.LinkOf(value)].Low),
            parts.Max(part => part.Chain.Errors[part.Chain.LinkOf(value)].High));
        return new TargetChain(
            parts.Sum(part => part.Share * part.Chain.Centre),
            parts.Sum(part => part.Share * part.Chain.Spread),
            parts.Min(part => part.Chain.Least),
            cuts,
            [.. cuts.Append(double.PositiveInfinity).Select(Widest)]);
    }

    public static TargetChain Read(BinaryReader reader)
    {
        var chain = new TargetChain(
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadArray<double>(),
            reader.ReadArray<(double, double)>());
        var isSound = double.IsFinite(chain.Centre) && double.IsNormal(chain.Spread) && chain.Spread > 0
            && chain.Cuts.Length > 0 && chain.Errors.Length == chain.Cuts.Length + 1
            && Array.TrueForAll(chain.Cuts, double.IsFinite)
            && Array.TrueForAll(chain.Errors, error => double.IsFinite(error.High - error.Low));
        return isSound ? chain : throw new InvalidDataException("the chain of its target is not valid");
    }

    /// <summary>The same target, with links of about equally many of these rows, which were not learned from.</summary>
    public TargetChain Calibrated((double Predicted, double Actual)[] rows)
    {
        if (rows.Length == 0)
        {
            return this;
        }

        var sorted = rows.OrderBy(row => row.Predicted).ToArray();
        var predicted = Array.ConvertAll(sorted, row => row.Predicted);
        var links = Math.Clamp(rows.Length / RowsOfALink, 2, MostLinks);
        double CutAt(int link) => Thresholds.Round(predicted[(int)((long)link * rows.Length / links)], Decimals - 2);
        var chain = this with { Cuts = [.. Enumerable.Range(1, links - 1).Select(CutAt).Distinct()] };
        var linkOfRow = Array.ConvertAll(predicted, chain.LinkOf);
        (double, double) ErrorsOf(int link)
        {
            // A link with few rows borrows from its neighbours.
            var start = linkOfRow.Count(other => other < link);
            var own = linkOfRow.AsSpan().Count(link);
            var count = Math.Min(Math.Max(own, RowsOfALink), rows.Length);
            start = Math.Clamp(start - ((count - own) / 2), 0, rows.Length - count);
            var errors = sorted.Skip(start).Take(count).Select(row => row.Actual - row.Predicted).Order().ToList();
            var outside = Math.Max(0, (int)Math.Round((count + 1) * (1 - Coverage) / 2) - 1);
            return (Math.Min(0, errors[outside]), Math.Max(0, errors[^(outside + 1)]));
        }

        return chain with { Errors = [.. Enumerable.Range(0, chain.Cuts.Length + 1).Select(ErrorsOf)] };
    }

    public int LinkOf(double prediction) =>
        Array.BinarySearch(Cuts, prediction) is var found && found >= 0 ? found : ~found;

    /// <summary>The interval around a prediction.</summary>
    public (double Low, double High) IntervalOf(double prediction)
    {
        var (low, high) = Errors[LinkOf(prediction)];
        return (Math.Max(prediction + low, Math.Min(prediction, Least)), prediction + high);
    }

    /// <summary>The constants: <c>target &gt; cut</c> for each cut, then <c>target &lt;= cut</c>.</summary>
    public IEnumerable<string> Constants(string target) =>
        from relation in (string[])[">", "<="]
        from cut in Cuts
        select $"{target} {relation} {Cell.OfNumber(cut)}";

    public void Write(BinaryWriter writer)
    {
        writer.Write(Centre);
        writer.Write(Spread);
        writer.Write(Least);
        writer.WriteArray(Cuts);
        writer.WriteArray(Errors);
    }
}
