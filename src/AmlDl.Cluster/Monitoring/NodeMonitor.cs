using System.Diagnostics;
using System.Net;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Monitoring;

/// <summary>The pages of <c>node --http</c>. They tell nothing of a job but its id.</summary>
internal sealed class NodeMonitor(Node node, NodeLog log, Watchdog watchdog)
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMinutes(1);

    // Less than a scraper or a probe usually waits, so that a store that hangs does not hide the rest.
    private static readonly TimeSpan StorePatience = TimeSpan.FromSeconds(4);

    private readonly Lock asking = new();
    private Task<Dictionary<JobState, long>>? storeAnswer;
    private (long Timestamp, long Failures)? lastGoodProbe;

    public Dictionary<string, Func<Task<Page>>> Pages => new()
    {
        ["/metrics"] = async () => new Page(HttpStatusCode.OK, await MeasureAsync()),
        ["/healthz"] = () => Task.FromResult(Verdict("alive", watchdog.Complaint)),
        ["/readyz"] = async () => Verdict("ready", Unreadiness() ?? (await AskStoreAsync()).Failure),
    };

    private static Page Verdict(string well, string? objection) => objection is null
        ? new Page(HttpStatusCode.OK, $"{well}\n")
        : new Page(HttpStatusCode.ServiceUnavailable, $"not {well}: {objection}\n");

    private static void AddMemory(Exposition metrics)
    {
        metrics.Add("process_resident_memory_bytes", "The memory that the process holds.", Environment.WorkingSet);
        metrics.Add("amldl_heap_bytes", "The managed heap, with its garbage.", GC.GetTotalMemory(false));
        metrics.Add("amldl_heap_limit_bytes", "What the heap may grow to.", MemoryRole.Own);
        metrics.Add(
            "amldl_gc_pause_seconds_total",
            "The time for which the collector has stopped the node.",
            GC.GetTotalPauseDuration().TotalSeconds);
    }

    private string? Unreadiness() =>
        !node.Describe().IsReady ? "it is not a member of a cluster"
        : node.Credentials?.OwnObjection() is { } objection ? $"its certificate is not trusted: {objection}"
        : watchdog.Complaint;

    /// <summary>However many ask, the store has one question at a time.</summary>
    private async Task<(Dictionary<JobState, long>? Jobs, string? Failure)> AskStoreAsync()
    {
        Task<Dictionary<JobState, long>> answer;
        lock (asking)
        {
            answer = storeAnswer = storeAnswer is { IsCompleted: false } ? storeAnswer : Task.Run(ExamineStore);
        }

        try
        {
            return (await answer.WaitAsync(StorePatience), null);
        }
        catch (TransientException failure)
        {
            return (null, failure.Message);
        }
        catch (TimeoutException)
        {
            return (null, $"the store {node.Store.Database.Name} does not answer");
        }
    }

    /// <summary>
    /// A probe writes a whole piece, which is too much for every few seconds. The node writes a little each second
    /// anyway, so a good probe stands for a while, unless anything has failed since.
    /// </summary>
    private Dictionary<JobState, long> ExamineStore()
    {
        var failures = node.Store.Database.Failures;
        if (lastGoodProbe is not { } last
            || last.Failures != failures
            || Stopwatch.GetElapsedTime(last.Timestamp) > ProbeInterval)
        {
            node.Store.Probe(Piece.MostBytes);
            lastGoodProbe = (Stopwatch.GetTimestamp(), failures);
        }

        return node.Store.Jobs.CountByState();
    }

    private async Task<string> MeasureAsync()
    {
        var metrics = new Exposition();
        var (jobs, _) = await AskStoreAsync();
        var cluster = node.Describe();
        metrics.Add("amldl_ready", "Whether /readyz answers with 200.", jobs is null || Unreadiness() != null ? 0 : 1);
        metrics.Add("amldl_store_up", "Whether the store can be read and written.", jobs is null ? 0 : 1);
        metrics.Add("amldl_members", "The members of the cluster.", cluster.Members.Count);
        metrics.Add("amldl_members_unreachable", "The members that do not answer.", cluster.Unreachable.Count);
        if (jobs is not null)
        {
            var states = Enum.GetValues<JobState>().Select(state => (
                state == JobState.Unknown ? "uploading" : state.ToString().ToLowerInvariant(),
                (double)jobs.GetValueOrDefault(state)));
            metrics.Add("amldl_jobs", "The jobs of the whole cluster.", "state", states);
        }

        AddWork(metrics);
        AddMemory(metrics);
        if (node.Credentials is { } credentials)
        {
            metrics.Add(
                "amldl_certificate_expiry_timestamp_seconds",
                "When the certificate in use runs out.",
                credentials.Expiry.ToUnixTimeSeconds());
        }

        metrics.Add(
            "amldl_faults_total",
            "Warnings and errors, with the repeats that the log leaves out.",
            "event",
            log.CountFaults().Select(fault => (fault.Key, (double)fault.Value)));
        return metrics.ToString();
    }

    private void AddWork(Exposition metrics)
    {
        metrics.Add(
            "amldl_checkpoint_age_seconds",
            "For each job that runs here, the time since its last checkpoint or its start.",
            "id",
            node.Runs.Select(run => (run.History.Job, Stopwatch.GetElapsedTime(run.SavedTimestamp).TotalSeconds)));

        var answered = node.Answered.Read();
        metrics.Add("amldl_work_pieces_total", "The pieces of work that were done here.", answered.Calls.Values.Sum());
        metrics.Add("amldl_work_bytes_total", "The bytes of their requests and replies.", answered.Bytes);

        var store = node.Store;
        (string Word, Tally Count)[] tallies =
            [("written", store.Written), ("read", store.Fetched), ("refused", store.Refused)];
        metrics.Add(
            "amldl_store_pieces_total",
            "The pieces of data that this node has moved to and from the store.",
            "outcome",
            tallies.Select(tally => (tally.Word, (double)tally.Count.Pieces)));
        metrics.Add(
            "amldl_store_bytes_total",
            "Their bytes.",
            "outcome",
            tallies.Select(tally => (tally.Word, (double)tally.Count.Bytes)));
    }
}
