using System.IO.Compression;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Checkpointed
{
    /// <summary>The bytes of a checkpoint's part. Atoms are much alike, and often shrink to a tenth.</summary>
    public static byte[] Pack(IMessage content)
    {
        using var packed = new MemoryStream();
        using (var packer = new BufferedStream(new BrotliStream(packed, CompressionLevel.Fastest), 1 << 16))
        {
            content.WriteTo(packer);
        }

        return packed.ToArray();
    }

    public static TContent Unpack<TContent>(byte[] part)
        where TContent : IMessage, new()
    {
        using var unpacker = new BrotliStream(new MemoryStream(part), CompressionMode.Decompress);
        var content = new TContent();
        content.MergeFrom(unpacker);
        return content;
    }

    /// <summary>Whether this is a snapshot that leaves nothing of use in <paramref name="other"/>.</summary>
    public bool Replaces(Checkpointed other) =>
        IsSnapshot && other.FirstStep >= FirstStep && other.LastStep <= LastStep;
}
