using System.Collections.Concurrent;
using System.Diagnostics;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;
using Google.Protobuf;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// One attempt at a job on one node: its stages in order, its checkpoints, and what the stages share.
/// </summary>
internal sealed class JobRun(Workplace workplace, JobControl control)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<EntityId, bool> engaged = [];

    public Workplace Workplace => workplace;

    public JobControl Control => control;

    public JobData Data { get; } = workplace.DataOf(control.History.Job);

    /// <summary>The job's parts, for a thread that may block for as long as the store is down.</summary>
    public IParts Parts => new PatientParts(this);

    public Ledger Ledger { get; private set; } = null!;

    /// <inheritdoc cref="JobRunner"/>
    public async Task<Ended> RunAsync()
    {
        var ended = new Ended();
        try
        {
            var usable = control.History.Checkpoints.FindAll(checkpoint => checkpoint.Release == Release.Current);
            Ledger = new Ledger(usable, Parts);
            var result = await RunWithCheckpointsAsync(control.History.Accepted!.Request);
            var part = await OnOwnThreadAsync(() => Store("result", result));
            var isCut = (result.Model?.Ending ?? result.Learn?.Ending) == Ending.Interrupted;
            (ended.State, ended.ResultPart) = (isCut ? JobState.Cancelled : JobState.Done, part);
        }
        catch (Exception failure) when (!control.Abort.IsCancellationRequested)
        {
            var isStopped = failure is OperationCanceledException && control.Stop.IsCancellationRequested;
            (ended.State, ended.Failure) = isStopped
                ? (JobState.Cancelled, null)
                : (JobState.Failed, Fault.Of(failure));
        }

        foreach (var entity in engaged.Keys)
        {
            workplace.Entities.Dismiss(entity);
        }

        ended.Traffic = control.Meter.Read();
        return ended;
    }

    /// <summary>Calls a shard of this job, for as long as it takes.</summary>
    public Task<TReply> CallAsync<TReply>(EntityKind kind, int number, IMessage request, CancellationToken cancellation)
        where TReply : class, IMessage
    {
        var entity = new EntityId(kind, Data.Job, number);
        engaged[entity] = true;
        var caller = workplace.Entities.CallerOf(entity, control.Meter);
        return PatientlyAsync(() => caller.CallAsync<TReply>(request, cancellation), cancellation);
    }

    public Task<T> LoadAsync<T>(Held<T> held) => PatientlyAsync(held.GetAsync, control.Abort);

    /// <summary>Stores a message of any size under a fresh name, and gives that. It blocks its thread.</summary>
    public string Store(string kind, IMessage content)
    {
        var part = PartNames.Fresh(kind);
        Parts.WriteMessage(part, content);
        return part;
    }

    /// <summary>Runs the same blocking code as a local job, on a thread that is not the dispatcher's.</summary>
    public static Task<T> OnOwnThreadAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private async Task<T> PatientlyAsync<T>(Func<Task<T>> attempt, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await attempt();
            }
            catch (TransientException failure)
            {
                control.Report(control.Progress with { Detail = $"waiting, because {failure.Message}" });
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }

    private async Task<JobResult> RunWithCheckpointsAsync(JobRequest request)
    {
        using var over = new CancellationTokenSource();
        var saving = SaveNowAndThenAsync(over.Token);
        try
        {
            return await RunStagesAsync(request);
        }
        finally
        {
            await over.CancelAsync();
            await saving;
            if (control.Abort.IsCancellationRequested)
            {
                SaveCheckpoints();
            }
        }
    }

    private async Task<JobResult> RunStagesAsync(JobRequest request)
    {
        using var halt = CancellationTokenSource.CreateLinkedTokenSource(control.Stop, control.Abort);
        if (request.Learn is not null)
        {
            var learning = request.Learn.Chunks.Count > 0
                ? PartsStage.RunAsync(this, request.Learn, halt.Token)
                : LearnStage.RunAsync(this, request.Learn, halt.Token);
            return new JobResult { Learn = await learning };
        }

        var stage = new CheckStage(this, await LoadAsync(Data.Duples));
        var check = await OnOwnThreadAsync(() => stage.Run(request.Check, halt.Token));
        var wantsModel = request.Model is not null && check.Conflicts.Count == 0;
        return new JobResult
        {
            Check = check,
            Model = wantsModel ? await ModelStage.RunAsync(this, request.Model!, stage.Blocks) : null,
        };
    }

    /// <summary>
    /// A failure costs a twentieth of the time so far: at least a second's work, and at most a minute's.
    /// </summary>
    private async Task SaveNowAndThenAsync(CancellationToken over)
    {
        var clock = Stopwatch.StartNew();
        while (await Pause.ForAsync(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 20, 1, 60)), over))
        {
            SaveCheckpoints();
        }
    }

    private void SaveCheckpoints()
    {
        try
        {
            Ledger.Save(SaveCheckpoint);
        }
        catch (Exception failure)
        {
            // The job goes on without the store for as long as it can, and the entries wait for the next time.
            workplace.Log(LogEntry.Warning("checkpoint-failed", Fault.Of(failure).Message, Data.Job));
        }
    }

    private void SaveCheckpoint(Checkpointed checkpoint, IMessage content)
    {
        // A second attempt keeps the name, and so completes the pieces of the first.
        checkpoint.Part = checkpoint.Part is "" ? PartNames.Fresh(PartNames.Checkpoint) : checkpoint.Part;
        Data.WritePacked(checkpoint.Part, content);
        checkpoint.Release = Release.Current;
        checkpoint.TrainingSeconds = Ledger.TrainingTime.TotalSeconds;
        checkpoint.Traffic = control.Meter.Read();
        control.Record(checkpoint);
    }

    private sealed class PatientParts(JobRun run) : IParts
    {
        public Piece Get(string part, int index) => Patiently(() => run.Data.Get(part, index));

        public void Put(string part, int index, Piece piece) => Patiently(() =>
        {
            run.Data.Put(part, index, piece);
            return piece;
        });

        private Piece Patiently(Func<Piece> attempt) =>
            run.PatientlyAsync(() => Task.FromResult(attempt()), run.Control.Abort).GetAwaiter().GetResult();
    }
}
