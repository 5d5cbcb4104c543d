using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Analysis;

internal enum Answer
{
    /// <summary>There is neither a proof nor a confirmed input.</summary>
    Unknown,

    /// <summary>The evaluator has confirmed an input.</summary>
    Yes,

    /// <summary>The duples contradict it.</summary>
    No,
}

/// <summary>That a classification or a match holds, or that it fails.</summary>
/// <param name="Probe">Its word in a block of samples, where the matches follow the classifications.</param>
/// <param name="Constant">The constant that says so.</param>
/// <param name="Holds">Which of the two it is.</param>
internal readonly record struct Condition(int Probe, int Constant, bool Holds)
{
    public static Condition Of(RuleEncoding encoding, Classification classification, bool holds) =>
        Of(classification.Index, encoding[classification], holds);

    public static Condition Of(RuleEncoding encoding, Match match, bool holds) =>
        Of(encoding.Rules.Order.Count + match.Index, encoding[match], holds);

    private static Condition Of(int probe, int constant, bool holds) =>
        new(probe, holds ? constant : Literal.Not(constant), holds);
}

/// <summary>Is there a valid input with a cell in which all these conditions are met?</summary>
/// <param name="conditions">
/// Enumerated anew each time, since all questions on a wide class would not fit in memory.
/// </param>
internal sealed class Question(IEnumerable<Condition> conditions)
{
    public IEnumerable<Condition> Conditions => conditions;

    public Answer Answer { get; set; }

    public int[] Constants() => [.. conditions.Select(condition => condition.Constant)];
}
