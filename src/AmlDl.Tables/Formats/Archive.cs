using System.IO.Compression;
using System.IO.Hashing;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables.Workbooks;

namespace AmlDl.Tables.Formats;

/// <summary>A zip archive, which is a workbook or holds a table. Its files unpack to no more than the limit.</summary>
internal sealed class Archive : IDisposable
{
    private static readonly string[] Extensions =
        [".csv", ".tsv", ".tab", ".txt", ".dat", ".data", ".arff", ".xlsx", ".xls", ".parquet", ".jsonl", ".ndjson"];

    private readonly ZipArchive zip;
    private readonly Limits limits;
    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<ZipArchiveEntry> counted = [];
    private long unpacked;

    private Archive(InputFile file, Limits limits)
    {
        Name = file.Name;
        this.limits = limits;
        Content = file.OpenSeekable(limits);
        try
        {
            zip = new ZipArchive(Content);
            foreach (var entry in zip.Entries)
            {
                entries.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
            }
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or ArgumentException)
        {
            Content.Dispose();
            throw Damaged(failure);
        }
    }

    public string Name { get; }

    /// <summary>The packed bytes.</summary>
    public Stream Content { get; }

    public IEnumerable<string> Paths => entries.Keys;

    public static bool Starts(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..] or
        [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>Opens the workbook that the archive is, or the one table that it holds.</summary>
    public static RecordSource OpenTable(InputFile file, TableOptions options, bool isInner = false)
    {
        var archive = new Archive(file, options.Limits);
        try
        {
            if (XmlWorkbook.PathIn(archive) is { } path)
            {
                return SheetSource.OfArchive(archive, path, options);
            }

            var tables = isInner ? throw archive.Fault("found an archive within an archive") : archive.Tables();
            var chosen = archive.Choose(tables, options.Sheet);
            var inner = new InputFile($"{file.Name}/{chosen}", archive.Open(chosen, ownsArchive: true));
            options = tables.Count > 1 ? options with { Sheet = null } : options;
            return Starts(inner.Peek()) ? OpenTable(inner, options, isInner: true) : RecordSource.Open(inner, options);
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public bool Has(string path) => entries.ContainsKey(path);

    /// <exception cref="LimitException">With those opened before, the file unpacks to more than the limit.</exception>
    public Stream Open(string path, bool ownsArchive = false)
    {
        var entry = entries.GetValueOrDefault(path) ?? throw Fault($"the workbook is damaged: it lacks '{path}'");
        unpacked += counted.Add(entry) ? Math.Clamp(entry.Length, 0, uint.MaxValue) : 0;
        if (unpacked > limits.MaxSourceBytes)
        {
            throw LimitException.Passed("bytes when unpacked", limits.MaxSourceBytes, "--max-source-bytes", new(Name));
        }

        try
        {
            return entry.IsEncrypted
                ? throw Fault("the archive is locked with a password")
                : new CheckedStream(entry, this, ownsArchive);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or ArgumentException)
        {
            throw Fault("the zip archive is damaged, or packed by a method other than Deflate", failure);
        }
    }

    public InputException Fault(string reason, Exception? cause = null) =>
        new($"cannot read it: {reason}", new SourceLocation(Name), cause);

    public void Dispose() => zip.Dispose();

    // A Mac adds a hidden twin of each file.
    private static bool IsFile(string path) => !path.StartsWith("__MACOSX/", StringComparison.Ordinal)
        && Path.GetFileName(path) is not ("" or ['.', ..] or "Thumbs.db");

    private static bool IsTable(string path) => Extensions.Contains(new InputFile(path).Extension)
        && Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is not ("README" or "LICENSE" or "LICENCE");

    private InputException Damaged(Exception? cause) =>
        Fault("the zip archive or workbook is damaged or cut short", cause);

    private List<string> Tables()
    {
        if (Has("mimetype") || Has("[Content_Types].xml"))
        {
            throw Fault("it is an office document but no Excel workbook; save the table as .xlsx or CSV");
        }

        var files = Paths.Where(IsFile).ToList();
        var tables = files.Count == 1 ? files : files.FindAll(IsTable);
        var held = files.Count == 0 ? "" : $", only {Listed(files)}";
        return tables.Count > 0 ? tables : throw Fault($"the zip archive holds no table{held}");
    }

    private string Choose(List<string> tables, string? wanted)
    {
        var named = tables.FindAll(path => path == wanted) is [_] exact
            ? exact
            : tables.FindAll(path => Path.GetFileName(path).Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return (tables.Count == 1 ? tables : named) is [var only] ? only : throw new InputException(
            $"the archive holds {tables.Count} tables: {Listed(tables)}; name one of them with --sheet", new(Name));
    }

    private static string Listed(List<string> paths) => Phrase.List(paths.Select(path => $"'{path}'"), paths.Count, 12);

    /// <summary>Compares a file with its stated size and checksum, which .NET does not.</summary>
    private sealed class CheckedStream(ZipArchiveEntry entry, Archive archive, bool ownsArchive)
        : ForwardStream(entry.Open())
    {
        private readonly Crc32 checksum = new();
        private long length;

        public override int Read(Span<byte> buffer)
        {
            try
            {
                var count = Source.Read(buffer);
                checksum.Append(buffer[..count]);
                length += count;
                var hasEnded = length >= entry.Length || (count == 0 && !buffer.IsEmpty);
                var isWhole = length == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32;
                return hasEnded && !isWhole ? throw archive.Damaged(null) : count;
            }
            catch (Exception failure) when (failure is InvalidDataException or IOException)
            {
                throw archive.Damaged(failure);
            }
        }

        protected override void Dispose(bool disposing)
        {
            base.Dispose(disposing);
            if (disposing && ownsArchive)
            {
                archive.Dispose();
            }
        }
    }
}
