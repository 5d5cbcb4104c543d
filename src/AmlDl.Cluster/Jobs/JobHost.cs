using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Jobs;

/// <summary>What a node offers the actors of its jobs.</summary>
/// <param name="Node">The node, as <c>host:port</c>.</param>
/// <param name="Store">Holds the jobs' parts.</param>
/// <param name="Queue">Tells when a job may start.</param>
/// <param name="Run">Runs one.</param>
/// <param name="Log">The node's log.</param>
internal sealed record JobHost(string Node, Store Store, JobQueue Queue, JobRunner Run, Action<LogEntry> Log);
