using System.Runtime.InteropServices;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;

namespace AmlDl.Core.Models.Growing;

/// <summary>
/// An atom under construction, with a count for each rule of how many of its right constants the atom holds. All work
/// is in proportion to the atom and its rules, however large the embedding is.
/// </summary>
internal sealed class AtomDraft(RuleIndex rules) : IDisposable
{
    private readonly NativeArray<int> hits = new(rules.SlotCount);
    private readonly NativeArray<Standing> standings = new(rules.ConstantCount);
    private readonly List<int> members = [];
    private readonly List<int> removed = [];

    private enum Standing : byte
    {
        Outside,
        Inside,
        Needed,
    }

    /// <summary>The constants in the order that they were added.</summary>
    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(members);

    public bool MeetsRightOf(int rule) => hits.Span[rule >> RuleIndex.SlotShift] > 0;

    public void Add(int constant)
    {
        members.Add(constant);
        standings.Span[constant] = Standing.Inside;
        CountHits(constant, +1);
    }

    public void Clear()
    {
        foreach (var constant in members)
        {
            standings.Span[constant] = Standing.Outside;
            CountHits(constant, -1);
        }

        members.Clear();
    }

    /// <summary>
    /// Shrinks an atom that respects the rules to a least one that still does and holds its first constant. Its
    /// complement is then a greatest closed set without that constant, which makes it an atom of the freest model.
    /// </summary>
    public void Minimize()
    {
        var standing = standings.Span;
        standing[members[0]] = Standing.Needed;

        // Early members are near the first, so failures are found soon, and mark the way for later ones.
        foreach (var constant in members)
        {
            if (standing[constant] == Standing.Inside && !TryRemove(constant))
            {
                standing[constant] = Standing.Needed;
            }
        }

        members.RemoveAll(constant => standings.Span[constant] == Standing.Outside);
    }

    public void Dispose()
    {
        hits.Dispose();
        standings.Dispose();
    }

    /// <summary>Removes a constant and all that its absence forces out, unless that takes a needed one.</summary>
    private bool TryRemove(int first)
    {
        removed.Clear();
        Remove(first);
        var uncounted = 0;
        var isPossible = true;
        while (isPossible && uncounted < removed.Count)
        {
            isPossible = Uncount(removed[uncounted++]);
        }

        for (var i = 0; i < removed.Count && !isPossible; i++)
        {
            standings.Span[removed[i]] = Standing.Inside;
            if (i < uncounted)
            {
                CountHits(removed[i], +1);
            }
        }

        return isPossible;
    }

    private bool Uncount(int constant)
    {
        var counts = hits.Span;
        var isPossible = true;
        foreach (var rule in rules.Watchers[constant])
        {
            if (--counts[rule >> RuleIndex.SlotShift] == 0 && isPossible)
            {
                isPossible = TryRemoveAll(rules.Left(rule));
            }
        }

        return isPossible;
    }

    private bool TryRemoveAll(ReadOnlySpan<int> constants)
    {
        var standing = standings.Span;
        foreach (var constant in constants)
        {
            if (standing[constant] == Standing.Needed)
            {
                return false;
            }

            if (standing[constant] == Standing.Inside)
            {
                Remove(constant);
            }
        }

        return true;
    }

    private void Remove(int constant)
    {
        standings.Span[constant] = Standing.Outside;
        removed.Add(constant);
    }

    private void CountHits(int constant, int change)
    {
        var counts = hits.Span;
        foreach (var rule in rules.Watchers[constant])
        {
            counts[rule >> RuleIndex.SlotShift] += change;
        }
    }
}
