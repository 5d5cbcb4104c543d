using System.Diagnostics;
using AmlDl.Cli.Frame;
using AmlDl.Learning;

namespace AmlDl.Cli.Learning;

/// <summary>
/// What follows training: testing, saving and the report. It reads no file, so it serves a stored job too.
/// </summary>
/// <param name="invocation">The command.</param>
/// <param name="result">The classifier.</param>
/// <param name="measure">Gives its fit to the training rows, with so many of its atoms.</param>
/// <param name="path">Where to save it, if anywhere.</param>
internal sealed class LearnEnding(
    Invocation invocation, LearnResult result, Func<int, TrainingFit> measure, string? path)
{
    private const int DefaultShown = 10;

    public LearnEnding(Invocation invocation, LearnResult result, Table table, string? path)
        : this(
            invocation,
            result,
            shown => TrainingFit.Of(result.Classifier, table, shown, invocation.Threads, invocation.Cancellation),
            path)
    {
    }

    public required TimeSpan Read { get; init; }

    public required TimeSpan Train { get; init; }

    public static int ShownAtoms(Invocation invocation) => invocation.CountOrAll(Flags.Atoms) ?? DefaultShown;

    public ExitCode SaveAndShow(Table? test) => SaveAndShow("test rows", () => test is null ? null : Score(test));

    /// <param name="unseenRows">The rows that <paramref name="evaluate"/> scores, in a few words.</param>
    /// <param name="evaluate">Gives the score on rows that were not learned from, if there are any.</param>
    public ExitCode SaveAndShow(string unseenRows, Func<Evaluation?> evaluate)
    {
        invocation.Warn(result.Warnings);
        if (result.Stopped == StopReason.Interrupted)
        {
            return SaveInterrupted();
        }

        var clock = Stopwatch.StartNew();
        TrainingFit fit;
        Evaluation? onUnseen;
        try
        {
            fit = measure(path == "-" ? 0 : ShownAtoms(invocation));
            onUnseen = evaluate();
        }
        catch (OperationCanceledException) when (invocation.Cancellation.IsCancellationRequested)
        {
            return SaveInterrupted();
        }

        var report = new LearnReport(fit, result, onUnseen, unseenRows, (Read, Train, clock.Elapsed));
        invocation.Warn(onUnseen?.Warnings ?? []);
        if (path is not null)
        {
            var classifier = onUnseen is null ? result.Classifier : result.Classifier.EvaluatedOn(unseenRows, onUnseen);
            invocation.Save(path, classifier.Write);
        }

        if (path != "-")
        {
            report.Write(invocation);
        }

        return ExitCode.Yes;
    }

    private Evaluation Score(Table rows) => result.Classifier.Score(rows, invocation.Threads, invocation.Cancellation);

    // An early Ctrl-C must not replace a good file with a model that has learned nothing.
    private ExitCode SaveInterrupted()
    {
        if (path is not null && result.Classifier.Record.Rounds > 0)
        {
            invocation.Save(path, result.Classifier.Write);
            invocation.Warn(Diagnostic.Warning("saved the rounds that were finished; go on with --from", new(path)));
        }

        return ExitCode.Interrupted;
    }
}
