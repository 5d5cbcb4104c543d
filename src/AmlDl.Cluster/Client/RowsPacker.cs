using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Learning;

namespace AmlDl.Cluster.Client;

/// <summary>Turns a table into the parts of a job as a <see cref="PartDealer"/> deals its rows.</summary>
internal sealed class RowsPacker(IParts parts)
{
    // Training codes the cells beside the table, and pairs of columns too.
    private const int MemoryForEachByte = 4;

    private readonly Dictionary<int, (int Chunks, long Bytes)> dealt = [];

    public void Add(int part, byte[] chunk)
    {
        var (chunks, bytes) = dealt.GetValueOrDefault(part);
        dealt[part] = (chunks + 1, bytes + chunk.Length);
        parts.Write(PartNames.Rows(part, chunks), chunk);
    }

    /// <summary>Writes the rest of the job, and gives its request.</summary>
    /// <exception cref="InputException">Nothing can be learned from the table.</exception>
    public JobRequest Finish(PartHeader header, LearnOptions options, int shownAtoms)
    {
        parts.Write(PartNames.Training, PartTraining.Plan(header, options));
        parts.Write(PartNames.Header, header.ToBytes());
        var chunks = Enumerable.Range(0, header.Parts).Select(part => dealt[part].Chunks);
        return new JobRequest
        {
            Title = "learn",
            Learn = new LearnRequest { Chunks = { chunks }, ShownAtoms = shownAtoms },
            NodeBytes = MemoryForEachByte * dealt.Values.Max(part => part.Bytes),
        };
    }
}
