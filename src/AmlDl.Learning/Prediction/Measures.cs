using System.Runtime.InteropServices;

namespace AmlDl.Learning.Prediction;

/// <summary>Gathers the <see cref="Figures"/> of predictions, in memory that does not grow with the rows.</summary>
/// <param name="classCount">The classes; 0 for a number.</param>
/// <param name="cuts">For a number, the bounds of the bins that show its calibration.</param>
internal sealed class Measures(int classCount, double[] cuts)
{
    private const int BinsOfClasses = 10;

    // As in other tools, a class that was held impossible costs much, but not everything.
    private const double LeastProbability = 1e-15;

    /// <summary>The steps to one unit of log-odds in which scores are ranked.</summary>
    private readonly int steps = Math.Max(16, 16_384 / Math.Max(1, classCount * classCount));

    /// <summary>For a class and a step, the rows of that class and those of others.</summary>
    private readonly Dictionary<(int Class, int Step), (long Own, long Others)> ranks = [];
    private readonly CalibrationBin[] bins = new CalibrationBin[classCount == 0 ? cuts.Length + 1 : BinsOfClasses];
    private long rows;
    private long covered;
    private double loss;
    private double distance;
    private double mean;
    private double scatter;

    /// <summary>Adds a row of a known class.</summary>
    public void Add(int actual, ReadOnlySpan<double> probabilities)
    {
        rows++;
        loss -= Math.Log(Math.Max(LeastProbability, probabilities[actual]));
        var watched = 1;
        for (var k = classCount == 2 ? 1 : 0; k < classCount; k++)
        {
            var logOdds = Math.Clamp(Math.Log(probabilities[k] / (1 - probabilities[k])), -30, 30);
            var step = (int)Math.Floor(logOdds * steps);
            ref var rank = ref CollectionsMarshal.GetValueRefOrAddDefault(ranks, (k, step), out _);
            (k == actual ? ref rank.Own : ref rank.Others)++;
            watched = classCount > 2 && probabilities[k] > probabilities[watched] ? k : watched;
        }

        var bin = Math.Min(BinsOfClasses - 1, (int)(probabilities[watched] * BinsOfClasses));
        bins[bin] = bins[bin].With(probabilities[watched], watched == actual ? 1 : 0);
    }

    /// <summary>Adds a row whose target is a number.</summary>
    public void Add(double actual, double predicted, (double Low, double High) interval)
    {
        rows++;
        loss += (actual - predicted) * (actual - predicted);
        distance += Math.Abs(actual - predicted);
        covered += actual >= interval.Low && actual <= interval.High ? 1 : 0;
        var change = actual - mean;
        mean += change / rows;
        scatter += change * (actual - mean);
        var bin = cuts.Count(cut => cut < predicted);
        bins[bin] = bins[bin].With(predicted, actual);
    }

    public Figures ToFigures()
    {
        var figures = Figures.None with { Rows = rows, Calibration = Array.FindAll(bins, bin => bin.Rows > 0) };
        return classCount > 0
            ? figures with { Loss = loss / rows, Auc = Auc() }
            : figures with
            {
                Loss = loss / rows,
                Distance = distance / rows,
                Variance = scatter / rows,
                Coverage = (double)covered / rows,
            };
    }

    private static double AucOf(IEnumerable<(long Own, long Others)> rising)
    {
        var (own, others, ordered) = (0L, 0L, 0.0);
        foreach (var rank in rising)
        {
            ordered += rank.Own * (others + (rank.Others / 2.0));
            own += rank.Own;
            others += rank.Others;
        }

        return ordered / own / others;
    }

    /// <summary>The mean over the classes that have both rows of their own and others.</summary>
    private double Auc() => ranks.GroupBy(rank => rank.Key.Class)
        .Select(own => AucOf(own.OrderBy(rank => rank.Key.Step).Select(rank => rank.Value)))
        .Where(double.IsFinite)
        .DefaultIfEmpty(double.NaN)
        .Average();
}
