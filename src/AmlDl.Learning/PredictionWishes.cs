namespace AmlDl.Learning;

/// <summary>How to predict, and what to give besides the prediction.</summary>
/// <param name="Reasons">The most reasons to give for a row, and against it.</param>
/// <param name="Threads">Threads to use; 0 for every core.</param>
internal sealed record PredictionWishes(int Reasons, int Threads)
{
    public bool Contributions { get; init; }

    public Threshold? Threshold { get; init; }
}
