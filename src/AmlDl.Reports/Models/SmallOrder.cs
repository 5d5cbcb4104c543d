using System.Numerics;
using AmlDl.Core.Closure;

namespace AmlDl.Reports.Models;

/// <summary>
/// The order of a model with few constants. An element is the set of constants below it, a bit each, so one element is
/// below another exactly when it is a subset.
/// </summary>
/// <param name="constantCount">At most <see cref="MostConstants"/>.</param>
/// <param name="close">Gives all the constants below a term.</param>
internal sealed class SmallOrder(int constantCount, Func<ulong, ulong> close)
{
    public const int MostConstants = 64;

    /// <summary>The element of each constant.</summary>
    public ulong[] OfConstants { get; } = [.. Enumerable.Range(0, constantCount).Select(id => close(1UL << id))];

    /// <summary>The freest model of the positive duples.</summary>
    public static SmallOrder Of(Embedding embedding)
    {
        var closer = new SetCloser(embedding);
        return new SmallOrder(embedding.ConstantCount, term => Pack(closer.Close([.. Unpack(term)])));
    }

    /// <summary>A constant is below a term unless one of its atoms misses the term.</summary>
    public static SmallOrder Of(Model model)
    {
        ulong[] atoms = [.. Enumerable.Range(0, model.AtomCount).Select(atom => Pack(model.Atom(atom)))];
        var all = Pack([.. Enumerable.Range(0, model.ConstantCount)]);
        return new SmallOrder(
            model.ConstantCount,
            term => atoms.Aggregate(all, (below, atom) => (atom & term) == 0 ? below & ~atom : below));
    }

    public static IEnumerable<int> Unpack(ulong set)
    {
        for (; set != 0; set &= set - 1)
        {
            yield return BitOperations.TrailingZeroCount(set);
        }
    }

    /// <summary>The positions of each pair of elements that has nothing between it, lower first.</summary>
    public static IEnumerable<(int Lower, int Upper)> Covers(List<ulong> elements) =>
        from lower in elements.Index()
        from upper in elements.Index()
        where IsBelow(lower.Item, upper.Item)
            && !elements.Exists(middle => IsBelow(lower.Item, middle) && IsBelow(middle, upper.Item))
        select (lower.Index, upper.Index);

    /// <summary>Every element, or null if there are more than <paramref name="most"/>.</summary>
    public List<ulong>? Elements(int most)
    {
        var elements = OfConstants.Distinct().ToList();
        for (var next = 0; next < elements.Count && elements.Count <= most; next++)
        {
            var element = elements[next];
            var joins = OfConstants.Select(other => close(element | other));
            elements.AddRange([.. joins.Except(elements)]);
        }

        return elements.Count <= most ? elements : null;
    }

    /// <summary>A term that equals the element, from which no constant can be dropped.</summary>
    public ulong Generator(ulong element)
    {
        var term = element;
        foreach (var id in Unpack(element).OrderBy(id => BitOperations.PopCount(OfConstants[id])))
        {
            var shorter = term & ~(1UL << id);
            term = shorter != 0 && close(shorter) == element ? shorter : term;
        }

        return term;
    }

    private static bool IsBelow(ulong lower, ulong upper) => lower != upper && (lower & ~upper) == 0;

    private static ulong Pack(ReadOnlySpan<int> constants)
    {
        var set = 0UL;
        foreach (var constant in constants)
        {
            set |= 1UL << constant;
        }

        return set;
    }
}
