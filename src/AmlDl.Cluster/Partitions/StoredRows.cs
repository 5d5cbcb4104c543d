using AmlDl.Cluster.Protocol;
using AmlDl.Learning;

namespace AmlDl.Cluster.Partitions;

/// <summary>The rows of a job in the store, which its client has dealt into parts.</summary>
internal static class StoredRows
{
    /// <summary>Loads a part, and has it answer.</summary>
    public static byte[] Answer(
        IParts parts, PartHeader header, AskPart asked, int threads, CancellationToken cancellation)
    {
        var chunks = Enumerable.Range(0, asked.Chunks).Select(chunk => parts.Read(PartNames.Rows(asked.Part, chunk)));
        return new TablePart(header, asked.Part, chunks, Aml.ReadRules)
            .Answer(asked.Request.ToByteArray(), threads, progress: null, cancellation);
    }
}
