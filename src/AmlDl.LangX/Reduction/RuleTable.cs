using System.Runtime.CompilerServices;

namespace AmlDl.LangX.Reduction;

/// <summary>Rules by the kinds of their terms. Of several for one pair, the first whose guard holds applies.</summary>
internal sealed class RuleTable<TValue, TState>
    where TState : IReductionState<TValue>
{
    private readonly Rule<TValue, TState>[]?[] cells;
    private readonly int width;

    public RuleTable(IReadOnlyList<Rule<TValue, TState>> rules)
    {
        foreach (var rule in rules)
        {
            width = Math.Max(width, Math.Max(rule.Left.Id, rule.Right.Id) + 1);
        }

        cells = new Rule<TValue, TState>[]?[width * width];
        foreach (var rule in rules)
        {
            var cell = (rule.Left.Id * width) + rule.Right.Id;
            cells[cell] = [.. cells[cell] ?? [], rule];
        }
    }

    /// <summary>The rules for two kinds in the order given, or null if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rule<TValue, TState>[]? For(TermKind left, TermKind right) =>
        left.Id < width && right.Id < width ? cells[(left.Id * width) + right.Id] : null;
}
