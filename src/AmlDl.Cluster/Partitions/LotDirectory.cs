using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Partitions;

/// <summary>
/// The lot of each constant. Components may interleave, so no few ranges can stand for it. It lies in the store in
/// pages, and a node that deals duples reads just the pages that they need, one at a time.
/// </summary>
internal static class LotDirectory
{
    public static void Write(IParts parts, Layout layout, ReadOnlySpan<int> lots)
    {
        // A lot takes two bytes at most, so a page fits a piece.
        var length = layout.ConstantsInPage = parts.PieceBytes / 4;
        for (var page = 0; !lots.IsEmpty; page++)
        {
            var packer = new Packer();
            packer.Set(lots[..Math.Min(length, lots.Length)]);
            parts.Write(PartNames.Lots(page), packer.ToBytes().ToByteArray());
            lots = lots[Math.Min(length, lots.Length)..];
        }
    }

    /// <summary>The lot of each of <paramref name="constants"/>.</summary>
    public static int[] Find(IParts parts, Layout layout, int[] constants)
    {
        var length = layout.ConstantsInPage;
        var pages = Array.ConvertAll(constants, constant => constant / length);
        var byPage = Buckets.OfPositions(pages, (layout.ConstantCount / length) + 1);
        var lots = new int[constants.Length];
        int[] lotsOfPage = [];
        foreach (var page in Enumerable.Range(0, byPage.KeyCount).Where(page => !byPage[page].IsEmpty))
        {
            new Unpacker(parts.Read(PartNames.Lots(page))).Set(ref lotsOfPage, layout.Sizes.Count);
            foreach (var i in byPage[page])
            {
                lots[i] = lotsOfPage[constants[i] % length];
            }
        }

        return lots;
    }
}
