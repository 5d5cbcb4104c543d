namespace AmlDl.Core.Solving;

/// <summary>
/// A proved floor under a cost: in every solution, the cost times a power of two is at least a base plus some weighted
/// literals. The weights say what a literal costs beyond the cheapest fractional solution.
/// </summary>
internal sealed class CostFloor
{
    private const int WeightBits = 61;

    private readonly int scale;

    // The bits that the weights lose to fit a sum. Rounding them down keeps the floor true.
    private readonly int dropped;

    /// <summary>
    /// Says that the cost times 2 to the scale is at least the constant plus the slopes of true variables.
    /// </summary>
    public CostFloor(Int128[] slopes, Int128 constant, int scale)
    {
        this.scale = scale;
        Base = constant;
        Int128 range = 1;
        foreach (var slope in slopes)
        {
            Base += Int128.Min(slope, 0);
            range += Int128.Abs(slope);
        }

        dropped = Math.Max(0, (int)Int128.Log2(range) - WeightBits);
        for (var variable = 0; variable < slopes.Length; variable++)
        {
            if ((long)(Int128.Abs(slopes[variable]) >> dropped) is > 0 and var weight)
            {
                Terms.Add(new Weighted(Literal.Of(variable, slopes[variable] > 0), weight));
            }
        }
    }

    public Int128 Base { get; }

    public List<Weighted> Terms { get; } = [];

    /// <summary>No solution costs less.</summary>
    public long Least => Clamp(-(-Base >> scale));

    /// <summary>What the terms can add up to in a solution that costs no more than this.</summary>
    public long RoomAt(long cost) => Clamp((((Int128)cost << scale) - Base) >> dropped);

    private static long Clamp(Int128 value) => (long)Int128.Clamp(value, -1, long.MaxValue);
}
