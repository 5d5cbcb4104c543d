using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using AmlDl.Core;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Models;
using AmlDl.Core.Models.Crossing;
using AmlDl.Core.Models.Storage;

namespace AmlDl.Cluster.Jobs;

/// <summary>Builds a model with the local <see cref="ModelBuilder"/>, whose rounds the learners do.</summary>
internal static class ModelStage
{
    /// <param name="run">The job.</param>
    /// <param name="request">The model to build.</param>
    /// <param name="blocks">The blocks of each lot, as the check found them.</param>
    public static async Task<ModelOutcome> RunAsync(JobRun run, ModelRequest request, int[] blocks)
    {
        run.Control.Report(new WorkProgress("loading", 0, 0));
        var duples = await run.LoadAsync(run.Data.Duples);
        var from = request.Continues ? await run.LoadAsync(new Held<Model>(() => ReadModel(run.Data))) : null;
        var names = request.Continues ? await run.LoadAsync(new Held<ConstantTable>(duples.ReadNames)) : new();
        var options = request.ToOptions(from) with { Threads = run.Workplace.Kernels.Count };
        var grows = options.Method == ModelMethod.Grow;
        using var crew = new Crew(run, grows ? Load.Types.Work.Lots : Load.Types.Work.Crossing);
        IModelSubject subject = grows
            ? new SpreadSubject(run, crew, duples, blocks) { Constants = names }
            : await HoldAsync(run, crew, options, names);
        return await JobRun.OnOwnThreadAsync(() => Build(run, subject, options));
    }

    /// <summary>Crossing needs the whole embedding on the job's node too.</summary>
    private static async Task<HeldSubject> HoldAsync(JobRun run, Crew crew, ModelOptions options, ConstantTable names)
    {
        var (_, indexed) = await run.LoadAsync(run.Data.Whole);
        var parts = options.Method == ModelMethod.Sparse ? await run.LoadAsync(run.Data.Parts) : null;

        // Each step of full crossing needs the whole of the one before, so it stays on the job's node.
        IRounds CreateRounds(int[] negatives) => parts is null
            ? new FreestModel(Part.Split(indexed.Embedding, indexed.Rules), options, run.Control)
            : new SpreadCrossing(run.Ledger, crew, parts);
        return new HeldSubject(indexed, CreateRounds) { Constants = names };
    }

    private static Model ReadModel(JobData data) =>
        ModelFile.Read(new InputFile(PartNames.From, data.Open(PartNames.From)));

    private static ModelOutcome Build(JobRun run, IModelSubject subject, ModelOptions options)
    {
        var (control, ledger) = (run.Control, run.Ledger);
        using var halt = CancellationTokenSource.CreateLinkedTokenSource(control.Abort);
        CancellationTokenSource? deadline = null;
        try
        {
            // Neither the clock nor the user may stop a job before it is back where it was.
            ledger.StartTraining();
            ledger.WhenReplayed(() =>
            {
                deadline = Deadline.After(options.Time - ledger.TrainingTime, control.Stop);
                deadline.Token.Register(halt.Cancel);
            });
            var result = ModelBuilder.Build(
                subject, options with { Time = options.Time is null ? null : TimeSpan.MaxValue }, control, halt.Token);
            control.Abort.ThrowIfCancellationRequested();
            var isOutOfTime = result.Stopped == StopReason.Interrupted && !control.Stop.IsCancellationRequested;
            var atoms = (subject as SpreadSubject)?.Grown.Batches ?? Sets.Batches(result.Model.Atoms);
            return ModelOutcome.Of(result, atoms, isOutOfTime ? StopReason.Time : result.Stopped, ledger.TrainingTime);
        }
        finally
        {
            deadline?.Dispose();
        }
    }
}
