using Akka.Configuration;
using Akka.TestKit.Xunit2;

namespace AmlDl.Cluster.Tests.Support;

/// <summary>A test kit that waits long for what must come, and keeps quiet.</summary>
public abstract class ActorTest() : TestKit(Settings)
{
    private static readonly Config Settings = ConfigurationFactory.ParseString(
        """
        akka.loggers = []
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.test.single-expect-default = 60s
        akka.persistence.snapshot-store.plugin = akka.persistence.no-snapshot-store
        """);
}
