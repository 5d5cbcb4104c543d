using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// The positive duples as rules "a set that holds the right side gains the left side", laid out for the kernel.
/// Duples with one right side are one rule. It never changes, and all threads share it.
/// </summary>
/// <remarks>
/// A rule is named by its offset in <see cref="Code"/>, where it reads: the length of its right side, the length of
/// its left side, the right side, the left side. Firing a rule thus reads one short run of memory.
/// </remarks>
internal sealed class RuleIndex
{
    public const int HeaderLength = 2;

    /// <summary>A rule takes at least four numbers, so its offset shifted by this is a slot of its own.</summary>
    public const int SlotShift = 2;

    // A rule that is fired out of order costs about this many in a sweep.
    private const int CostOfJump = 4;

    private Buckets? providers;

    public RuleIndex(Embedding embedding)
    {
        ConstantCount = embedding.ConstantCount;
        var packed = new RulePacker(embedding);
        RuleCount = packed.RuleCount;
        Code = packed.Code;
        End = packed.Length;
        Watchers = FileRules(byLeft: false);
    }

    public int ConstantCount { get; }

    public int RuleCount { get; }

    /// <summary>The length of an array with a slot for each rule.</summary>
    public int SlotCount => (End >> SlotShift) + 1;

    public int[] Code { get; }

    /// <summary>Where the last rule ends.</summary>
    public int End { get; }

    /// <summary>For each constant, the rules that have it on their right side.</summary>
    public Buckets Watchers { get; }

    /// <summary>For each constant, the rules that have it on their left side. Made when first asked for.</summary>
    public Buckets Providers => providers ?? LazyInitializer.EnsureInitialized(ref providers, () => FileRules(true));

    public ReadOnlySpan<int> Right(int rule) => Code.AsSpan(rule + HeaderLength, Code[rule]);

    /// <summary>The left sides of the rule's duples, one after another, so perhaps with repeats.</summary>
    public ReadOnlySpan<int> Left(int rule) => Code.AsSpan(rule + HeaderLength + Code[rule], Code[rule + 1]);

    /// <summary>The rule after this one. The first is 0, and the last is followed by <see cref="End"/>.</summary>
    public int Next(int rule) => rule + HeaderLength + Code[rule] + Code[rule + 1];

    /// <summary>Whether firing all rules in their order beats firing so many watchers.</summary>
    public bool IsSweepCheaper(long watches) => watches * CostOfJump > RuleCount;

    private Buckets FileRules(bool byLeft)
    {
        var buckets = new Buckets(ConstantCount);
        for (var rule = 0; rule < End; rule = Next(rule))
        {
            buckets.Expect(byLeft ? Left(rule) : Right(rule));
        }

        buckets.Allocate();
        for (var rule = 0; rule < End; rule = Next(rule))
        {
            buckets.Add(byLeft ? Left(rule) : Right(rule), rule);
        }

        return buckets;
    }
}
