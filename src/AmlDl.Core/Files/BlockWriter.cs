namespace AmlDl.Core.Files;

/// <summary>Cuts what is written into blocks of one size, so that no array has to hold it all.</summary>
/// <param name="blockBytes">The size of each block but the last.</param>
/// <param name="take">Gets each block to keep, once a byte follows it.</param>
internal sealed class BlockWriter(int blockBytes, Action<ReadOnlyMemory<byte>> take) : WriteOnlyStream
{
    private byte[] block = [];
    private int filled;

    /// <summary>The last block, which has not been handed over. It is empty only if nothing was written.</summary>
    public ReadOnlyMemory<byte> Rest => block.AsMemory(0, filled);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (filled == blockBytes)
            {
                take(block);
                (block, filled) = (new byte[blockBytes], 0);
            }

            var count = Math.Min(buffer.Length, blockBytes - filled);
            if (filled + count > block.Length)
            {
                Array.Resize(ref block, Math.Min(2 * (filled + count), blockBytes));
            }

            buffer[..count].CopyTo(block.AsSpan(filled));
            buffer = buffer[count..];
            filled += count;
        }
    }
}
