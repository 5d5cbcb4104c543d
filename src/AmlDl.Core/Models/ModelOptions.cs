namespace AmlDl;

/// <summary>The ways to build the atoms of a model.</summary>
public enum ModelMethod
{
    /// <summary>
    /// Grows atoms of the freest model one by one, until each negative duple has one. It scales best.
    /// </summary>
    Grow,

    /// <summary>Sparse crossing, the method of the papers on Algebraic Machine Learning.</summary>
    Sparse,

    /// <summary>
    /// Full crossing: the freest model, in which only what follows holds. It can be exponentially large.
    /// </summary>
    Full,
}

/// <summary>How to build a model.</summary>
public sealed record ModelOptions
{
    /// <summary>The method.</summary>
    public ModelMethod Method { get; init; }

    /// <summary>
    /// Rounds of growing or sparse crossing. Each gives a model, and the result is their union. Without it there is
    /// one round, or as many as fit in <see cref="Time"/>.
    /// </summary>
    public int? Rounds { get; init; }

    /// <summary>The time after which to stop with the atoms so far.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>A model to continue from. Its constants are matched by name.</summary>
    public Model? From { get; init; }

    /// <summary>Decides every random choice.</summary>
    public long Seed { get; init; }

    /// <summary>Threads to use, or 0 for every core. It changes no result.</summary>
    public int Threads { get; init; }

    /// <summary>Bounds on the size of the freest model and on the work spent on it.</summary>
    public Limits Limits { get; init; } = Limits.Default;
}
