using System.Globalization;
using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Cluster;

/// <summary>Shows the statuses of jobs: a line each, or JSON with every figure.</summary>
internal static class JobTable
{
    public static void Write(Invocation invocation, IReadOnlyList<JobStatus> jobs)
    {
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                json.WriteStartArray("jobs");
                foreach (var job in jobs)
                {
                    WriteJson(json, job);
                }

                json.WriteEndArray();
            });
            return;
        }

        WriteLine(invocation, "job", "command", "state", "accepted (UTC)", "seconds", "");
        foreach (var job in jobs)
        {
            var accepted = AcceptedAt(job).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
            var seconds = SecondsOf(job).ToString("F1", CultureInfo.InvariantCulture);
            WriteLine(invocation, job.Job, job.Accepted.Request.Title, StateOf(job), accepted, seconds, RemarkOn(job));
        }
    }

    private static void WriteLine(
        Invocation invocation,
        string job,
        string command,
        string state,
        string accepted,
        string seconds,
        string remark) =>
        invocation.Output.WriteLine(
            Phrase.Printable($"{job,-12}  {command,-7}  {state,-9}  {accepted,-19}  {seconds,9}  {remark}".TrimEnd()));

    private static string StateOf(JobStatus job) => job.State.ToString().ToLowerInvariant();

    private static DateTimeOffset AcceptedAt(JobStatus job) =>
        DateTimeOffset.FromUnixTimeMilliseconds(job.Accepted.UnixMilliseconds);

    private static double SecondsOf(JobStatus job)
    {
        var until = job.Ended?.UnixMilliseconds ?? DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        return Math.Max(0, until - job.Accepted.UnixMilliseconds) / 1000.0;
    }

    private static string RemarkOn(JobStatus job) => job.Ended is null
        ? $"{job.Stage} {job.Done}{(job.Total > 0 ? $"/{job.Total}" : "")}  {job.Detail}".TrimEnd()
        : job.Ended.Failure?.Message ?? "";

    private static void WriteJson(Utf8JsonWriter json, JobStatus job)
    {
        json.WriteStartObject();
        json.WriteString("job", job.Job);
        json.WriteString("command", job.Accepted.Request.Title);
        json.WriteString("state", StateOf(job));
        json.WriteString("remark", RemarkOn(job));
        json.WriteString("accepted", AcceptedAt(job));
        json.WriteNumber("seconds", SecondsOf(job));
        json.WriteString("node", job.Node);
        json.WriteNumber("starts", job.Starts);
        json.WriteNumber("checkpoints", job.Checkpoints);
        json.WriteNumber("bytes_uploaded", job.Accepted.Request.UploadedBytes);
        json.WriteNumber("bytes_sent", job.Traffic.Bytes);
        json.WriteNumber("closure_rounds", job.Traffic.ClosureRounds);
        json.WriteNumber("longest_closure", job.Traffic.LongestClosure);
        json.WriteNumber("repeats", job.Traffic.Repeats);
        WriteByNode(json, "calls", job.Traffic.Calls);
        WriteByNode(json, "positives", job.Traffic.Positives);
        json.WriteEndObject();
    }

    private static void WriteByNode(Utf8JsonWriter json, string field, IDictionary<string, long> counts)
    {
        json.WriteStartObject(field);
        foreach (var (node, count) in counts.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            json.WriteNumber(node, count);
        }

        json.WriteEndObject();
    }
}
