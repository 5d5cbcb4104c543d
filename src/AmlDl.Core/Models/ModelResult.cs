namespace AmlDl;

/// <summary>Why a job that works in rounds ended.</summary>
public enum StopReason
{
    /// <summary>It finished by itself.</summary>
    Complete,

    /// <summary>It did the rounds that were asked for.</summary>
    Rounds,

    /// <summary>Its time ran out.</summary>
    Time,

    /// <summary>It was cancelled, and kept what it had.</summary>
    Interrupted,
}

/// <summary>A model, and how its construction went.</summary>
public sealed class ModelResult
{
    internal ModelResult(Model model, StopReason stopped)
    {
        Model = model;
        Stopped = stopped;
    }

    /// <summary>The model. It satisfies every positive duple, however early the job ended.</summary>
    public Model Model { get; }

    /// <summary>Why the job ended.</summary>
    public StopReason Stopped { get; }

    /// <summary>Negative duples that the model does not satisfy: none, unless the first round was cut short.</summary>
    public int UnsatisfiedCount { get; internal init; }

    /// <summary>
    /// Atoms of <see cref="ModelOptions.From"/> that were dropped because they break a positive duple.
    /// </summary>
    public int DroppedCount { get; internal init; }

    internal int Rounds { get; init; }

    internal TimeSpan Elapsed { get; init; }
}
