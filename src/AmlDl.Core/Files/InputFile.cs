using System.IO.Compression;
using System.Runtime.CompilerServices;
using AmlDl.Core.Text;

namespace AmlDl.Core.Files;

/// <summary>A file or a stream to read. Gzip is unpacked, and every failure to read is an input error.</summary>
internal sealed class InputFile
{
    private PeekableStream? given;

    public InputFile(string path)
    {
        Name = path;
        Path = path;
    }

    /// <summary>A stream, such as standard input, that can be opened once.</summary>
    public InputFile(string name, Stream stream)
    {
        Name = name;
        given = Unpack(stream);
    }

    /// <summary>The name that messages show.</summary>
    public string Name { get; }

    /// <summary>The path, or null for a stream.</summary>
    public string? Path { get; }

    /// <summary>The extension in lower case, with its dot and looking past <c>.gz</c>; empty for a stream.</summary>
    public string Extension
    {
        get
        {
            var path = (Path ?? "").ToLowerInvariant();
            return System.IO.Path.GetExtension(path.EndsWith(".gz", StringComparison.Ordinal) ? path[..^3] : path);
        }
    }

    /// <summary>The first bytes of the content, which stay to be read.</summary>
    public byte[] Peek()
    {
        if (given is not null)
        {
            return given.Head.ToArray();
        }

        using var stream = Open();
        return stream.Head.ToArray();
    }

    /// <summary>Opens the content.</summary>
    public PeekableStream Open()
    {
        if (Path is null)
        {
            var stream = given ?? throw Failure("it can be read only once");
            given = null;
            return stream;
        }

        return Unpack(OpenPath(Path));
    }

    /// <summary>Opens the content as UTF-8 without a mark, whatever its encoding.</summary>
    public Stream OpenUtf8() => TextDecoding.AsUtf8(Open(), Name);

    /// <summary>Opens the content for reading in any order. A stream or a gzip file is held in memory.</summary>
    public Stream OpenSeekable(Limits limits)
    {
        if (Path is not null)
        {
            var stream = OpenPath(Path);
            if (stream.CanSeek && (stream.ReadByte(), stream.ReadByte()) != (0x1F, 0x8B))
            {
                stream.Position = 0;
                return new BufferedStream(stream);
            }

            stream.Dispose();
        }

        return new MemoryStream(ReadAllBytes(limits));
    }

    /// <summary>The whole content, if it is within the limit on source files.</summary>
    public byte[] ReadAllBytes(Limits limits)
    {
        using var stream = Open();
        var size = Path is null ? 0 : new FileInfo(Path).Length;
        CheckSize(size, limits);
        using var content = new MemoryStream((int)size);
        var buffer = new byte[1 << 14];
        int count;
        while ((count = stream.Read(buffer)) > 0)
        {
            CheckSize(content.Length + count, limits);
            content.Write(buffer, 0, count);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    private void CheckSize(long size, Limits limits)
    {
        if (size > limits.MaxSourceBytes)
        {
            var place = new SourceLocation(Name);
            throw LimitException.Passed("bytes in a source file", limits.MaxSourceBytes, "--max-source-bytes", place);
        }
    }

    private FileStream OpenPath(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = failure switch
            {
                FileNotFoundException => $"there is no such file{Suggestion(path)}",
                DirectoryNotFoundException or ArgumentException => "there is no such file",
                UnauthorizedAccessException => Directory.Exists(path) ? "it is a folder" : "permission is denied",
                _ => failure.Message,
            };
            throw Failure(reason, failure);
        }
    }

    /// <summary>Names a file of the same folder that adds an extension, or else one that is spelled alike.</summary>
    private static string Suggestion(string path)
    {
        const int MostFiles = 10_000;
        var name = System.IO.Path.GetFileName(path);
        var folder = path[..^name.Length];
        try
        {
            var files = new DirectoryInfo(folder + ".").EnumerateFiles().Take(MostFiles);
            var names = files.Select(file => file.Name).Order(StringComparer.Ordinal).ToList();
            var meant = names.Find(other => other.StartsWith(name + ".", StringComparison.OrdinalIgnoreCase))
                ?? Spelling.Nearest(name, names);
            return meant is null || meant == name ? "" : $"; did you mean '{folder}{meant}'?";
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private PeekableStream Unpack(Stream stream)
    {
        const int HeadBytes = 4096;
        var raw = new PeekableStream(new ReportingStream(stream, this), HeadBytes);
        return raw.Head is [0x1F, 0x8B, ..] ? new PeekableStream(Gunzip(raw), HeadBytes) : raw;
    }

    // In a method of its own, so that reading a plain file does not load the compression library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReportingStream Gunzip(Stream raw) => new(new GZipStream(raw, CompressionMode.Decompress), this);

    private InputException Failure(string reason, Exception? cause = null) =>
        new($"cannot read it: {reason}", new SourceLocation(Name), cause);

    private sealed class ReportingStream(Stream source, InputFile file) : ForwardStream(source)
    {
        public override int Read(Span<byte> buffer)
        {
            try
            {
                return Source.Read(buffer);
            }
            catch (InvalidDataException failure)
            {
                throw file.Failure("its gzip data is damaged or cut short", failure);
            }
            catch (IOException failure)
            {
                throw file.Failure(failure.Message, failure);
            }
        }
    }
}
