using System.CommandLine;
using AmlDl.Cli.Commands;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.LangX;
using AmlDl.Cli.Tame;
using AmlDl.Cli.Tml;

namespace AmlDl.Cli;

/// <summary>The commands, and the kinds of file that they read.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<FileKind> Kinds { get; } =
        [new AmlKind(), new DuplesKind(), new TameKind(), new TmlKind(), new ScriptKind()];

    /// <summary>The command of this name alone, which spares start-up the others; or all, if there is none.</summary>
    public static Command[] Commands(string? name = null) => name switch
    {
        "run" => [new RunCommand()],
        "check" => [new CheckCommand()],
        _ => [.. Find<Command>()],
    };

    private static IEnumerable<T> Find<T>() => typeof(Catalogue).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract && !type.IsNested)
        .Where(type => type.GetConstructor([]) is not null)
        .Select(type => (T)Activator.CreateInstance(type)!);
}
