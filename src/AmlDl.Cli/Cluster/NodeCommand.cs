using System.CommandLine;
using System.Runtime.InteropServices;
using AmlDl.Cli.Frame;
using AmlDl.Cluster;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Cluster;

internal sealed class NodeCommand : CliCommand
{
    private static readonly Option<string> Port =
        Flags.Value("--port", "N", "The port (default 2552; 0 for any free one).");

    private static readonly Option<string[]> Join =
        Flags.Values("--join", "HOST:PORT", "A node of the cluster to join. Repeatable.");

    private static readonly Option<string> Store = Flags.Value(
        "--store", "FILE|CONNECTION", "The nodes' SQLite file or PostgreSQL database (default amldl-cluster.db).");

    private static readonly Option<string> Config =
        Flags.Value("--config", "FILE", "Read settings from HOCON. Flags override them.");

    private static readonly Option<string> Host =
        Flags.Value("--host", "NAME", "How others reach this node (default 127.0.0.1).");

    private static readonly Option<string> Bind =
        Flags.Value("--bind", "ADDRESS", "The interface to listen on (default: the host's).");

    private static readonly Option<string> KeepJobs =
        Flags.Value("--keep-jobs", "SECONDS", "Delete a job this long after its end (default 7 days).");

    private static readonly Option<string> MaxJobBytes =
        Flags.Value("--max-job-bytes", "N", "Limit on a job's data (default 8 GiB).");

    private static readonly Option<string> Http = Flags.Value(
        "--http", "[ADDRESS:]PORT", "Serve /metrics, /healthz and /readyz (on loopback unless an address is given).");

    private static readonly Option<string> MaxStall =
        Flags.Value("--max-stall", "SECONDS", "Exit when a part of the node has not answered this long (default 60).");

    private static readonly Option<bool> Health =
        Flags.Switch("--health", "Start no node, but ask the one with these settings whether it is well.");

    public NodeCommand(string name)
        : base(
            name,
            "Run a node of a cluster.",
            "amldl node --port 2552",
            "amldl node --port 2553 --join 127.0.0.1:2552")
    {
        AddOptions(
            [Port, Join, Store, Config, Host, Bind, Flags.Threads, KeepJobs, MaxJobBytes, .. SecurityFlags.Options]);
        AddOptions(Http, MaxStall, Health, Flags.Json, Flags.Quiet);
    }

    public override IEnumerable<FlagGroup> Groups =>
    [
        FlagGroup.Common(Port, Join, Store, Config, Host, Bind),
        new("Jobs and health", KeepJobs, MaxJobBytes, Http, MaxStall, Health),
    ];

    public override ExitCode Run(Invocation invocation)
    {
        var settings = ReadSettings(invocation);
        if (invocation.Has(Health))
        {
            return Examine(invocation, settings);
        }

        // Idle threads of the pool would spin between messages, on cores that the kernels need.
        AppContext.SetData("System.Threading.ThreadPool.UnfairSemaphoreSpinLimit", 0);
        using var leave = CancellationTokenSource.CreateLinkedTokenSource(invocation.Cancellation);
        using var registration = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
        {
            signal.Cancel = true;
            leave.Cancel();
        });

        // The runtime would end the process too, with nothing in the log and the code of a crash.
        AppDomain.CurrentDomain.UnhandledException += (_, crash) =>
        {
            Log(invocation, LogEntry.Error("stopped", ClusterNode.ReasonOf((Exception)crash.ExceptionObject)));
            Environment.Exit((int)ExitCode.Unavailable);
        };
        ClusterNode.Run(settings, entry => Log(invocation, entry), leave.Token);
        return invocation.Cancellation.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Yes;
    }

    private static NodeSettings ReadSettings(Invocation invocation)
    {
        var file = invocation.Text(Config) is { } path ? NodeSettings.Read(path) : new NodeSettings();
        if (invocation.Has(Join))
        {
            file = file.Joining(invocation.Texts(Join).SelectMany(list => list.Split(',')));
        }

        if (invocation.Text(Http) is { } http)
        {
            file = file.Serving(http);
        }

        return file with
        {
            Host = invocation.Text(Host) ?? file.Host,
            Port = invocation.Count(Port, most: ushort.MaxValue) ?? file.Port,
            Bind = invocation.Text(Bind) ?? file.Bind,
            Store = invocation.Text(Store) ?? file.Store,
            Threads = invocation.Has(Flags.Threads) ? invocation.Threads : file.Threads,
            Security = SecurityFlags.Read(invocation, file.Security),
            KeepJobs = invocation.Seconds(KeepJobs) ?? file.KeepJobs,
            MaxJobBytes = invocation.Whole(MaxJobBytes, 1, long.MaxValue) ?? file.MaxJobBytes,
            MaxStall = invocation.Seconds(MaxStall) ?? file.MaxStall,
        };
    }

    private static ExitCode Examine(Invocation invocation, NodeSettings settings)
    {
        var health = ClusterNode.Examine(settings, invocation.Cancellation);
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                json.WriteStrings("members", health.Members);
                json.WriteStrings("unreachable", health.Unreachable);
            });
            return ExitCode.Yes;
        }

        var members = health.Members.Select(
            member => health.Unreachable.Contains(member) ? $"{member} (unreachable)" : member);
        invocation.Output.WriteLine(
            $"healthy: {Phrase.Count(health.Members.Count, "member")}: {string.Join(", ", members)}");
        return ExitCode.Yes;
    }

    /// <summary>Writes one JSON object on a line of standard error.</summary>
    private static void Log(Invocation invocation, LogEntry entry)
    {
        if (invocation.Quiet && entry.Level != "error")
        {
            return;
        }

        using var line = new MemoryStream();
        JsonOutput.Write(line, json =>
        {
            json.WriteString("time", DateTime.UtcNow);
            json.WriteString("level", entry.Level);
            json.WriteString("event", entry.Event);
            json.WriteString("message", entry.Message);
            if (entry.Job is not null)
            {
                json.WriteString("job", entry.Job);
            }
        });
        invocation.Terminal.Error.Write(System.Text.Encoding.UTF8.GetString(line.ToArray()));
    }
}
