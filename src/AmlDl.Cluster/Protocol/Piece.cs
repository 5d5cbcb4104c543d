using System.IO.Hashing;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Piece
{
    /// <summary>With its header, a piece is no longer than four whole chunks.</summary>
    public const int MostBytes = (4 * Chunk.MostBytes) - 1024;

    public static Piece Of(ReadOnlyMemory<byte> data, int count) => new()
    {
        Count = count,
        Checksum = Crc32.HashToUInt32(data.Span),
        Data = UnsafeByteOperations.UnsafeWrap(data),
    };

    /// <exception cref="UnavailableException">The piece is damaged.</exception>
    public Piece Checked(string job, string part, int index) => Crc32.HashToUInt32(Data.Span) == Checksum
        ? this
        : throw new UnavailableException(
            $"piece {index} of part '{part}' of job {job} is damaged: its checksum does not match its content");
}
