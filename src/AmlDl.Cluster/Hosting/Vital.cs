using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Remote;

namespace AmlDl.Cluster.Hosting;

/// <summary>Questions to the parts of Akka that a node needs. Each ends when its part has answered.</summary>
internal static class Vital
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public static Task TimerAsync(ActorSystem system)
    {
        var rung = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        system.Scheduler.Advanced.ScheduleOnce(TimeSpan.FromMilliseconds(1), rung.SetResult);
        return rung.Task.WaitAsync(Patience);
    }

    public static Task NetworkAsync(ActorSystem system) =>
        ((IRemoteActorRefProvider)((ExtendedActorSystem)system).Provider).Transport.ManagementCommand("vital");

    public static Task RegionsAsync(ActorSystem system)
    {
        var sharding = ClusterSharding.Get(system);
        return Task.WhenAll(sharding.ShardTypeNames.Select(
            name => sharding.ShardRegion(name).Ask<CurrentShardRegionState>(GetShardRegionState.Instance, Patience)));
    }
}
