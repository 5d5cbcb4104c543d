using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Core.Files;

namespace AmlDl.Cli.Embeddings;

/// <summary>An AML-DL program. Only <c>run</c> shows what it prints.</summary>
internal sealed class AmlKind : FileKind
{
    public override string Name => "aml";

    public override IEnumerable<Option> OptionsFor(string command) =>
        command is "run" or "check" ? [Flags.Set, .. EmbeddingJobs.Options] : (Option[])[Flags.Set];

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => Load(invocation, file, print: null);

    public override ExitCode Run(Invocation invocation, InputFile file)
    {
        var printed = new List<string>();
        var loaded = Load(invocation, file, invocation.Json ? printed.Add : PrintNow);
        invocation.Output.Flush();
        return EmbeddingJobs.Run(invocation, loaded, printed);

        void PrintNow(string line)
        {
            invocation.Output.WriteLine(line);
            if (invocation.Terminal.OutputIsScreen)
            {
                invocation.Output.Flush();
            }
        }
    }

    private static LoadedEmbedding Load(Invocation invocation, InputFile file, Action<string>? print)
    {
        var options = new LoadOptions
        {
            Parameters = invocation.Parameters,
            Seed = invocation.Seed,
            Limits = invocation.Limits,
            Print = print,
            Warn = invocation.Warn,
        };
        return Aml.LoadProgram(file, options, invocation.Cancellation);
    }
}
