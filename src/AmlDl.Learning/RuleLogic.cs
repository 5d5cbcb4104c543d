using AmlDl.Learning.Features;

namespace AmlDl.Learning;

/// <summary>What <see cref="IRowRules"/> say of every row that they can read.</summary>
/// <param name="Features">For each derived column, where it is yes.</param>
/// <param name="Allows">For each class, where it is allowed.</param>
internal sealed record RuleLogic(Proposition[] Features, Proposition[] Allows)
{
    /// <summary>Where each cell is of its param's type, apart from <see cref="WholeColumns"/>.</summary>
    public Proposition Readable { get; init; } = Proposition.True;

    /// <summary>The columns in which they read whole numbers only.</summary>
    public IReadOnlyList<int> WholeColumns { get; init; } = [];

    /// <summary>Whether they calculate, which may fail on a row. The propositions do not say where.</summary>
    public bool Calculates { get; init; }

    /// <summary>
    /// Why the propositions may be wrong about a category that nobody has named; null if they are not.
    /// </summary>
    public string? Gap { get; init; }

    public IEnumerable<Proposition> All => [Readable, .. Features, .. Allows];

    public IEnumerable<Condition> Conditions =>
        All.SelectMany(part => part.Leaves()).OfType<Proposition.Test>().Select(test => test.Condition);

    public IEnumerable<Proposition.Opaque> Opaques =>
        All.SelectMany(part => part.Leaves()).OfType<Proposition.Opaque>();

    /// <summary>No rules, which allow every class.</summary>
    public static RuleLogic None(int classCount) => new([], [.. Enumerable.Repeat(Proposition.True, classCount)]);
}
