using System.Text;
using AmlDl.Core.Files;

namespace AmlDl.Cli.Frame;

/// <summary>The three standard streams. Tests give their own.</summary>
internal sealed class Terminal
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);
    private readonly Func<Stream> openInput;
    private readonly Lazy<TextWriter> error;
    private volatile bool isWaitingForInput;

    public Terminal(Func<Stream> openInput, Stream output, Func<Stream> openError)
    {
        this.openInput = openInput;
        OutputStream = new ResultStream(output);
        Output = new StreamWriter(OutputStream, Utf8, bufferSize: 1 << 14) { NewLine = "\n" };
        error = new Lazy<TextWriter>(() =>
        {
            var stream = new ResultStream(openError(), isOptional: true);
            return TextWriter.Synchronized(new StreamWriter(stream, Utf8) { NewLine = "\n", AutoFlush = true });
        });
    }

    /// <summary>Results, as buffered text.</summary>
    public TextWriter Output { get; }

    /// <summary>Results, as bytes. Flush <see cref="Output"/> first if both are used.</summary>
    public Stream OutputStream { get; }

    /// <summary>Progress, warnings and errors.</summary>
    public TextWriter Error => error.Value;

    public bool OutputIsScreen { get; private init; }

    public bool ErrorIsScreen { get; private init; }

    public bool AllowsColour { get; private init; }

    public bool IsWaitingForInput => isWaitingForInput;

    public static Terminal OfProcess()
    {
        var isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        return new Terminal(Console.OpenStandardInput, ResultStream.OpenStandardOutput(), Console.OpenStandardError)
        {
            OutputIsScreen = !isDumb && !Console.IsOutputRedirected,
            ErrorIsScreen = !isDumb && !Console.IsErrorRedirected,
            AllowsColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        };
    }

    public Stream OpenInput() => new WatchedInput(openInput(), this);

    /// <summary>A verdict for standard output: green or red on a terminal.</summary>
    public string Verdict(string text, bool isGood) =>
        OutputIsScreen && AllowsColour ? $"\e[1;{(isGood ? 32 : 31)}m{text}\e[0m" : text;

    public void Report(Diagnostic diagnostic)
    {
        var text = diagnostic.Location is null ? $"amldl: {diagnostic}" : diagnostic.ToString();
        if (ErrorIsScreen && AllowsColour)
        {
            var (label, colour) = diagnostic.IsError ? ("error:", 31) : ("warning:", 33);
            var at = text.IndexOf(label, StringComparison.Ordinal);
            text = $"\r\e[K{text[..at]}\e[1;{colour}m{label}\e[0m{text[(at + label.Length)..]}";
        }

        Error.WriteLine(text);
    }

    private sealed class WatchedInput(Stream source, Terminal terminal) : ForwardStream(source)
    {
        public override int Read(Span<byte> buffer)
        {
            terminal.isWaitingForInput = true;
            var count = Source.Read(buffer);
            terminal.isWaitingForInput = false;
            return count;
        }
    }
}
