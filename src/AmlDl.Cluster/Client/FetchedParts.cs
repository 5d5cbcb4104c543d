using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Client;

/// <summary>The parts of a job that has been submitted.</summary>
internal sealed class FetchedParts(ClusterClient client, string job, CancellationToken cancellation) : IParts
{
    public Piece Get(string part, int index) => client.Get(job, part, index, cancellation);

    public void Put(string part, int index, Piece piece) =>
        throw new NotSupportedException("The job has been submitted.");
}
