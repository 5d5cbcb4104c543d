using System.CommandLine;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Cluster;

/// <summary>The flags that say where a job runs.</summary>
internal static class EngineChoice
{
    public static IReadOnlyList<Option> Options { get; } = [];

    public static Engine Open(Invocation invocation) => Engine.Local;
}
