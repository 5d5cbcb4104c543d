using AmlDl.Core.Files;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame;

/// <summary>The way from a package to its duples, for callers that treat all kinds of file alike.</summary>
internal static class TameFile
{
    /// <summary>The definitions of a package, and the questions whether each class can hold and can fail.</summary>
    public static (Embedding Embedding, IReadOnlyList<Diagnostic> Warnings) Expand(
        InputFile file, Limits limits, CancellationToken cancellation)
    {
        var rules = RuleSet.Load(file, limits, cancellation);
        return (RuleEncoding.ForQuestions(rules, limits).WithQuestions, rules.Warnings);
    }
}
