using AmlDl.Core.Files;
using Microsoft.Win32.SafeHandles;

namespace AmlDl.Cli.Frame;

/// <summary>The reader of our output has gone, as <c>head</c> does. The command ends without a word.</summary>
internal sealed class ClosedPipeException : Exception;

/// <summary>
/// Standard output, which tells a closed pipe from a full disk. After either, it discards what it gets.
/// </summary>
/// <param name="target">Where the bytes go.</param>
/// <param name="isOptional">Whether a failure passes in silence, as one of standard error must.</param>
internal sealed class ResultStream(Stream target, bool isOptional = false) : WriteOnlyStream
{
    private const int BrokenPipe = 32;
    private bool hasFailed;

    /// <summary>
    /// The console's own stream hides a closed pipe, so a command would work on for nobody. A file stream reports it,
    /// but would not move the position that a redirected file shares with other processes. So pipes alone get one.
    /// </summary>
    public static Stream OpenStandardOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }
        }

        return Console.OpenStandardOutput();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            if (!hasFailed)
            {
                target.Write(buffer);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            hasFailed = true;
            if (!isOptional)
            {
                throw failure.HResult == BrokenPipe
                    ? new ClosedPipeException()
                    : new UnavailableException($"cannot write to standard output: {failure.Message}", cause: failure);
            }
        }
    }
}
