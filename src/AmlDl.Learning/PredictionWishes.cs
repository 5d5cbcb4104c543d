namespace AmlDl.Learning;

/// <summary>How to predict, and what to give besides the prediction.</summary>
/// <param name="Reasons">The most reasons to give for a row, and against it.</param>
/// <param name="Threads">Threads to use; 0 for every core.</param>
internal sealed record PredictionWishes(int Reasons, int Threads)
{
    public bool Contributions { get; init; }

    /// <summary>The time for each row's sufficient reason; null if none is wanted.</summary>
    public TimeSpan? Sufficient { get; init; }

    public Threshold? Threshold { get; init; }
}
