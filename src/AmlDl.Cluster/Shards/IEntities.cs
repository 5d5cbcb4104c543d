using System.Globalization;
using AmlDl.Cluster.Calls;

namespace AmlDl.Cluster.Shards;

internal enum EntityKind
{
    Theory,
    Check,
    Learner,
}

/// <summary>A shard of a job. Its number decides its node; see <see cref="Placement"/>.</summary>
internal readonly record struct EntityId(EntityKind Kind, string Job, int Number)
{
    /// <summary>Its name in the shard region of its kind.</summary>
    public string Name => $"{Job}-{Number}";

    public static EntityId Parse(EntityKind kind, string name)
    {
        var dash = name.LastIndexOf('-');
        return new EntityId(kind, name[..dash], int.Parse(name.AsSpan(dash + 1), CultureInfo.InvariantCulture));
    }
}

/// <summary>The way to the shards, wherever they are.</summary>
internal interface IEntities
{
    /// <summary>The nodes that take work now.</summary>
    int NodeCount { get; }

    /// <summary>The bytes that the smallest of them may use.</summary>
    long NodeMemory { get; }

    Caller CallerOf(EntityId entity, TrafficMeter meter);

    /// <summary>Lets an entity free its memory now, and not only when it finds that its job is over.</summary>
    void Dismiss(EntityId entity);
}
