using AmlDl.Core.Text;

namespace AmlDl;

/// <summary>What to prove of a model. The results come in the order of these lists.</summary>
public sealed record VerifyOptions
{
    /// <summary>
    /// Such as <c>decline if age &lt; 18</c>, <c>not approve if ...</c> or <c>prediction &gt;= 5 if ...</c>.
    /// </summary>
    public IReadOnlyList<string> Claims { get; init; } = [];

    /// <summary>Columns that, raised alone, never lower the number or the odds of the second of two classes.</summary>
    public IReadOnlyList<string> Increasing { get; init; } = [];

    /// <summary>Columns that, raised alone, never raise it.</summary>
    public IReadOnlyList<string> Decreasing { get; init; } = [];

    /// <summary>Columns that, changed alone, never change the prediction.</summary>
    public IReadOnlyList<string> Ignores { get; init; } = [];

    /// <summary>The paths of TAME or AML-DL rules that every prediction obeys.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    /// <summary>The time for each question, after which its verdict is unknown.</summary>
    public TimeSpan Time { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Questions to work on at once; 0 means one for each core.</summary>
    public int Threads { get; init; }

    /// <summary>Gets each warning about the files of <see cref="Rules"/>.</summary>
    public Action<Diagnostic>? Warn { get; init; }

    /// <summary>Files with a claim on each line, which follow <see cref="Claims"/>.</summary>
    internal IReadOnlyList<SourceText> ClaimFiles { get; init; } = [];
}
