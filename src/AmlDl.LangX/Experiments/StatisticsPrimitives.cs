using AmlDl.Core;
using AmlDl.LangX.Values;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace AmlDl.LangX.Experiments;

/// <summary>
/// Random draws and confidence intervals. A draw depends on its key alone and on nothing drawn before it, so a sweep
/// gives the same trial whatever other trials it holds.
/// </summary>
internal static class StatisticsPrimitives
{
    private const double LowestLevel = 0.5;
    private const double HighestLevel = 0.9999;

    public static Primitive[] All() =>
    [
        new("random", "key", key => (ScriptValue)new SeededRandom(SeedOf(key)).NextDouble()),
        Primitive.OfParts("sample", "list, count, key", a =>
            Sample(a[0], a[1].AsWhole(0, a[0].AsList().Count), new SeededRandom(SeedOf(a[2])))),
        Primitive.OfParts("interval", "list, level", a => Interval(a[0], a[1])),
    ];

    /// <summary>
    /// The seed that a key stands for: a whole number is itself, and a product of them is mixed into one.
    /// </summary>
    public static long SeedOf(ScriptValue key) =>
        key.Content is ScriptValue[] parts
            ? parts.Aggregate(0L, (seed, part) => (long)new SeededRandom(seed, Whole(part)).NextBits())
            : Whole(key);

    private static long Whole(ScriptValue part) =>
        part.Content is null && double.IsInteger(part.Number) && Math.Abs(part.Number) <= long.MaxValue
            ? (long)part.Number
            : throw part.Unwanted("a whole number, or a product of them, as the key");

    // The first steps of a Fisher-Yates shuffle, which notes only the items that moved and so costs the count alone.
    private static ScriptValue Sample(ScriptValue list, int count, SeededRandom random)
    {
        var items = list.AsList().Items;
        var moved = new Dictionary<int, int>();
        var chosen = new ScriptValue[count];
        for (var i = 0; i < count; i++)
        {
            var drawn = random.Next(i, items.Count);
            chosen[i] = items[moved.GetValueOrDefault(drawn, drawn)];
            moved[drawn] = moved.GetValueOrDefault(i, i);
        }

        return new ScriptValue(list.Type, new ItemList(chosen));
    }

    /// <summary>
    /// The mean with Student's interval for it. One number has a mean, but its bounds are not numbers.
    /// </summary>
    private static ScriptValue Interval(ScriptValue list, ScriptValue level)
    {
        double[] numbers = [.. list.AsList().Items.Select(item => item.AsNumber())];
        if (numbers.Length == 0)
        {
            throw list.Unwanted("a list with a number");
        }

        if (level.AsNumber() is not (>= LowestLevel and <= HighestLevel))
        {
            throw level.Unwanted($"a level from {ValueText.Number(LowestLevel)} to {ValueText.Number(HighestLevel)}");
        }

        var (mean, deviation) = numbers.MeanStandardDeviation();
        var freedom = numbers.Length - 1;
        var quantile = freedom > 0 ? StudentT.InvCDF(0, 1, freedom, (1 + level.Number) / 2) : double.NaN;
        var margin = quantile * deviation / Math.Sqrt(numbers.Length);
        return ScriptValue.Product(mean, mean - margin, mean + margin);
    }
}
