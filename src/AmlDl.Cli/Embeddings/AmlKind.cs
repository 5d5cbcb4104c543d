using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Solving;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Solving;
using AmlDl.Core.Text;
using AmlDl.Language;

namespace AmlDl.Cli.Embeddings;

/// <summary>An AML-DL program. Only <c>run</c> shows what it prints.</summary>
internal sealed class AmlKind : FileKind
{
    private static readonly Option<string> Call =
        Flags.Value("--call", "CALL", "Call a function of an AML-DL file once it has run, such as 'embedding(9)'.");

    public override string Name => "aml";

    public override string Title => "AML-DL programs";

    public override IEnumerable<Option> OptionsFor(string command) => command switch
    {
        "run" => [Flags.Set, Call, Flags.Time, .. EmbeddingJobs.Options],
        "check" => [Flags.Set, Call, .. EmbeddingJobs.Options],
        _ => (Option[])[Flags.Set, Call],
    };

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => Load(invocation, file, null);

    public override LoadedEmbedding Load(Invocation invocation, InputFile file, DupleOutlet? outlet)
    {
        using var log = OpenLog(invocation, time: null);
        return Load(invocation, file, outlet, print: null, log);
    }

    public override ExitCode Run(Invocation invocation, InputFile file)
    {
        if (EngineChoice.IsCluster(invocation))
        {
            invocation.Refuse("to 'run' with --cluster; a search runs here, and needs no cluster", Flags.Time);
        }

        // A job on a cluster takes the lines along, for whoever fetches its result.
        var printed = new List<string>();
        var keeps = EngineChoice.IsCluster(invocation) || invocation.Json;
        var shows = !invocation.Json && !invocation.Has(EngineChoice.Detach);
        using var log = OpenLog(invocation, invocation.Time);
        var report = invocation.Searches = new SearchReport(log);
        try
        {
            return EmbeddingJobs.Run(invocation, LoadAndShow, printed, log.Halt);
        }
        catch (OperationCanceledException) when (invocation.Has(Flags.Time))
        {
            invocation.Cancellation.ThrowIfCancellationRequested();
            return report.ShowOutOfTime(invocation, file.Name, printed);
        }

        LoadedEmbedding LoadAndShow(DupleOutlet? outlet)
        {
            var loaded = Load(invocation, file, outlet, Take, log);
            invocation.Output.Flush();
            if (invocation.Has(EngineChoice.Detach) && report.AboutNone("no solution") is { } line)
            {
                printed.Add(line);
            }

            return log.CountOf(Verdict.OutOfBudget) == 0 ? loaded : throw new OperationCanceledException();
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

    private static SearchLog OpenLog(Invocation invocation, TimeSpan? time) => new(time, invocation.Cancellation)
    {
        Watch = search => invocation.WithProgress(progress =>
        {
            search(progress);
            return progress;
        }),
    };

    private static LoadedEmbedding Load(
        Invocation invocation, InputFile file, DupleOutlet? outlet, Action<string>? print, SearchLog log)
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
            Searches = log,
        };
        return Aml.LoadProgram(file, options, log.Halt);
    }
}
