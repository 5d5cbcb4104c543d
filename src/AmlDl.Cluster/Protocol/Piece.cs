using System.IO.Hashing;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class Piece
{
    /// <summary>With its header, a piece is no longer than four whole chunks.</summary>
    public const int MostBytes = (4 * Chunk.MostBytes) - 1024;

    public static Piece[] Split(byte[] part)
    {
        var pieces = new Piece[Math.Max(1, (int)(((long)part.Length + MostBytes - 1) / MostBytes))];
        for (var i = 0; i < pieces.Length; i++)
        {
            var data = part.AsMemory(i * MostBytes, Math.Min(MostBytes, part.Length - (i * MostBytes)));
            pieces[i] = new Piece
            {
                Count = pieces.Length,
                Checksum = Crc32.HashToUInt32(data.Span),
                Data = UnsafeByteOperations.UnsafeWrap(data),
            };
        }

        return pieces;
    }

    /// <summary>Puts a part together from the pieces that <paramref name="fetch"/> gives for each index.</summary>
    public static byte[] Join(string job, string part, Func<int, Piece> fetch)
    {
        List<Piece> pieces = [];
        do
        {
            pieces.Add(fetch(pieces.Count).Checked(job, part, pieces.Count));
        }
        while (pieces.Count < pieces[0].Count);

        return Chunk.Concatenate(pieces.Select(piece => piece.Data));
    }

    /// <exception cref="UnavailableException">The piece is damaged.</exception>
    public Piece Checked(string job, string part, int index) => Crc32.HashToUInt32(Data.Span) == Checksum
        ? this
        : throw new UnavailableException(
            $"piece {index} of part '{part}' of job {job} is damaged: its checksum does not match its content");
}
