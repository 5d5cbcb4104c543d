using AmlDl.Core.Files;

namespace AmlDl.Learning.Parts;

/// <summary>Bytes on disk that only this process can read, and that are gone when it ends, however it ends.</summary>
internal sealed class TemporaryFile : IDisposable
{
    private readonly FileStream file = Guard(Create);

    /// <summary>The content of a stream, to be read more than once.</summary>
    public static TemporaryFile CopyOf(InputFile input, CancellationToken cancellation)
    {
        using var source = input.Open();
        var copy = new TemporaryFile();
        try
        {
            var buffer = new byte[1 << 16];
            while (source.Read(buffer) is > 0 and var count)
            {
                cancellation.ThrowIfCancellationRequested();
                copy.Append(buffer.AsMemory(0, count));
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>Adds bytes, and gives their place.</summary>
    /// <exception cref="UnavailableException">The disk is full.</exception>
    public (long Start, int Length) Append(ReadOnlyMemory<byte> bytes) => Guard(() =>
    {
        var start = file.Seek(0, SeekOrigin.End);
        file.Write(bytes.Span);
        return (start, bytes.Length);
    });

    public byte[] Read((long Start, int Length) place) => Guard(() =>
    {
        var bytes = new byte[place.Length];
        file.Position = place.Start;
        file.ReadExactly(bytes);
        return bytes;
    });

    /// <summary>All the bytes. Closing the stream leaves the file open.</summary>
    public Stream OpenRead() => new Reader(file);

    public void Dispose() => file.Dispose();

    private static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var closing = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, closing);
        if (!OperatingSystem.IsWindows())
        {
            // The content outlives its name for as long as it is open, so even a killed process leaves nothing.
            File.Delete(path);
        }

        return file;
    }

    private static T Guard<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var reason = Directory.Exists(Path.GetTempPath()) ? failure.Message.Split(" : '")[0] : "it does not exist";
            throw new UnavailableException(
                $"cannot keep the rows in this temporary folder: {reason}; name another in TMPDIR",
                new SourceLocation(Path.GetTempPath()),
                failure);
        }
    }

    private sealed class Reader(FileStream file) : ForwardStream(Null)
    {
        private long position;

        public override int Read(Span<byte> buffer)
        {
            var count = RandomAccess.Read(file.SafeFileHandle, buffer, position);
            position += count;
            return count;
        }
    }
}
