using System.Diagnostics;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using AmlDl.Learning;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>Learns from a table in parts as one process would. Each node takes a part at a time.</summary>
internal sealed class PartsStage(JobRun run, LearnRequest request, Crew crew)
{
    private static readonly string[] Stages = ["learning parts", "calibrating", "scoring"];

    private ByteString[] answers = [];
    private int requests;

    public static async Task<LearnOutcome> RunAsync(JobRun run, LearnRequest request, CancellationToken halt)
    {
        var header = await run.LoadAsync(run.Data.Header);
        var plan = await run.LoadAsync(new Held<byte[]>(() => run.Data.Read(PartNames.Training)));
        using var crew = new Crew(run, Load.Types.Work.Parts);
        return await JobRun.OnOwnThreadAsync(() => new PartsStage(run, request, crew).Learn(header, plan, halt));
    }

    private LearnOutcome Learn(PartHeader header, byte[] plan, CancellationToken halt)
    {
        var clock = Stopwatch.StartNew();
        var training = new PartTraining(header, Ask, Aml.ReadRules);
        var result = training.Learn(plan, atOnce: run.Workplace.Entities.NodeCount, halt);
        var outcome = LearnOutcome.Of(result, clock.Elapsed);
        try
        {
            if (result.Stopped != StopReason.Interrupted)
            {
                training.Measure(result.Classifier, request.ShownAtoms, halt);
                outcome.Fits.AddRange(answers);
            }
        }
        catch (OperationCanceledException) when (halt.IsCancellationRequested)
        {
            outcome.Ending = Ending.Interrupted;
        }

        run.Control.Abort.ThrowIfCancellationRequested();
        return outcome;
    }

    private IEnumerable<byte[]> Ask(byte[] bytes, CancellationToken cancellation)
    {
        var step = run.Ledger.Begin<Trained>(request.Chunks.Count);
        var stage = Stages[request.Chunks.Count == 1 && requests > 0 ? ^1 : requests];
        requests++;
        try
        {
            crew.Complete(step, stage, part => request.Ask(part, bytes), lotOf: null, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The parts that are finished still count.
        }

        answers = [.. step.Replies.OfType<Trained>().Select(reply => reply.Result)];
        foreach (var answer in answers)
        {
            yield return answer.ToByteArray();
        }

        if (answers.Length < step.Replies.Count)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
