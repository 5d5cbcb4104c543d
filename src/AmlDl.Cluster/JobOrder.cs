using System.Diagnostics;
using AmlDl.Cluster.Client;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;
using AmlDl.Learning;

namespace AmlDl.Cluster;

/// <summary>
/// A job on its way to a cluster: it is packed by one of the verbs, then submitted and followed. Its input is sent as
/// it is read. Given flags to keep, it takes along all that a later client needs to show the result.
/// </summary>
internal sealed class JobOrder : IDisposable
{
    public const int MostPartitions = Cuts.MostTargets;

    private readonly string job = JobIds.Draw();
    private readonly PartSender parts;
    private readonly Presentation shown = new();
    private readonly bool isKept;
    private readonly CancellationToken cancellation;
    private JobRequest request = new();
    private Func<KeptInput, JobOutcome> outcomeOf = kept => kept.Restore();

    /// <param name="connecting">The cluster. Connecting takes a second or two, in which the input can be read.</param>
    /// <param name="keptFlags">The flags by which a later client shows the result; null if none will.</param>
    /// <param name="cancellation">Gives the upload up; or once the job runs, stops it.</param>
    public JobOrder(Task<ClusterJobs> connecting, IEnumerable<string>? keptFlags, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        parts = new PartSender(ClientOf(connecting), job, cancellation);
        isKept = keptFlags is not null;
        shown.Flags.AddRange(keptFlags ?? []);

        static async Task<ClusterClient> ClientOf(Task<ClusterJobs> jobs) => (await jobs.ConfigureAwait(false)).Client;
    }

    /// <summary>Packs a check, and with <paramref name="model"/> a model too if there is no conflict.</summary>
    /// <param name="command">The command's word.</param>
    /// <param name="load">Reads the embedding, and hands its duples to the outlet if it can.</param>
    /// <param name="printed">The lines that the program has printed by then.</param>
    /// <param name="partitions">The most partitions or lots; null to go by the nodes' memory.</param>
    /// <param name="explain">The conflicts to prove.</param>
    /// <param name="model">How to build the model.</param>
    public void Solve(
        string command,
        Func<DupleOutlet, LoadedEmbedding> load,
        IEnumerable<string> printed,
        int? partitions,
        int explain,
        ModelOptions? model)
    {
        var packer = new EmbeddingPacker(parts, model);
        var (embedding, readTime, expandTime) = load(packer);
        request = packer.Finish(command, embedding, explain, partitions, () => parts.Client.Survey(cancellation));
        (shown.ReadSeconds, shown.ExpandSeconds) = (readTime.TotalSeconds, expandTime.TotalSeconds);
        shown.Printed.AddRange(printed);
        shown.HasOrigins = isKept && StoredOrigins.TryWrite(parts, embedding.SourceMap, packer.DupleCount);
        shown.OriginsInPart = StoredOrigins.DuplesInPart;
        outcomeOf = kept => kept.Solved(shown, embedding);
    }

    /// <summary>Packs learning in which each node holds all rows, and gives the warnings about them.</summary>
    /// <exception cref="InputException">Nothing can be learned from the table.</exception>
    public IReadOnlyList<Diagnostic> Learn(Table table, Table? test, TimeSpan readTime, LearnOptions options)
    {
        var clock = Stopwatch.StartNew();
        var rows = PreparedRows.Of(table, options, cancellation);
        request = new JobRequest { Title = "learn", Learn = LearnRequest.Of(options.Time - clock.Elapsed) };
        parts.Write(PartNames.Training, rows.Write);
        shown.ReadSeconds = readTime.TotalSeconds;
        (shown.HasTable, shown.HasTest) = (isKept, isKept && test is not null);
        if (shown.HasTable)
        {
            parts.Write(PartNames.TrainTable, table.Write);
        }

        if (shown.HasTest)
        {
            parts.Write(PartNames.TestTable, test!.Write);
        }

        outcomeOf = kept => kept.Learned(shown, table, test);
        return rows.Warnings;
    }

    /// <summary>Packs learning from rows in parts.</summary>
    /// <param name="deal">Deals the rows to the given action, and gives what else there is to know.</param>
    /// <param name="shownAtoms">The atoms that the report will show.</param>
    /// <exception cref="InputException">Nothing can be learned from the table.</exception>
    public void LearnInParts(Func<Action<int, byte[]>, DealtTable> deal, int shownAtoms)
    {
        var clock = Stopwatch.StartNew();
        var packer = new RowsPacker(parts);
        using var table = deal(packer.Add);
        request = packer.Finish(table.Header, table.Options, shownAtoms);
        foreach (var stretch in table.Test?.Stretches ?? [])
        {
            parts.Write(PartNames.Nth(PartNames.TestTable, shown.TestParts++), stretch);
        }

        shown.ReadSeconds = clock.Elapsed.TotalSeconds;
        outcomeOf = kept => kept.LearnedInParts(shown);
    }

    /// <summary>Gives the job's id once it is in the store. From then on it does not need this client.</summary>
    public string Submit(IProgress<WorkProgress>? progress)
    {
        parts.Progress = progress;
        parts.WriteMessage(PartNames.Presentation, isKept ? shown : new Presentation());
        parts.Submit(request);
        return job;
    }

    /// <inheritdoc cref="ClusterClient.Follow"/>
    public JobOutcome? Follow(IProgress<WorkProgress>? progress)
    {
        // After Ctrl-C there may still be a model to save.
        var stored = new FetchedParts(parts.Client, job, CancellationToken.None);
        return parts.Client.Follow(job, progress, cancellation) is { } result
            ? outcomeOf(new KeptInput(stored, request, result))
            : null;
    }

    public void Dispose() => parts.Dispose();
}
