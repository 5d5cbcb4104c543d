using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Embeddings;

/// <summary>An AML-DL program. Only <c>run</c> shows what it prints.</summary>
internal sealed class AmlKind : FileKind
{
    private static readonly Option<string> Call =
        Flags.Value("--call", "CALL", "Call a function of an AML-DL file once it has run, such as 'embedding(9)'.");

    public override string Name => "aml";

    public override IEnumerable<Option> OptionsFor(string command) =>
        command is "run" or "check" ? [Flags.Set, Call, .. EmbeddingJobs.Options] : (Option[])[Flags.Set, Call];

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => Load(invocation, file, null);

    public override LoadedEmbedding Load(Invocation invocation, InputFile file, DupleOutlet? outlet) =>
        Load(invocation, file, outlet, print: null);

    public override ExitCode Run(Invocation invocation, InputFile file)
    {
        // A job on a cluster takes the lines along, for whoever fetches its result.
        var printed = new List<string>();
        var keeps = EngineChoice.IsCluster(invocation) || invocation.Json;
        var shows = !invocation.Json && !invocation.Has(EngineChoice.Detach);
        return EmbeddingJobs.Run(invocation, LoadAndShow, printed);

        LoadedEmbedding LoadAndShow(DupleOutlet? outlet)
        {
            var loaded = Load(invocation, file, outlet, Take);
            invocation.Output.Flush();
            return loaded;
        }

        void Take(string line)
        {
            if (keeps)
            {
                printed.Add(line);
            }

            if (shows)
            {
                Print(invocation, line);
            }
        }
    }

    /// <summary>Shows a line that a program printed.</summary>
    public static void Print(Invocation invocation, string line)
    {
        invocation.Output.WriteLine(invocation.Terminal.OutputIsScreen ? Phrase.Printable(line, kept: "\t\n") : line);
        if (invocation.Terminal.OutputIsScreen)
        {
            invocation.Output.Flush();
        }
    }

    private static LoadedEmbedding Load(
        Invocation invocation, InputFile file, DupleOutlet? outlet, Action<string>? print)
    {
        var options = new LoadOptions
        {
            Parameters = invocation.Parameters,
            Call = invocation.Text(Call),
            Seed = invocation.Seed,
            Limits = invocation.Limits,
            Print = print,
            Warn = invocation.Warn,
            Outlet = outlet,
        };
        return Aml.LoadProgram(file, options, invocation.Cancellation);
    }
}
