using System.IO.Hashing;
using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Calls;

/// <summary>A request or a reply on its way out, from which chunks of any size are cut.</summary>
internal sealed class Parcel(string call, IMessage message, string node = "")
{
    private readonly byte[] bytes = message.ToByteArray();
    private readonly string manifest = Manifests.Of(message);

    public string Call => call;

    public int Bytes => bytes.Length;

    public int Units => Chunk.UnitsIn(bytes.Length);

    public Chunk Cut(int index, int units)
    {
        var rest = bytes.AsMemory(index * Chunk.Unit);
        var data = rest[..Math.Min(rest.Length, Math.Clamp(units, 1, Chunk.MostUnits) * Chunk.Unit)];
        return new Chunk
        {
            Call = call,
            Index = index,
            Count = Units,
            Checksum = Crc32.HashToUInt32(data.Span),
            Data = UnsafeByteOperations.UnsafeWrap(data),
            Manifest = manifest,
            Release = Release.Current,
            Node = node,
            Wanted = units,
        };
    }
}
