using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Partitions;

/// <summary>
/// The parts of one job, as a client or a node reaches them: a piece at a time. <see cref="PartContent"/> reads and
/// writes whole ones.
/// </summary>
internal interface IParts
{
    /// <summary>The size of the pieces to write.</summary>
    int PieceBytes => Piece.MostBytes;

    /// <exception cref="UnavailableException">The piece is missing or damaged.</exception>
    Piece Get(string part, int index);

    void Put(string part, int index, Piece piece);
}
