using AmlDl.Cluster.Protocol;
using AmlDl.Learning.Training;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>Trains a classifier with the local <see cref="Booster"/>, whose work items the learners do.</summary>
internal static class LearnStage
{
    public static async Task<LearnOutcome> RunAsync(JobRun run, LearnRequest request, CancellationToken halt)
    {
        run.Control.Report(new WorkProgress("loading", 0, 0));
        run.Ledger.StartTraining();
        var data = await run.LoadAsync(run.Data.Training);
        TimeSpan? time = request.HasSeconds ? TimeSpan.FromSeconds(request.Seconds) : null;
        return await JobRun.OnOwnThreadAsync(() => Train(run, new Booster(data), time, halt));
    }

    private static LearnOutcome Train(JobRun run, Booster booster, TimeSpan? time, CancellationToken halt)
    {
        using var crew = new Crew(run, Load.Types.Work.Learning);

        // Neither the clock nor the user may stop a job before it is back where it was.
        while (run.Ledger.RecallsNextStep(booster.ItemCount))
        {
            booster.Complete(RunRound(booster, halt));
        }

        var stopped = Learner.Train(booster, RunRound, time - run.Ledger.TrainingTime, run.Control, halt);
        run.Control.Abort.ThrowIfCancellationRequested();
        var classifier = booster.ToClassifier();
        return new LearnOutcome
        {
            Seconds = run.Ledger.TrainingTime.TotalSeconds,
            Classifier = UnsafeByteOperations.UnsafeWrap(classifier.ToBytes()),
            Ending = (Ending)stopped,
        };

        ItemResult[] RunRound(Booster state, CancellationToken stop)
        {
            var step = run.Ledger.Begin<Trained>(state.ItemCount);
            crew.Complete(
                step, item => new Train { Item = UnsafeByteOperations.UnsafeWrap(state.Item(item).ToBytes()) }, stop);
            return [.. step.Replies.Select(reply => ItemResult.FromBytes(reply!.Result.ToByteArray()))];
        }
    }
}
