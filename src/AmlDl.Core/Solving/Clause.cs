namespace AmlDl.Core.Solving;

/// <summary>Literals of which one must hold. The first two are watched; a reason has what it implied first.</summary>
internal sealed class Clause(int[] literals)
{
    public int[] Literals => literals;

    /// <summary>For a learned clause, the decision levels that it spanned. The fewer, the more use it is.</summary>
    public int Glue { get; init; }

    public bool IsForgotten { get; set; }
}
