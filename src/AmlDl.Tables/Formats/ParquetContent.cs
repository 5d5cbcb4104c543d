using System.Reflection;
using Parquet.Meta;

namespace AmlDl.Tables.Formats;

/// <summary>
/// The bytes of a Parquet file, whose end is an error. Where damage leads the library to the end in the middle of a
/// number, it would go on asking for the next byte for ever.
/// </summary>
internal sealed class ParquetContent(Stream source) : Stream
{
    private const int TailBytes = 8;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => source.Length;

    public override long Position
    {
        get => source.Position;
        set => source.Position = value;
    }

    /// <summary>
    /// The library parses the footer from a copy of its own, so its parser is first tried on a copy that ends in an
    /// error. The parser is not public; a version of the library that lacks it goes unchecked.
    /// </summary>
    public void CheckFooter()
    {
        using var tail = new BinaryReader(source, System.Text.Encoding.UTF8, leaveOpen: true);
        source.Seek(-TailBytes, SeekOrigin.End);
        var length = tail.ReadUInt32();
        source.Seek(-TailBytes - length, SeekOrigin.End);
        using var footer = new ParquetContent(new MemoryStream(tail.ReadBytes(checked((int)length))));
        var parser = typeof(FileMetaData).Assembly.GetType("Parquet.Meta.Proto.ThriftCompactProtocolReader");
        if (parser?.GetConstructor([typeof(Stream)]) is { } create)
        {
            const BindingFlags Hidden = BindingFlags.Static | BindingFlags.NonPublic;
            typeof(FileMetaData).GetMethod("Read", Hidden, [parser])?.Invoke(null, [create.Invoke([footer])]);
        }
    }

    public override int ReadByte() => source.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();

    public override int Read(Span<byte> buffer) => source.Read(buffer) is var count && (count > 0 || buffer.IsEmpty)
        ? count
        : throw new EndOfStreamException();

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        ValueTask.FromResult(Read(buffer.Span));

    public override long Seek(long offset, SeekOrigin origin) => source.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }
}
