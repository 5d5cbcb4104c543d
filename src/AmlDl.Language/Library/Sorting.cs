using AmlDl.Language.Values;

namespace AmlDl.Language.Library;

/// <summary>
/// A stable merge sort that asks only "less than", as Python does, and lets a comparison's error through.
/// </summary>
internal static class Sorting
{
    /// <summary>
    /// Sorts by the optional <c>key</c> and <c>reverse</c> that follow the items among the arguments.
    /// </summary>
    public static List<object> Sorted(Arguments a, Budget budget)
    {
        var items = Iteration.ToList(a[0], budget);
        var key = a.Has(1) ? Function.From(a[1]) : null;
        var reverse = a.Flag(2);
        bool Less(object x, object y) => Equality.Compare(reverse ? y : x, reverse ? x : y, budget) == -1;
        if (key is null)
        {
            return Sorted(items, Less, budget);
        }

        var keyed = items.ConvertAll(object (item) => new Keyed(key.Call([item]), item));
        return Sorted(keyed, (x, y) => Less(((Keyed)x).Key, ((Keyed)y).Key), budget)
            .ConvertAll(pair => ((Keyed)pair).Item);
    }

    public static List<object> Sorted(List<object> items, Func<object, object, bool> less, Budget budget)
    {
        budget.Items(items.Count);
        var from = items;
        var to = new List<object>(items);
        for (long width = 1; width < items.Count; width *= 2)
        {
            for (long start = 0; start < items.Count; start += 2 * width)
            {
                var middle = (int)Math.Min(start + width, items.Count);
                var end = (int)Math.Min(start + (2 * width), items.Count);
                var (left, right) = ((int)start, middle);
                for (var next = left; next < end; next++)
                {
                    var takesRight = left == middle || (right < end && less(from[right], from[left]));
                    to[next] = from[takesRight ? right++ : left++];
                }
            }

            (from, to) = (to, from);
        }

        return from;
    }

    private sealed record Keyed(object Key, object Item);
}
