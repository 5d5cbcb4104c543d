using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

/// <summary>Writes every message and event of ours, as Protobuf under one of the <see cref="Manifests"/>.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>The journal stores this number with each event.</summary>
    public override int Identifier => 7701;

    public override string Manifest(object o) => Manifests.Of(o);

    public override byte[] ToBinary(object obj) => ((IMessage)obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest) => Manifests.Parse(manifest, bytes);
}

/// <summary>
/// Takes the place of one of Akka's serializers that would make an object of any type that a peer names.
/// </summary>
internal abstract class RefusingSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType()} has no manifest.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException("Nodes take data under a fixed manifest, and nothing else.");
}

internal sealed class NoJsonSerializer(ExtendedActorSystem system) : RefusingSerializer(system)
{
    /// <summary>Akka has settings for the serializer of this name, and so calls this constructor.</summary>
    public NoJsonSerializer(ExtendedActorSystem system, Config settings)
        : this(system)
    {
    }

    public override int Identifier => 1;
}

internal sealed class NoTypeNamesSerializer(ExtendedActorSystem system) : RefusingSerializer(system)
{
    public override int Identifier => 2;
}

internal sealed class NoDeploymentSerializer(ExtendedActorSystem system) : RefusingSerializer(system)
{
    public override int Identifier => 3;
}
