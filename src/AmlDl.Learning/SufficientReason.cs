namespace AmlDl;

/// <summary>Conditions that a row meets, and that force its prediction whatever else a row holds.</summary>
public sealed class SufficientReason
{
    internal SufficientReason(IReadOnlyList<string> conditions, bool isMinimal)
    {
        Conditions = conditions;
        IsMinimal = isMinimal;
    }

    /// <summary>In the words of atoms and claims. There are none if every row gets this prediction.</summary>
    public IReadOnlyList<string> Conditions { get; }

    /// <summary>Whether it is proved that none can be dropped. If not, they still suffice.</summary>
    public bool IsMinimal { get; }

    internal static TimeSpan UsualTime => TimeSpan.FromSeconds(1);

    /// <summary>The conditions, joined by "and"; or "always".</summary>
    public override string ToString() => Conditions.Count == 0 ? "always" : string.Join(" and ", Conditions);
}
