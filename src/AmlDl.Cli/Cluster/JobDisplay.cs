using System.CommandLine;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Cluster;
using AmlDl.Learning;

namespace AmlDl.Cli.Cluster;

/// <summary>Shows a job's result as its command does.</summary>
internal static class JobDisplay
{
    /// <summary>Those of the given flags that shape the output, each as one word.</summary>
    public static IEnumerable<string> FlagsOf(Invocation invocation, params Option[] valued) =>
    [
        .. invocation.Json ? [Flags.Json.Name] : (string[])[],
        .. valued.Where(invocation.Has).Select(option => $"{option.Name}={invocation.Text(option)}"),
    ];

    public static ExitCode Show(Invocation invocation, JobOutcome outcome) => outcome switch
    {
        SolvedJob { Command: "run", Model.Stopped: StopReason.Interrupted } => ExitCode.Interrupted,
        SolvedJob { Command: "run" } job =>
            EmbeddingJobs.ShowRun(invocation, InputOf(job), job.Check, job.Model?.Model.AtomCount ?? 0, job.Printed),
        SolvedJob { Model: { } model } job => ModelReport.SaveAndShow(
            invocation, model, job.Method, invocation.OutputPath, ModelReport.Shown(invocation)),
        SolvedJob job => CheckReport.Show(invocation, InputOf(job), job.Check),
        _ => ShowLearned(invocation, (LearnedJob)outcome),
    };

    public static ExitCode ShowCancelled(Invocation invocation, string job)
    {
        invocation.Warn(Diagnostic.Warning($"job {job} was cancelled before it had a result"));
        return ExitCode.Interrupted;
    }

    private static CheckedInput InputOf(SolvedJob job) => new(job.Duples, job.ReadTime, job.ExpandTime);

    private static ExitCode ShowLearned(Invocation invocation, LearnedJob job)
    {
        var path = invocation.OutputPath;
        if (job.Measure is null)
        {
            // A script or a library call submitted it, and those print no report.
            invocation.Save(
                path ?? throw new InputException("this job has only a classifier; save it with -o"),
                job.Result.Classifier.Write);
            return ExitCode.Yes;
        }

        var (classifier, threads, cancellation) = (job.Result.Classifier, invocation.Threads, invocation.Cancellation);
        TrainingFit Measure(int shown) => job.Measure(classifier, shown, threads, cancellation);
        var ending = new LearnEnding(invocation, job.Result, Measure, path)
        {
            Read = job.ReadTime,
            Train = job.TrainTime,
        };
        return ending.SaveAndShow("test rows", () => job.Test(classifier, threads, cancellation));
    }
}
