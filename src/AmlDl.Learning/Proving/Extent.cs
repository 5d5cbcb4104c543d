using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>The values that a column may have: a closed interval or some categories, and perhaps none at all.</summary>
/// <param name="Low">The least value; above <paramref name="High"/> if a cell must be missing.</param>
/// <param name="High">The greatest.</param>
/// <param name="MayBeMissing">Whether the cell may be missing.</param>
/// <param name="Categories">In a column of categories their numbers, rising; the interval then encloses them.</param>
internal readonly record struct Extent(double Low, double High, bool MayBeMissing = false, int[]? Categories = null)
{
    public static Extent Missing { get; } = new(double.PositiveInfinity, double.NegativeInfinity, MayBeMissing: true);

    public bool HasValues => Low <= High;

    public bool IsEmpty => !HasValues && !MayBeMissing;

    /// <summary>Its one value, which is NaN for a missing cell; null if it has several.</summary>
    public double? Only => !HasValues ? double.NaN : Low == High && !MayBeMissing ? Low : null;

    public static Extent Of(int[] categories, bool mayBeMissing = false) => categories is []
        ? Missing with { MayBeMissing = mayBeMissing }
        : new Extent(categories[0], categories[^1], mayBeMissing, categories);

    /// <summary>The values of a sum of one column and a multiple of another. Rounding keeps their order.</summary>
    public static Extent OfPair(Extent first, double factor, Extent second)
    {
        var (lowers, raises) = factor < 0 ? (second.High, second.Low) : (second.Low, second.High);
        var low = double.MaxNumber(first.Low + (factor * lowers), double.NegativeInfinity);
        var high = double.MinNumber(first.High + (factor * raises), double.PositiveInfinity);
        return first.HasValues && second.HasValues
            ? new Extent(low, high, first.MayBeMissing || second.MayBeMissing)
            : Missing;
    }

    public bool Contains(double value) => double.IsNaN(value) ? MayBeMissing
        : value >= Low && value <= High && (Categories is null || Array.BinarySearch(Categories, (int)value) >= 0);

    public bool Meets(Extent other) => Low <= other.High && other.Low <= High;

    /// <summary>Whether a condition holds for all of its values, or for none; null if for some.</summary>
    public bool? Decides(Condition condition)
    {
        var (somePass, someFail) = (false, MayBeMissing);
        if (condition.Set is { } set)
        {
            for (var i = 0; i < Categories?.Length && !(somePass && someFail); i++)
            {
                (set.Contains(Categories[i]) ? ref somePass : ref someFail) = true;
            }
        }
        else if (HasValues)
        {
            somePass = (Math.Min(High, condition.High) > condition.Low || !condition.HasLow) && Low <= condition.High;
            someFail |= (Low <= condition.Low && condition.HasLow) || High > condition.High;
        }

        return somePass && someFail ? null : somePass != condition.Negated;
    }

    /// <summary>The part of it where a condition holds; or more than that, if the condition leaves a hole.</summary>
    public Extent Where(Condition condition)
    {
        var mayBeMissing = MayBeMissing && condition.Negated;
        var above = condition.HasLow ? double.BitIncrement(condition.Low) : condition.Low;
        if (Categories is not null)
        {
            return Of(Array.FindAll(Categories, category => condition.Holds(category)), mayBeMissing);
        }

        return !condition.Negated ? new Extent(Math.Max(Low, above), Math.Min(High, condition.High))
            : Low >= above ? new Extent(Math.Max(Low, double.BitIncrement(condition.High)), High, mayBeMissing)
            : High <= condition.High ? new Extent(Low, Math.Min(High, condition.Low), mayBeMissing)
            : this;
    }
}
