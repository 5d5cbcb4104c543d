namespace AmlDl.Cluster.Storage;

/// <summary>Counts pieces and their bytes. Any thread may use it.</summary>
internal sealed class Tally
{
    private long pieces;
    private long bytes;

    public long Pieces => Interlocked.Read(ref pieces);

    public long Bytes => Interlocked.Read(ref bytes);

    public void Add(int length)
    {
        Interlocked.Increment(ref pieces);
        Interlocked.Add(ref bytes, length);
    }
}
