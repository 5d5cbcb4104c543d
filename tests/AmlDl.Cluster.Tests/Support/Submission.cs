using AmlDl.Cluster.Client;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Partitions;
using AmlDl.Learning;
using Google.Protobuf;

namespace AmlDl.Cluster.Tests.Support;

/// <summary>A job whose parts are all in memory, so that a test can look at them, change them and send them.</summary>
internal sealed record Submission(JobRequest Request) : IParts
{
    public static Greeting RoomyNodes => new() { NodeCount = 3, NodeMemory = 1L << 30 };

    public string Job { get; init; } = JobIds.Draw();

    public Dictionary<string, byte[]> Parts { get; } = new() { [PartNames.Presentation] = [] };

    public Layout Layout => Layout.Parser.ParseFrom(Parts[PartNames.Layout]);

    public static Submission Of(
        string title, Embedding embedding, int? partitions, int explain, ModelOptions model, Greeting nodes = null)
    {
        var job = new Submission(new JobRequest());
        var request = new EmbeddingPacker(job, model)
            .Finish(title, embedding, explain, partitions, () => nodes ?? RoomyNodes);
        return job with { Request = request };
    }

    public static Submission Of(PreparedRows data, TimeSpan? time) =>
        new(new JobRequest { Title = "learn", Learn = LearnRequest.Of(time) })
        {
            Parts = { [PartNames.Training] = data.ToBytes() },
        };

    /// <summary>A check with the worst cuts: constants go to the partitions in turn, for many rounds.</summary>
    public static Submission Scattered(Embedding embedding, int partitions, int explain)
    {
        var job = Of("check", embedding, 1, explain, null);
        var (layout, constants) = (job.Layout, Enumerable.Range(0, embedding.ConstantCount).ToArray());
        layout.Plan = Layout.Types.Plan.Sharded;
        layout.Sizes.AddRange(new long[partitions]);
        long[] starts = [.. constants.Select(c => Cuts.KeyOf(c, 0))];
        layout.Cuts = new Cuts(starts, [.. constants.Select(c => c % partitions)]).Pack();
        job.Parts[PartNames.Layout] = layout.ToByteArray();
        return job;
    }

    public byte[] Read(string part) => Parts[part];

    public void Write(string part, byte[] bytes) => Parts.Add(part, bytes);
}

internal static class Submitting
{
    public static string Submit(
        this ClusterClient client, Submission job, IProgress<WorkProgress> progress, CancellationToken cancellation)
    {
        using var sender = new PartSender(Task.FromResult(client), job.Job, cancellation) { Progress = progress };
        foreach (var (name, bytes) in job.Parts)
        {
            sender.Write(name, bytes);
        }

        sender.Submit(job.Request);
        return job.Job;
    }
}
