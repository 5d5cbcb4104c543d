namespace AmlDl.Core.Files;

/// <summary>Shows the first bytes of a stream, even of a pipe, and then reads it from its start.</summary>
internal sealed class PeekableStream : ForwardStream
{
    private ReadOnlyMemory<byte> head;

    public PeekableStream(Stream source, int headBytes)
        : base(source)
    {
        var bytes = new byte[headBytes];
        head = bytes.AsMemory(0, source.ReadAtLeast(bytes, headBytes, throwOnEndOfStream: false));
    }

    /// <summary>The first bytes that have not been read yet.</summary>
    public ReadOnlySpan<byte> Head => head.Span;

    /// <summary>Passes over <paramref name="count"/> bytes of <see cref="Head"/>.</summary>
    public void Skip(int count) => head = head[count..];

    public override int Read(Span<byte> buffer)
    {
        if (head.IsEmpty)
        {
            return Source.Read(buffer);
        }

        var count = Math.Min(buffer.Length, head.Length);
        Head[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }
}
