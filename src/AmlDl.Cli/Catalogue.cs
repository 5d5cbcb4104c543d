using System.CommandLine;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli;

/// <summary>The commands, and the kinds of file that they read.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<FileKind> Kinds { get; } = [.. Find<FileKind>()];

    public static IEnumerable<Command> Commands() => Find<Command>();

    private static IEnumerable<T> Find<T>() => typeof(Catalogue).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract && !type.IsNested)
        .Where(type => type.GetConstructor([]) is not null)
        .Select(type => (T)Activator.CreateInstance(type)!);
}
