namespace AmlDl;

/// <summary>Bounds on the size of a job. Passing one throws <see cref="LimitException"/>.</summary>
public sealed record Limits
{
    /// <summary>The limits that apply unless others are given.</summary>
    public static Limits Default { get; } = new();

    /// <summary>For embeddings made from one that has already passed its limits.</summary>
    internal static Limits None { get; } =
        new() { MaxConstants = int.MaxValue, MaxDuples = int.MaxValue, MaxMembers = int.MaxValue };

    /// <summary>Constants in one embedding.</summary>
    public int MaxConstants { get; init; } = 10_000_000;

    /// <summary>Duples in one embedding.</summary>
    public int MaxDuples { get; init; } = 100_000_000;

    /// <summary>Members of all terms of one embedding together.</summary>
    public int MaxMembers { get; init; } = 2_000_000_000;

    /// <summary>Nesting of expressions, blocks, vectors, calls and templates.</summary>
    public int MaxDepth { get; init; } = 200;

    /// <summary>Nesting of calls in a Lang-X script, which has recursion in place of loops.</summary>
    public int MaxScriptDepth { get; init; } = 1_000_000;

    /// <summary>Evaluation steps of one program, and unions tried in full crossing.</summary>
    public long MaxSteps { get; init; } = 1_000_000_000;

    /// <summary>Atoms in an exact model, at any point of its construction.</summary>
    public int MaxAtoms { get; init; } = 1_000_000;

    /// <summary>Facts in a TML database.</summary>
    public int MaxFacts { get; init; } = 100_000_000;

    /// <summary>Bytes in one source file. Duples documents and tables are streamed and have no such bound.</summary>
    public int MaxSourceBytes { get; init; } = 256 << 20;
}
