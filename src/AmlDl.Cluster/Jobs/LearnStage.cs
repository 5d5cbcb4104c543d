using AmlDl.Cluster.Protocol;
using AmlDl.Learning;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>Trains a classifier as one process would, with work items that the learners do.</summary>
internal static class LearnStage
{
    public static async Task<LearnOutcome> RunAsync(JobRun run, LearnRequest request, CancellationToken halt)
    {
        run.Control.Report(new WorkProgress("loading", 0, 0));
        run.Ledger.StartTraining();
        var data = await run.LoadAsync(run.Data.Training);
        TimeSpan? time = request.HasSeconds ? TimeSpan.FromSeconds(request.Seconds) : null;
        return await JobRun.OnOwnThreadAsync(() => Train(run, data.StartTraining(), time, halt));
    }

    private static LearnOutcome Train(JobRun run, SpreadTraining training, TimeSpan? time, CancellationToken halt)
    {
        using var crew = new Crew(run, Load.Types.Work.Learning);

        // Later rounds are counted as rounds.
        var stage = "learning";

        // Neither the clock nor the user may stop a job before it is back where it was.
        while (run.Ledger.RecallsNextStep(training.ItemCount))
        {
            training.Complete(RunRound(halt));
        }

        var stopped = training.Run(RunRound, time - run.Ledger.TrainingTime, run.Control, halt);
        run.Control.Abort.ThrowIfCancellationRequested();
        return LearnOutcome.Of(new LearnResult(training.ToClassifier(), stopped, []), run.Ledger.TrainingTime);

        Train RequestOf(int item) => new() { Item = UnsafeByteOperations.UnsafeWrap(training.Item(item)) };

        IEnumerable<byte[]> RunRound(CancellationToken stop)
        {
            var step = run.Ledger.Begin<Trained>(training.ItemCount);
            crew.Complete(step, stage, RequestOf, lotOf: null, stop);
            stage = null;
            return step.Replies.Select(reply => reply!.Result.ToByteArray());
        }
    }
}
