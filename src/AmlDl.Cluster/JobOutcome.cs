using AmlDl.Core.Embeddings;
using AmlDl.Learning;

namespace AmlDl.Cluster;

/// <summary>A job's result, with what its command needs to show it. Showing it may still ask the cluster.</summary>
internal abstract record JobOutcome
{
    /// <summary>The flags that were stored with the job, if the result was fetched by a later client.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>The time spent on reading the input.</summary>
    public TimeSpan ReadTime { get; init; }
}

/// <summary>The end of <c>check</c>, <c>run</c> or <c>model</c>.</summary>
/// <param name="Command">Which of them it was.</param>
/// <param name="Duples">The embedding.</param>
/// <param name="Printed">The lines that its program printed.</param>
/// <param name="Check">Its conflicts.</param>
/// <param name="Model">Its model, if one was asked for and there is one.</param>
internal sealed record SolvedJob(
    string Command, IDupleSource Duples, IReadOnlyList<string> Printed, CheckResult Check, ModelResult? Model)
    : JobOutcome
{
    /// <summary>How the model was built.</summary>
    public ModelMethod Method { get; init; }

    /// <summary>The time spent on expanding the program.</summary>
    public TimeSpan ExpandTime { get; init; }
}

/// <summary>The end of <c>learn</c>.</summary>
/// <param name="Result">The classifier.</param>
/// <param name="TrainTime">The time spent on training.</param>
internal sealed record LearnedJob(LearnResult Result, TimeSpan TrainTime) : JobOutcome
{
    public delegate TrainingFit Measurer(Classifier classifier, int atoms, int threads, CancellationToken cancellation);

    public delegate Evaluation? Tester(Classifier classifier, int threads, CancellationToken cancellation);

    /// <summary>Gives the fit to the training rows; null if a script or a library call submitted the job.</summary>
    public required Measurer? Measure { get; init; }

    /// <summary>Gives the score on the test rows, if there are any.</summary>
    public required Tester Test { get; init; }
}
