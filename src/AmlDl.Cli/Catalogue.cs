using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Commands;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.LangX;
using AmlDl.Cli.Learning;
using AmlDl.Cli.Reports;
using AmlDl.Cli.Tame;
using AmlDl.Cli.Tml;

namespace AmlDl.Cli;

/// <summary>The commands, and the kinds of file that they read.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<FileKind> Kinds { get; } =
        [new AmlKind(), new DuplesKind(), new TameKind(), new TmlKind(), new ScriptKind()];

    private static readonly string[] Names =
        ["run", "check", "expand", "model", "learn", "predict", "merge", "specialize", "report", "node", "jobs"];

    /// <summary>The command of this name alone, which spares start-up the others; or all, if there is none.</summary>
    public static Command[] Commands(string? name = null) =>
        Create(name) is { } command ? [command] : Array.ConvertAll(Names, known => Create(known)!);

    private static Command? Create(string? name) => name switch
    {
        "run" => new RunCommand(),
        "check" => new CheckCommand(),
        "expand" => new ExpandCommand(),
        "model" => new ModelCommand(),
        "learn" => new LearnCommand(),
        "predict" => new PredictCommand(),
        "merge" => new MergeCommand(),
        "specialize" => new SpecializeCommand(),
        "report" => new ReportCommand(),
        "node" => new NodeCommand(),
        "jobs" => new JobsCommand(),
        _ => null,
    };
}
