namespace AmlDl.Core.Solving;

/// <summary>What a search came to.</summary>
internal enum Verdict
{
    Found,
    None,

    /// <summary>It had its share of conflicts or ticks, or was told to stop.</summary>
    OutOfBudget,
}
