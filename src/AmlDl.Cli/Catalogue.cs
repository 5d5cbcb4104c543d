using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Commands;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.LangX;
using AmlDl.Cli.Learning;
using AmlDl.Cli.Reports;
using AmlDl.Cli.Solving;
using AmlDl.Cli.Tame;
using AmlDl.Cli.Tml;

namespace AmlDl.Cli;

/// <summary>The commands, and the kinds of file that they read.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<FileKind> Kinds { get; } =
        [new AmlKind(), new DuplesKind(), new TameKind(), new TmlKind(), new ScriptKind(), new DimacsKind()];

    // Each is made only when it is wanted, which spares start-up the others.
    private static readonly Entry[] Entries =
    [
        new("run", name => new RunCommand(name)),
        new("check", name => new CheckCommand(name)),
        new("expand", name => new ExpandCommand(name)),
        new("model", name => new ModelCommand(name)),
        new("learn", name => new LearnCommand(name)),
        new("predict", name => new PredictCommand(name)),
        new("verify", name => new VerifyCommand(name)),
        new("export", name => new ExportCommand(name)),
        new("merge", name => new MergeCommand(name)),
        new("specialize", name => new SpecializeCommand(name)),
        new("report", name => new ReportCommand(name)),
        new("node", name => new NodeCommand(name)),
        new("jobs", name => new JobsCommand(name)),
    ];

    /// <summary>The flags that stand under the same heading in the help of every command.</summary>
    public static IEnumerable<FlagGroup> SharedGroups =>
    [
        new("How a table is read", TableFlags.Format),
        new("On a cluster", EngineChoice.Options),
        new("Limits", [.. Flags.ProgramLimits, Flags.MaxAtoms]),
    ];

    /// <summary>The command of this name alone; or all, if there is none.</summary>
    public static Command[] Commands(string? name = null) =>
        Array.Find(Entries, entry => entry.Name == name) is { } named
            ? [named.Create(named.Name)]
            : Array.ConvertAll(Entries, entry => entry.Create(entry.Name));

    private sealed record Entry(string Name, Func<string, Command> Create);
}
