using System.Diagnostics;
using System.Globalization;
using AmlDl.Core;
using AmlDl.Core.Text;

namespace AmlDl.Learning.Training;

/// <summary>Runs the items of the booster's coming round, anywhere, and returns their results in order.</summary>
internal delegate IReadOnlyList<ItemResult> RoundRunner(Booster booster, CancellationToken cancellation);

/// <summary>Learns a classifier from a table.</summary>
internal static class Learner
{
    /// <summary>Learns in this process. Cancellation after the preparation gives the rounds so far.</summary>
    /// <exception cref="InputException">Nothing can be learned from the table.</exception>
    public static LearnResult Learn(
        Table table, LearnOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        progress?.Report(new WorkProgress("preparing", 0, 0));
        var data = Preparation.Prepare(table, options, cancellation);
        data.Encode(options.Threads, cancellation);
        var booster = new Booster(data);
        var stopped = Train(booster, RunHere, options.Time - clock.Elapsed, progress, cancellation);
        return new LearnResult(booster.ToClassifier(), stopped, data.Warnings);

        ItemResult[] RunHere(Booster state, CancellationToken stop)
        {
            var results = new ItemResult[state.ItemCount];
            void Run(int item) => results[item] = state.Item(item).Run(data, stop);
            Workers.For(results.Length, options.Threads, Run, stop);
            return results;
        }
    }

    /// <summary>Runs rounds until the booster wants no more, the time is up, or the work is cancelled.</summary>
    public static StopReason Train(
        Booster booster,
        RoundRunner run,
        TimeSpan? time,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        using var deadline = Deadline.After(time < TimeSpan.Zero ? TimeSpan.Zero : time, cancellation);
        try
        {
            while (booster.Stopped is null)
            {
                // The first round is short, and without it there would be no model to speak of.
                var stop = booster.Rounds == 0 ? cancellation : deadline.Token;
                stop.ThrowIfCancellationRequested();
                booster.Complete(run(booster, stop));
                progress?.Report(ProgressOf(booster));
            }

            return booster.Stopped.Value;
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            return cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.Time;
        }
    }

    public static WorkProgress ProgressOf(Booster booster)
    {
        var detail = Phrase.Count(booster.Latest?.AtomCount ?? 0, "atom");
        if (booster.Latest is { Accuracy: >= 0 and var accuracy })
        {
            detail += string.Create(CultureInfo.InvariantCulture, $", {100 * accuracy:F1}% of held-out rows right");
        }

        return new WorkProgress("rounds", booster.Rounds, booster.MostRounds, detail);
    }
}
