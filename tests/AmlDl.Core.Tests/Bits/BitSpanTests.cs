using AmlDl.Core.Bits;
using CsCheck;

namespace AmlDl.Core.Tests.Bits;

public class BitSpanTests
{
    private static readonly Gen<(ulong[], ulong[])> Pairs =
        from words in Gen.Int[0, 20]
        from pair in Gen.Select(Gen.ULong.Array[words], Gen.ULong.Array[words])
        select pair;

    [Fact]
    public void Operations_equal_those_of_sets() => Seeded.ForAll(Pairs, 200, pair =>
    {
        var (a, b) = pair;
        var (x, y) = (Plain(a), Plain(b));
        Assert.Equal(x.Union(y).Order(), After(a, set => set.AsSpan().UnionWith(b)));
        Assert.Equal(x.Intersect(y), After(a, set => set.AsSpan().IntersectWith(b)));
        Assert.Equal(x.Except(y), After(a, set => set.AsSpan().ExceptWith(b)));
        Assert.Equal(x.Intersect(y).Count(), BitSpan.CountCommon(a, b));
        Assert.Equal(x.Intersect(y).Any(), BitSpan.Overlaps(a, b));
        Assert.Equal(!x.Except(y).Any(), a.IsSubsetOf(b));
        Assert.Equal(x.Count, a.CountBits());
    });

    private static List<int> Plain(ulong[] words) =>
        [.. Enumerable.Range(0, 64 * words.Length).Where(bit => ((words[bit / 64] >> (bit % 64)) & 1) == 1)];

    private static List<int> After(ulong[] words, Action<ulong[]> change)
    {
        var copy = words.ToArray();
        change(copy);
        var members = new List<int>();
        copy.ListInto(members);
        return members;
    }
}
