using System.CommandLine;
using System.Globalization;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Cli.LangX;

/// <summary>A Lang-X script. It can be run, and gives no embedding.</summary>
internal sealed class ScriptKind : FileKind
{
    public override string Name => "lx";

    public override string Title => "Lang-X scripts";

    public override IEnumerable<Option> OptionsFor(string command) =>
        command == "run" ? [Flags.Set, Flags.Trace, .. EngineChoice.Options] : (Option[])[];

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => throw new InputException(
        "found a Lang-X script, wanted a file that describes an embedding; run a script with 'amldl run'",
        new SourceLocation(file.Name));

    public override ExitCode Run(Invocation invocation, InputFile file)
    {
        if (invocation.Json)
        {
            RunForJson(invocation, file);
        }
        else if (invocation.Terminal.OutputIsScreen || invocation.Has(Flags.Trace))
        {
            // Each line shows as it is printed, and no bar is drawn between the lines.
            Run(invocation, file, new StreamWriter(invocation.Terminal.OutputStream) { AutoFlush = true }, null);
        }
        else
        {
            invocation.WithProgress(progress => Run(invocation, file, invocation.Output, progress));
        }

        return ExitCode.Yes;
    }

    private static void RunForJson(Invocation invocation, InputFile file)
    {
        var printed = new StringWriter(CultureInfo.InvariantCulture);
        invocation.WithProgress(progress => Run(invocation, file, printed, progress));
        invocation.WriteJson(json =>
        {
            json.WriteStartArray("output");
            foreach (var line in printed.ToString().Split('\n').SkipLast(1))
            {
                json.WriteStringValue(line);
            }

            json.WriteEndArray();
        });
    }

    private static ExitCode Run(
        Invocation invocation, InputFile file, TextWriter output, IProgress<WorkProgress>? progress)
    {
        var source = SourceText.Load(file, invocation.Limits);
        using var engine = EngineChoice.Open(invocation);
        var runner = new ScriptRunner(output)
        {
            Engine = engine,
            Parameters = invocation.Parameters,
            Seed = invocation.Seed,
            Threads = invocation.Threads,
            Limits = invocation.Limits,
            Warn = invocation.Warn,
            Progress = progress,
            Trace = invocation.Has(Flags.Trace) ? invocation.Terminal.Error : null,
        };
        runner.Run(source, Path.GetDirectoryName(file.Path) ?? "", invocation.Cancellation);
        return ExitCode.Yes;
    }
}
