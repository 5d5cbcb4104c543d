using System.CommandLine;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Cluster;

/// <summary>
/// The flags that say where a job runs. It names no type of the cluster, which a local run must not load.
/// </summary>
internal static class EngineChoice
{
    public const string Embedded = "embedded";

    public static Option<string> Cluster { get; } = Flags.Value(
        "--cluster", "HOST:PORT[,...]|embedded", "Run on a cluster, or on one node inside this process.");

    public static Option<string> Partitions { get; } =
        Flags.Value("--partitions", "N", "Cut the duples into N parts on a cluster, or the rows to learn from.");

    public static Option<bool> Detach { get; } =
        Flags.Switch("--detach", "Print the cluster job's id, and do not wait.");

    public static IReadOnlyList<Option> Options { get; } = [Cluster, Partitions, Detach, .. SecurityFlags.Options];

    /// <summary>Whether the job is for a cluster, once it is certain that the flags go together.</summary>
    public static bool IsCluster(Invocation invocation, bool partitionsLocally = false)
    {
        IEnumerable<Option> needless = invocation.Text(Cluster) switch
        {
            null => partitionsLocally ? Options.Except([Partitions]) : Options,
            Embedded => [Detach, .. SecurityFlags.Options],
            _ => [],
        };
        foreach (var option in needless)
        {
            if (invocation.Has(option))
            {
                throw new InputException($"{option.Name} goes with --cluster HOST:PORT");
            }
        }

        return invocation.Has(Detach) && invocation.Has(Flags.Output)
            ? throw new InputException("a detached job cannot write a file here; give -o to 'amldl jobs result'")
            : invocation.Has(Cluster);
    }

    /// <summary>The engine for a command that runs several jobs itself, and so cannot detach.</summary>
    public static Engine Open(Invocation invocation) =>
        !IsCluster(invocation) ? Engine.Local
        : invocation.Has(Detach) ? throw new InputException("--detach is for one job, and this command runs several")
        : ClusterRun.OpenEngine(invocation);
}
