using System.Diagnostics;

namespace AmlDl.Cluster.Monitoring;

/// <summary>
/// Passes on what a node logs, and counts faults. A fault that lasts would fill the log, so the same words about one
/// are passed on once a minute. Any thread may use it.
/// </summary>
internal sealed class NodeLog(Action<LogEntry> write)
{
    private const int MostRemembered = 1000;

    private static readonly TimeSpan RepeatInterval = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, long> faults = [];
    private readonly Dictionary<LogEntry, long> written = [];

    public void Write(LogEntry entry)
    {
        if (entry.Level == "info" || CountAndAdmit(entry))
        {
            write(entry);
        }
    }

    /// <summary>How often each event has come as a warning or an error, repeats included.</summary>
    public Dictionary<string, long> CountFaults()
    {
        lock (faults)
        {
            return new(faults);
        }
    }

    private bool CountAndAdmit(LogEntry fault)
    {
        lock (faults)
        {
            faults[fault.Event] = faults.GetValueOrDefault(fault.Event) + 1;

            // A change of membership is news each time.
            return fault.Event.StartsWith("member-", StringComparison.Ordinal) || !IsRepeat(fault);
        }
    }

    private bool IsRepeat(LogEntry entry)
    {
        if (written.TryGetValue(entry, out var time) && Stopwatch.GetElapsedTime(time) < RepeatInterval)
        {
            return true;
        }

        if (written.Count == MostRemembered)
        {
            written.Clear();
        }

        written[entry] = Stopwatch.GetTimestamp();
        return false;
    }
}
