namespace AmlDl.Cluster.Partitions;

/// <summary>The parts of one job, as a client or a node reaches them.</summary>
internal interface IParts
{
    byte[] Read(string part);

    void Write(string part, byte[] bytes);
}
