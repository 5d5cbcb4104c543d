namespace AmlDl;

/// <summary>How to check an embedding.</summary>
public sealed record CheckOptions
{
    /// <summary>How many conflicts get a proof, from the first. All conflicts are found in any case.</summary>
    public int Explain { get; init; } = 20;

    /// <summary>Threads to use, or 0 for every core. It changes no result.</summary>
    public int Threads { get; init; }
}
