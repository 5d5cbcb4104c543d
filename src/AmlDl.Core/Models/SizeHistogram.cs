using System.Numerics;
using AmlDl.Core.Text;

namespace AmlDl.Core.Models;

/// <summary>Counts atoms by size: exactly, or in doubling ranges when the sizes spread widely.</summary>
internal static class SizeHistogram
{
    private const int MostExactSizes = 16;

    /// <summary>The sizes or ranges that occur, from the smallest, each with its number of atoms.</summary>
    public static List<(string Label, int Count)> Of(int[] sizes)
    {
        var isExact = sizes.Distinct().Count() <= MostExactSizes;
        var bins = sizes.CountBy(size => isExact ? size : 1 << BitOperations.Log2((uint)size));
        return [.. bins.OrderBy(bin => bin.Key).Select(bin => (Label(bin.Key), bin.Value))];

        string Label(int size) =>
            isExact || size == 1 ? Phrase.Number(size) : $"{Phrase.Number(size)}-{Phrase.Number((2L * size) - 1)}";
    }
}
