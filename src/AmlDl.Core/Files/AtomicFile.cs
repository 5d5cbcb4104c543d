using System.IO.Compression;

namespace AmlDl.Core.Files;

/// <summary>
/// Writes a file whole or not at all: into a neighbour first, which then takes its name. A name that ends in
/// <c>.gz</c> is gzipped.
/// </summary>
internal static class AtomicFile
{
    /// <exception cref="UnavailableException">The file could not be written. An older one is untouched.</exception>
    public static void Write(string path, Action<Stream> write) => Guard(path, () =>
    {
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        var target = FinalTarget(path);
        var draft = DraftName(target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                WriteContent(path, stream, write);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    });

    /// <summary>Fails now if <paramref name="path"/> cannot be written, before a long job is spent on it.</summary>
    public static void CheckWritable(string path) => Guard(path, () =>
    {
        if (!IsDevice(path))
        {
            File.Create(DraftName(FinalTarget(path)), 1, FileOptions.DeleteOnClose).Dispose();
        }
    });

    private static void WriteContent(string path, Stream stream, Action<Stream> write)
    {
        if (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            using var packed = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            write(packed);
        }
        else
        {
            write(stream);
        }
    }

    // Renaming over /dev/null or /dev/stdout would replace the device with a file.
    private static bool IsDevice(string path) =>
        Path.GetFullPath(path) is var full
        && (Path.GetDirectoryName(full) is "/dev" or "/dev/fd" || full.StartsWith("/proc/", StringComparison.Ordinal));

    private static string FinalTarget(string path)
    {
        if (Directory.Exists(path))
        {
            throw new IOException("it is a folder");
        }

        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static string DraftName(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $".amldl-{Path.GetRandomFileName()}.tmp");

    private static void Guard(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = failure switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => failure.Message.Split(" : '")[0],
            };
            throw new UnavailableException($"cannot write it: {reason}", new SourceLocation(path), failure);
        }
    }
}
