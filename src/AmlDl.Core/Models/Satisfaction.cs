using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models;

/// <summary>Holds atoms of any origin against an embedding's duples.</summary>
internal static class Satisfaction
{
    /// <summary>
    /// The atoms that break no positive duple: each that meets a left side also meets the right side.
    /// </summary>
    public static SetList Respecting(RuleIndex rules, SetList atoms) => atoms.Without([.. Breaking(rules, atoms)]);

    /// <summary>The places of the atoms that break a positive duple.</summary>
    public static int[] Breaking(RuleIndex rules, SetList atoms)
    {
        var lastHolder = new int[rules.ConstantCount];
        return [.. Enumerable.Range(0, atoms.Count).Where(Breaks)];

        bool Breaks(int atom)
        {
            Stamp(atoms[atom], lastHolder, atom + 1);
            return !Respects(rules, atoms[atom], lastHolder, atom + 1);
        }
    }

    /// <summary>The negative duples that no atom separates, by meeting the left side and missing the right.</summary>
    public static int[] Unseparated(Embedding embedding, SetList atoms)
    {
        var holders = new Buckets(embedding.ConstantCount);
        for (var i = 0; i < atoms.Count; i++)
        {
            holders.Expect(atoms[i]);
        }

        holders.Allocate();
        for (var i = 0; i < atoms.Count; i++)
        {
            holders.Add(atoms[i], i);
        }

        var lastRightSide = new int[atoms.Count];
        return Array.FindAll(embedding.DuplesOfSign(positive: false), duple => !IsSeparated(duple));

        bool IsSeparated(int duple)
        {
            foreach (var constant in embedding.Right(duple))
            {
                Stamp(holders[constant], lastRightSide, duple + 1);
            }

            foreach (var constant in embedding.Left(duple))
            {
                foreach (var atom in holders[constant])
                {
                    if (lastRightSide[atom] != duple + 1)
                    {
                        return true;
                    }
                }
            }

            return false;
        }
    }

    private static bool Respects(RuleIndex rules, ReadOnlySpan<int> atom, int[] stamps, int stamp)
    {
        foreach (var constant in atom)
        {
            foreach (var rule in rules.Providers[constant])
            {
                if (!AnyStamped(rules.Right(rule), stamps, stamp))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static void Stamp(ReadOnlySpan<int> items, int[] stamps, int stamp)
    {
        foreach (var item in items)
        {
            stamps[item] = stamp;
        }
    }

    private static bool AnyStamped(ReadOnlySpan<int> items, int[] stamps, int stamp)
    {
        foreach (var item in items)
        {
            if (stamps[item] == stamp)
            {
                return true;
            }
        }

        return false;
    }
}
