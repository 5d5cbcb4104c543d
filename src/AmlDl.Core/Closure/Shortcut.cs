using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// Spares the blocks of a check from each finding the same huge closure. A <b>hub</b> is closed once. The constants
/// that lead to it by rules with one right constant are its <b>entrances</b>, and a set that holds one holds the hub's
/// whole closure. Such a lane is parked, and closed again on top of that closure, where little is left to add. The
/// choice of the hub changes no answer.
/// </summary>
/// <param name="Inside">The hub's closure.</param>
/// <param name="IsEntrance">For each constant, whether it is known to lead to the hub.</param>
internal sealed record Shortcut(int[] Inside, bool[] IsEntrance)
{
    /// <summary>Whether a closure is so large a share of the constants that looking for its entrances pays.</summary>
    public static bool IsWorthIt(long inside, long constantCount) => inside > constantCount / 16;

    /// <summary>Null if the likeliest hub has a small closure.</summary>
    public static Shortcut? Find(RuleIndex rules, CancellationToken cancellation)
    {
        var (hub, score) = LikeliestHub(rules);
        if (score == 0)
        {
            return null;
        }

        using var closer = new BlockCloser(rules);
        closer.Add(hub, lane: 0);
        closer.Close(cancellation);
        if (!IsWorthIt(closer.Touched.Length, rules.ConstantCount))
        {
            return null;
        }

        var isEntrance = new bool[rules.ConstantCount];
        MarkEntrances([hub], Sources(rules), isEntrance);
        return new Shortcut(closer.Touched.ToArray(), isEntrance);
    }

    /// <summary>
    /// The constant with the most paths of two one-constant rules through it, and their number. If those rules have a
    /// large cycle, it is very likely on it.
    /// </summary>
    public static (int Constant, long Score) LikeliestHub(RuleIndex rules)
    {
        var incoming = new int[rules.ConstantCount];
        List<int> single = [];
        for (var rule = 0; rule < rules.End; rule = rules.Next(rule))
        {
            if (rules.Right(rule).Length == 1)
            {
                single.Add(rule);
                foreach (var constant in rules.Left(rule))
                {
                    incoming[constant]++;
                }
            }
        }

        var best = (Constant: 0, Score: 0L);
        foreach (var rule in single)
        {
            var constant = rules.Right(rule)[0];
            var score = (long)incoming[constant] * rules.Left(rule).Length;
            best = score > best.Score ? (constant, score) : best;
        }

        return best;
    }

    /// <summary>For each constant, the constants that bring it by a rule of their own.</summary>
    public static Buckets Sources(RuleIndex rules)
    {
        var sources = new Buckets(rules.ConstantCount);
        for (var rule = 0; rule < rules.End; rule = rules.Next(rule))
        {
            sources.Expect(rules.Right(rule).Length == 1 ? rules.Left(rule) : []);
        }

        sources.Allocate();
        for (var rule = 0; rule < rules.End; rule = rules.Next(rule))
        {
            sources.Add(rules.Right(rule).Length == 1 ? rules.Left(rule) : [], rules.Right(rule)[0]);
        }

        return sources;
    }

    /// <summary>Marks some entrances and all that lead to them, and lists those that were not marked before.</summary>
    public static List<int> MarkEntrances(ReadOnlySpan<int> entrances, Buckets sources, bool[] isEntrance)
    {
        List<int> marked = [];
        Mark(entrances);
        for (var next = 0; next < marked.Count; next++)
        {
            Mark(sources[marked[next]]);
        }

        return marked;

        void Mark(ReadOnlySpan<int> constants)
        {
            foreach (var constant in constants)
            {
                if (!isEntrance[constant])
                {
                    isEntrance[constant] = true;
                    marked.Add(constant);
                }
            }
        }
    }
}
