using AmlDl.Core.Closure;

namespace AmlDl.Language.Commands;

/// <summary>
/// Finds a constant that a solution's closure holds together with its complement. <c>CMP</c> adds no duple, so only
/// the program can forbid that. Where it plainly does so for every pair, no solution needs a closure.
/// </summary>
internal sealed class ClashFinder
{
    private readonly int[] goal;
    private readonly Complements complements;
    private readonly SetCloser? closer;

    public ClashFinder(Embedding embedding, int[] goal, Complements complements)
    {
        this.goal = goal;
        this.complements = complements;
        closer = CanClash(embedding) && CountForbiddenPairs(embedding) < complements.PairCount
            ? new SetCloser(embedding)
            : null;
    }

    /// <summary>The first such constant when these picks hold, or null.</summary>
    public int? Find((int Yes, int No)[] pairs, bool[] picks)
    {
        if (closer is null)
        {
            return null;
        }

        var closure = closer.Close([.. goal, .. pairs.Select((pair, i) => picks[i] ? pair.Yes : pair.No)]);
        foreach (var constant in closure)
        {
            if (complements.Find(constant) is { } other && Array.BinarySearch(closure, other) >= 0)
            {
                return constant;
            }
        }

        return null;
    }

    /// <summary>Picks alone never clash, so the goal or a positive duple must bring a constant of a pair.</summary>
    private bool CanClash(Embedding embedding)
    {
        foreach (var duple in embedding.DuplesOfSign(positive: true))
        {
            if (HasPaired(embedding.Left(duple)))
            {
                return true;
            }
        }

        return HasPaired(goal);
    }

    private bool HasPaired(ReadOnlySpan<int> term)
    {
        foreach (var constant in term)
        {
            if (complements.Find(constant) is not null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Counts the pairs that one duple leads from to a constant that is excluded from the goal.</summary>
    private int CountForbiddenPairs(Embedding embedding)
    {
        var excluded = new HashSet<int>();
        foreach (var duple in embedding.DuplesOfSign(positive: false))
        {
            if (embedding.Left(duple) is [var only] && embedding.Right(duple).SequenceEqual(goal))
            {
                excluded.Add(only);
            }
        }

        var forbidden = new HashSet<int>();
        foreach (var duple in embedding.DuplesOfSign(positive: true))
        {
            if (excluded.Contains(embedding.Left(duple)[0]) && PairIn(embedding.Right(duple)) is { } pair)
            {
                forbidden.Add(pair);
            }
        }

        return forbidden.Count;
    }

    /// <summary>The lower constant of a pair, if the term is that pair with nothing but parts of the goal.</summary>
    private int? PairIn(ReadOnlySpan<int> term)
    {
        var beyondGoal = Array.FindAll(term.ToArray(), constant => Array.BinarySearch(goal, constant) < 0);
        return beyondGoal is [var first, var second] && complements.Find(first) == second ? first : null;
    }
}
