namespace AmlDl.Learning.Training;

/// <summary>How well some scores fit the held-out rows, once they are calibrated.</summary>
internal sealed class HeldOutFit
{
    private readonly float[] losses;
    private readonly double totalWeight;

    /// <param name="rows">The rows and their scores.</param>
    /// <param name="scale">The factor on the scores.</param>
    /// <param name="losses">Each row's logarithmic loss, or its squared error in spreads.</param>
    public HeldOutFit(HeldOutRows rows, double scale, float[] losses)
    {
        (Rows, Scale, this.losses) = (rows, scale, losses);
        for (var i = 0; i < losses.Length; i++)
        {
            totalWeight += rows.Weights[i];
            Loss += rows.Weights[i] * losses[i];
        }

        Loss /= totalWeight;
    }

    public HeldOutRows Rows { get; }

    public double Scale { get; }

    /// <summary>The mean loss; NaN if no row is held out.</summary>
    public double Loss { get; }

    /// <summary>Whether its loss on the same rows is below another's by so many standard errors.</summary>
    public bool Beats(HeldOutFit other, double standardErrors)
    {
        var gain = other.Loss - Loss;
        var scatter = 0.0;
        for (var i = 0; i < losses.Length; i++)
        {
            var surprise = Rows.Weights[i] * (other.losses[i] - losses[i] - gain);
            scatter += surprise * surprise;
        }

        return gain > standardErrors * Math.Sqrt(scatter) / totalWeight;
    }

    /// <summary>Its point on the learning curve.</summary>
    public RoundSummary Summary(int round, int atomCount)
    {
        var loss = Rows.Start.Schema.Chain is { } chain ? chain.Spread * Math.Sqrt(Loss) : Loss;
        return new RoundSummary(round, atomCount, Rows.Accuracy(Scale), loss, Scale);
    }
}
