using Akka.Actor;
using Akka.Cluster;
using Akka.Event;

namespace AmlDl.Cluster.Hosting;

/// <summary>Passes changes of membership, and Akka's own log, to a node's log.</summary>
internal sealed class LogRelay : ReceiveActor
{
    public LogRelay(Action<LogEntry> log)
    {
        Receive<ClusterEvent.MemberUp>(change => log(LogEntry.Info("member-up", NameOf(change.Member))));
        Receive<ClusterEvent.MemberRemoved>(change => log(LogEntry.Info("member-removed", NameOf(change.Member))));
        Receive<ClusterEvent.UnreachableMember>(
            change => log(LogEntry.Warning("member-unreachable", NameOf(change.Member))));
        Receive<ClusterEvent.ReachableMember>(change => log(LogEntry.Info("member-reachable", NameOf(change.Member))));

        // Some parts of Akka publish whatever the level is.
        var least = Logging.LogLevelFor(Context.System.Settings.LogLevel);
        Receive<LogEvent>(happening => happening.LogLevel() >= least, happening =>
        {
            var cause = happening.Cause is null ? "" : $" ({happening.Cause.GetBaseException().Message})";
            var level = happening switch { Error => "error", Warning => "warning", _ => "info" };

            // To Akka, every client that has finished is a broken connection.
            var whole = $"{happening.LogSource} {happening.Message}";
            if (!whole.Contains(ActorSystems.ClientPrefix, StringComparison.Ordinal))
            {
                // What follows a first line is a stack trace.
                log(new LogEntry(level, "akka", $"{happening.Message}".Split('\n')[0].TrimEnd() + cause));
            }
        });
        ReceiveAny(_ => { });
    }

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(LogEvent));
        Akka.Cluster.Cluster.Get(Context.System).Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.IReachabilityEvent));
    }

    private static string NameOf(Member member) => Endpoint.Of(member.Address).ToString();
}
