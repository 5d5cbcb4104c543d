namespace AmlDl.LangX.Reduction;

/// <summary>Rules by the kinds of their terms. Of several for one pair, the first whose guard holds applies.</summary>
internal sealed class RuleTable<TValue, TState>
    where TState : IReductionState<TValue>
{
    private readonly Rule<TValue, TState>[]?[]?[] rows;

    public RuleTable(IReadOnlyList<Rule<TValue, TState>> rules)
    {
        var size = 0;
        foreach (var rule in rules)
        {
            size = Math.Max(size, Math.Max(rule.Left.Id, rule.Right.Id) + 1);
        }

        rows = new Rule<TValue, TState>[]?[]?[size];
        foreach (var rule in rules)
        {
            var row = rows[rule.Left.Id] ??= new Rule<TValue, TState>[]?[size];
            row[rule.Right.Id] = [.. row[rule.Right.Id] ?? [], rule];
        }
    }

    /// <summary>The rules for two kinds in the order given, or null if there are none.</summary>
    public Rule<TValue, TState>[]? For(TermKind left, TermKind right) =>
        left.Id < rows.Length && rows[left.Id] is { } row && right.Id < row.Length ? row[right.Id] : null;
}
