using System.Text;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using nietras.SeparatedValues;

namespace AmlDl.Tables.Formats;

/// <summary>The lines of a text file in any encoding, after those that the user said to skip.</summary>
internal sealed class TextLines : IDisposable
{
    private const int SampleBytes = 1 << 18;

    private readonly Stream utf8;
    private readonly StreamReader text;
    private SepReader? reader;

    public TextLines(InputFile file, TableOptions options)
    {
        Name = file.Name;
        var encoding = options.Encoding is null ? null : TextDecoding.Named(options.Encoding);
        utf8 = TextDecoding.AsUtf8(file.Open(), Name, encoding, "name it with --encoding, or save the file as UTF-8");
        try
        {
            Line = options.Skip ?? 0;
            var stream = new PeekableStream(Skip(utf8, Line), SampleBytes);
            Sample = Encoding.UTF8.GetString(stream.Head);
            ExpectedLines = file.Path is null ? 0 : Extrapolate(stream.Head, new FileInfo(file.Path).Length);
            text = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 16);
        }
        catch
        {
            utf8.Dispose();
            throw;
        }
    }

    public string Name { get; }

    /// <summary>The start of the text, which may end within a line.</summary>
    public string Sample { get; }

    /// <summary>A guess at the number of lines, a little high; too low or 0 for a packed file or a stream.</summary>
    public long ExpectedLines { get; }

    /// <summary>The character at which <see cref="Current"/> is cut. It must be set before the first line.</summary>
    public char Separator { get; set; } = ',';

    /// <summary>The number of the current line, from 1.</summary>
    public int Line { get; private set; }

    public SepReader.Row Current => reader!.Current;

    public SourceLocation Place => new(Name, Line);

    public IEnumerable<Diagnostic> Warnings => utf8 is MixedUtf8Stream { Guessed: var guessed }
        ? guessed.Warn(Name, _ => $"the text is not UTF-8, so it was read as Windows-1252, which gives "
            + $"'{guessed.Example}'; if that is wrong, name its encoding with --encoding")
        : [];

    public bool MoveNext()
    {
        try
        {
            Line++;
            reader ??= new SepReaderOptions(new Sep(Separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = true,
            }.From(text);
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw new InputException("found a line of more than 16 million characters, wanted a row of a table", Place);
        }
    }

    public void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    private static long Extrapolate(ReadOnlySpan<byte> sample, long bytes) =>
        (long)(1.1 * (sample.Count((byte)'\n') + 1) * bytes / Math.Max(1, sample.Length));

    private static PeekableStream Skip(Stream stream, int lines)
    {
        var previous = 0;
        while (lines > 0 && stream.ReadByte() is >= 0 and var next)
        {
            lines -= next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
            previous = next;
        }

        var rest = new PeekableStream(stream, 1);
        rest.Skip(previous == '\r' && rest.Head is [(byte)'\n'] ? 1 : 0);
        return rest;
    }
}
