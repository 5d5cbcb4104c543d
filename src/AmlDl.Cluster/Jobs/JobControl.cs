using System.Diagnostics;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Jobs;

/// <summary>Does a job, or what is left of it. It throws only when it is aborted.</summary>
internal delegate Task<Ended> JobRunner(JobControl control);

/// <summary>What a job's actor and its run, which is on other threads, share.</summary>
/// <param name="History">The job as it was when the run began.</param>
/// <param name="Record">Has the actor store an event.</param>
/// <param name="Stop">The user wants the job to end with what it has.</param>
/// <param name="Abort">The job is leaving this node, and will go on from its checkpoints elsewhere.</param>
internal sealed record JobControl(
    JobHistory History, Action<Checkpointed> Record, CancellationToken Stop, CancellationToken Abort)
    : IProgress<WorkProgress>
{
    private volatile WorkProgress progress = new("starting", 0, 0);

    public TrafficMeter Meter { get; } = new(History.Traffic);

    /// <summary>When the run began, or later had its last checkpoint in the journal.</summary>
    public long SavedTimestamp { get; set; } = Stopwatch.GetTimestamp();

    public WorkProgress Progress => progress;

    public void Report(WorkProgress value) => progress = value;
}
