namespace AmlDl.Learning.Features;

/// <summary>
/// Gives some categories of a column a code each, in their order, and all the others the next code. A column with more
/// categories than a byte counts has several such codings.
/// </summary>
internal sealed class CategoryCoding : Coding
{
    private readonly int[] categories;
    private readonly byte[] codes;
    private readonly byte others;

    /// <param name="column">The column.</param>
    /// <param name="categories">Their numbers in rising order. If there are too many, they all share one code.</param>
    public CategoryCoding(int column, int[] categories)
        : base(new Feature(column), Array.ConvertAll(categories, category => category + 0.5))
    {
        this.categories = categories;
        var isLumped = categories.Length > MostThresholds;
        others = (byte)(isLumped ? 1 : categories.Length);
        codes = new byte[categories.LastOrDefault() + 1];
        Array.Fill(codes, others);
        for (var i = 0; i < categories.Length; i++)
        {
            codes[categories[i]] = (byte)(isLumped ? 0 : i);
        }
    }

    public override byte CodeOf(double value) =>
        double.IsNaN(value) ? Missing : value >= 0 && value < codes.Length ? codes[(int)value] : others;

    public override CodeTest TestOf(Condition condition, int number)
    {
        var test = CodeTest.Among(number, [.. condition.Set!.Members.Select(category => codes[category])]);
        return condition.Negated ? test.Opposite : test;
    }

    public override Condition ConditionOf(CodeTest range)
    {
        if (range.Holds(Missing))
        {
            return ConditionOf(range.Opposite).Opposite;
        }

        return range.Holds(others)
            ? new Condition(Feature, double.NegativeInfinity, double.PositiveInfinity, Negated: false)
            : Condition.IsAmong(Feature.Column, categories.Where((_, code) => range.Holds((byte)code)));
    }
}
