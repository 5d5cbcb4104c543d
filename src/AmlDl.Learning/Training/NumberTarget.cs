using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>Tells a measurement from classes, and reads it.</summary>
internal static class NumberTarget
{
    // Weights are floats in the units of the target.
    private const double Largest = 1e30;
    private const double LeastSpread = 1e-25;

    /// <summary>The task that was asked for, or that of an earlier model, or the one that the labels show.</summary>
    public static LearnTask TaskOf(Table table, LearnOptions options) => options.Task ?? options.From?.Task
        ?? (table.Labels is { } labels && IsPlainlyOne(labels) ? LearnTask.Regression : LearnTask.Classification);

    /// <summary>Whether the labels are so many numbers that they could be a measurement.</summary>
    public static bool MayBeOne(IReadOnlyCollection<string> classes) =>
        classes.Count > 20 && classes.All(name => Cell.IsNumber(name));

    /// <summary>Each row's number; NaN where a word such as <c>NA</c> says that it is missing.</summary>
    /// <exception cref="InputException">A label is no number, or not finite.</exception>
    public static double[] Read(Table table)
    {
        var labels = table.Labels!;
        var numbers = Array.ConvertAll(labels.Codes, labels.NumberOf);
        for (var row = 0; row < numbers.Length; row++)
        {
            var text = labels.Categories[labels.Codes[row]];
            var isMissing = Cell.IsMissing(text) || Cell.IsMissingNumber(text);
            var wanted = Math.Abs(numbers[row]) > Largest ? "a finite number, of a size up to 1e30"
                : double.IsNaN(numbers[row]) && !isMissing ? "a number"
                : null;
            if (wanted is not null)
            {
                var advice = Cell.IsNumber(text) && double.IsNaN(numbers[row])
                    ? "; say what its decimal mark is with --decimal"
                    : "";
                throw new InputException(
                    $"found '{text}' in the target '{labels.Name}', wanted {wanted}{advice}", table.Locate(row));
            }
        }

        return numbers;
    }

    /// <summary>The chain that training starts with.</summary>
    /// <exception cref="InputException">The numbers do not vary.</exception>
    public static TargetChain ChainOf(Table table, double[] numbers, float[] weights)
    {
        bool Counts(int row) => weights[row] > 0 && !double.IsNaN(numbers[row]);
        int[] rows = [.. Enumerable.Range(0, numbers.Length).Where(Counts)];
        if (rows is [])
        {
            throw new InputException(
                $"no row has a number in '{table.Target}', so there is nothing to learn from",
                new SourceLocation(table.Name));
        }

        var first = numbers[rows[0]];
        var total = rows.Sum(row => (double)weights[row]);
        var mean = first + (rows.Sum(row => weights[row] * (numbers[row] - first)) / total);
        var spread = Math.Sqrt(rows.Sum(row => weights[row] * Math.Pow(numbers[row] - mean, 2)) / total);
        if (spread < LeastSpread)
        {
            throw new InputException(
                $"the target '{table.Target}' is {Cell.OfNumber(first)} here and in every other row; "
                + "wanted numbers that vary",
                table.Locate(rows[0]));
        }

        var least = Array.Exists(numbers, number => number < 0) ? double.NegativeInfinity : 0;
        return TargetChain.Around(mean, spread, least);
    }

    // Whole numbers that repeat may be classes, however many there are, as far as classes can be learned.
    private static bool IsPlainlyOne(CategoryColumn labels)
    {
        var counts = labels.Counts();
        var used = Enumerable.Range(0, counts.Length).Where(code => counts[code] > 0).ToList();
        var numbers = used.Select(labels.NumberOf).Where(number => !double.IsNaN(number)).ToList();
        var hasFractions = 2 * numbers.Count(number => !double.IsInteger(number)) > numbers.Count;
        var areMany = used.Count > 50 || (used.Count >= 10 && 2 * used.Count > labels.Codes.Length);
        return numbers.Count >= 0.9 * used.Count
            && (TableReview.HardlyRepeat(used.Count, labels.Codes.Length) || (hasFractions && areMany));
    }
}
