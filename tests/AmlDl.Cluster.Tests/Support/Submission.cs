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

    public Dictionary<(string Part, int Index), Piece> Pieces { get; } =
        new() { [(PartNames.Presentation, 0)] = Piece.Of(default, count: 1) };

    /// <summary>Small, so that every part that can have several pieces does.</summary>
    public int PieceBytes { get; init; } = 3000;

    /// <summary>The pieces that have been fetched.</summary>
    public int Reads { get; private set; }

    public Layout Layout => Layout.Parser.ParseFrom(this.Read(PartNames.Layout));

    public static Submission Of(
        string title, Embedding embedding, int? partitions, int explain, ModelOptions model, Greeting nodes = null)
    {
        var job = new Submission(new JobRequest());
        var request = new EmbeddingPacker(job, model)
            .Finish(title, embedding, explain, partitions, () => nodes ?? RoomyNodes);
        return job with { Request = request };
    }

    public static Submission Of(PreparedRows data, TimeSpan? time)
    {
        var job = new Submission(new JobRequest { Title = "learn", Learn = LearnRequest.Of(time) });
        job.Write(PartNames.Training, data.Write);
        return job;
    }

    /// <summary>A check with the worst cuts: constants go to the partitions in turn, for many rounds.</summary>
    public static Submission Scattered(Embedding embedding, int partitions, int explain)
    {
        var job = Of("check", embedding, 1, explain, null);
        var (layout, constants) = (job.Layout, Enumerable.Range(0, embedding.ConstantCount).ToArray());
        layout.Plan = Layout.Types.Plan.Sharded;
        layout.Sizes.AddRange(new long[partitions]);
        long[] starts = [.. constants.Select(c => Cuts.KeyOf(c, 0))];
        layout.Cuts = new Cuts(starts, [.. constants.Select(c => c % partitions)]).Pack();
        job.Pieces.Remove((PartNames.Layout, 0));
        job.Write(PartNames.Layout, layout.ToByteArray());
        return job;
    }

    public Piece Get(string part, int index)
    {
        Reads++;
        return Pieces[(part, index)];
    }

    public void Put(string part, int index, Piece piece) => Pieces.Add((part, index), piece);
}

internal static class Submitting
{
    public static string Submit(
        this ClusterClient client, Submission job, IProgress<WorkProgress> progress, CancellationToken cancellation)
    {
        using var sender = new PartSender(Task.FromResult(client), job.Job, cancellation) { Progress = progress };
        foreach (var ((part, index), piece) in job.Pieces)
        {
            sender.Put(part, index, piece);
        }

        sender.Submit(job.Request);
        return job.Job;
    }
}
