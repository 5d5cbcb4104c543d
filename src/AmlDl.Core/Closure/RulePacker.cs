using AmlDl.Core.Embeddings;
using static AmlDl.Core.Closure.RuleIndex;

namespace AmlDl.Core.Closure;

/// <summary>
/// Writes the code of a <see cref="RuleIndex"/>. Each positive duple is first copied to the stretch of its first right
/// constant, which is the only scattered access to memory and puts rules about the same constants near each other.
/// Duples with one right side are then in one stretch, and are merged while it is in the cache.
/// </summary>
internal sealed class RulePacker
{
    private readonly DistinctSets sides = new();
    private int[] stretch = [];
    private int[] sideOfDuple = [];
    private int[] ruleOfSide = [];

    public RulePacker(Embedding embedding)
    {
        var ends = Scatter(embedding);
        var start = 0;
        foreach (var end in ends)
        {
            if (end > start)
            {
                Merge(Code.AsSpan(start..end));
            }

            start = end;
        }
    }

    /// <summary>The rules, and after <see cref="Length"/> what merging has freed.</summary>
    public int[] Code { get; private set; } = [];

    public int Length { get; private set; }

    public int RuleCount { get; private set; }

    /// <summary>Copies the duples into <see cref="Code"/>, and gives where the stretch of each constant ends.</summary>
    private int[] Scatter(Embedding embedding)
    {
        var duples = embedding.DuplesOfSign(positive: true);
        if ((long)HeaderLength * duples.Length + embedding.MemberCount > Array.MaxLength)
        {
            throw new LimitException("the duples are more than one machine can index; use a cluster");
        }

        var cursors = new int[embedding.ConstantCount];
        foreach (var duple in duples)
        {
            var right = embedding.Right(duple);
            cursors[right[0]] += HeaderLength + right.Length + embedding.Left(duple).Length;
        }

        var total = 0;
        foreach (ref var cursor in cursors.AsSpan())
        {
            (cursor, total) = (total, total + cursor);
        }

        var code = Code = GC.AllocateUninitializedArray<int>(total);
        foreach (var duple in duples)
        {
            var right = embedding.Right(duple);
            var left = embedding.Left(duple);
            var at = cursors[right[0]];
            code[at++] = right.Length;
            code[at++] = left.Length;
            cursors[right[0]] = Copy(left, code, Copy(right, code, at));
        }

        return cursors;
    }

    /// <summary>
    /// Appends one rule for each right side of a stretch. They may overwrite it, so it is copied first.
    /// </summary>
    private void Merge(ReadOnlySpan<int> duples)
    {
        SetList.Grow(ref stretch, duples.Length);
        SetList.Grow(ref sideOfDuple, duples.Length >> SlotShift);
        SetList.Grow(ref ruleOfSide, duples.Length >> SlotShift);
        duples.CopyTo(stretch);
        CountLeftSides(duples.Length);
        for (var side = 0; side < sides.Count; side++)
        {
            var leftLength = ruleOfSide[side];
            ruleOfSide[side] = Length;
            Code[Length] = sides.Sets[side].Length;
            Code[Length + 1] = 0;
            Length = Copy(sides.Sets[side], Code, Length + HeaderLength) + leftLength;
        }

        for (var at = 0; at < duples.Length; at += HeaderLength + stretch[at] + stretch[at + 1])
        {
            var rule = ruleOfSide[sideOfDuple[at >> SlotShift]];
            var left = stretch.AsSpan(at + HeaderLength + stretch[at], stretch[at + 1]);
            Copy(left, Code, rule + HeaderLength + Code[rule] + Code[rule + 1]);
            Code[rule + 1] += left.Length;
        }

        RuleCount += sides.Count;
    }

    /// <summary>
    /// Numbers the right sides, and leaves the length of their left sides in <see cref="ruleOfSide"/>.
    /// </summary>
    private void CountLeftSides(int length)
    {
        sides.Clear();
        ruleOfSide.AsSpan(0, length >> SlotShift).Clear();
        for (var at = 0; at < length; at += HeaderLength + stretch[at] + stretch[at + 1])
        {
            var side = sides.Add(stretch.AsSpan(at + HeaderLength, stretch[at]));
            sideOfDuple[at >> SlotShift] = side;
            ruleOfSide[side] += stretch[at + 1];
        }
    }

    // Sides are mostly two or three constants, for which a loop beats a call.
    private static int Copy(ReadOnlySpan<int> term, int[] code, int at)
    {
        foreach (var constant in term)
        {
            code[at++] = constant;
        }

        return at;
    }
}
