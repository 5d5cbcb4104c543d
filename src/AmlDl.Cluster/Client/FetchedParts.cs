using AmlDl.Cluster.Partitions;

namespace AmlDl.Cluster.Client;

/// <summary>The parts of a job that has been submitted.</summary>
internal sealed class FetchedParts(ClusterClient client, string job, CancellationToken cancellation) : IParts
{
    public byte[] Read(string part) => client.Read(job, part, cancellation);

    public void Write(string part, byte[] bytes) => throw new NotSupportedException("The job has been submitted.");
}
