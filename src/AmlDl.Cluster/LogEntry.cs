namespace AmlDl.Cluster;

/// <summary>Something that happened on a node.</summary>
/// <param name="Level">"info", "warning" or "error".</param>
/// <param name="Event">A fixed word for its kind.</param>
/// <param name="Message">A sentence about it.</param>
/// <param name="Job">The job that it concerns, if any.</param>
internal sealed record LogEntry(string Level, string Event, string Message, string? Job = null)
{
    public static LogEntry Info(string kind, string message, string? job = null) => new("info", kind, message, job);

    public static LogEntry Warning(string kind, string message, string? job = null) =>
        new("warning", kind, message, job);

    public static LogEntry Error(string kind, string message) => new("error", kind, message);
}
