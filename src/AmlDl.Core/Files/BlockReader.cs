namespace AmlDl.Core.Files;

/// <summary>Reads blocks as one stream, and asks for each only when the one before is used up.</summary>
/// <param name="blockAt">Gives a block by its number from 0.</param>
/// <param name="length">Where the stream ends, which may be before the blocks do.</param>
internal sealed class BlockReader(Func<int, ReadOnlyMemory<byte>> blockAt, long length) : ForwardStream(Null)
{
    private ReadOnlyMemory<byte> unread;
    private int next;
    private long position;

    public override long Length => length;

    public override long Position => position;

    public override int Read(Span<byte> buffer)
    {
        var wanted = (int)Math.Min(buffer.Length, length - position);
        while (wanted > 0 && unread.IsEmpty)
        {
            unread = blockAt(next);
            next++;
        }

        var count = Math.Min(wanted, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        position += count;
        return count;
    }

    public override int ReadByte()
    {
        Span<byte> one = [0];
        return Read(one) == 0 ? -1 : one[0];
    }
}
