using AmlDl.Core.Solving;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>
/// Finds values of columns for which some sums of two, and some parts of dates, lie in given ranges. It narrows each
/// column by the others, in the floats that a prediction uses, and then tries a value and either side of it. That is
/// exact unless the sums form a ring, where it may give up.
/// </summary>
internal sealed class TieSolver(RowSpace space, (Feature Feature, Extent Range)[] ties)
{
    private const int MostSweeps = 40;

    // Each weekday falls in each month within so many days of any other.
    private const int DaysToSearch = 400;

    private readonly int[] columns = [.. ties.SelectMany(tie => tie.Feature.Columns).Distinct()];
    private int triesLeft = 100;

    /// <param name="extents">What each column may be. It is used up.</param>
    /// <param name="row">Gets the values.</param>
    public Verdict Solve(Extent[] extents, double[] row)
    {
        triesLeft += columns.Length;
        var waiting = new Stack<Extent[]>([extents]);
        while (waiting.TryPop(out var next))
        {
            if (--triesLeft < 0)
            {
                return Verdict.OutOfBudget;
            }

            if (!Narrow(next))
            {
                continue;
            }

            if (Array.FindIndex(columns, column => next[column].Only is null) is >= 0 and var open)
            {
                Split(next, columns[open], waiting);
                continue;
            }

            Array.ForEach(columns, column => row[column] = next[column].Low);
            if (Array.TrueForAll(ties, tie => tie.Range.Contains(tie.Feature.ValueIn(row))))
            {
                return Verdict.Found;
            }
        }

        return Verdict.None;
    }

    private void Split(Extent[] extents, int column, Stack<Extent[]> waiting)
    {
        var (extent, ruler) = (extents[column], space[column]);

        // A value at the very edge would leave its partners no round one.
        var inset = (extent.High / 4) - (extent.Low / 4);
        var inner = ruler.Snap(new Extent(extent.Low + inset, extent.High - inset));
        var isNarrow = inner.HasValues && inset < (ruler.Trained.High / 8) - (ruler.Trained.Low / 8) && inset < 1e300;
        var value = OnCalendar(column, extent, ruler.Pick(isNarrow ? inner : extent)) ?? double.NaN;
        var above = extent with { Low = double.BitIncrement(value) };
        var below = extent with { High = double.BitDecrement(value) };
        Extent[] parts = [above, below, new(value, value)];
        foreach (var part in parts.Select(ruler.Snap).Where(part => part.HasValues))
        {
            waiting.Push([.. extents]);
            waiting.Peek()[column] = part;
        }
    }

    /// <summary>A moment of an extent, near another, whose parts are as wanted; null if there is none.</summary>
    private double? OnCalendar(int column, Extent extent, double near)
    {
        var parts = Array.FindAll(ties, tie => tie.Feature.Column == column && !tie.Feature.IsPair);
        bool Fits(double moment, Func<DatePart, bool> counts) => Array.TrueForAll(
            parts, tie => !counts(tie.Feature.Part) || tie.Range.Contains(Calendar.ValueOf(tie.Feature.Part, moment)));
        if (Fits(near, _ => true))
        {
            return near;
        }

        // A month has only its first day, which takes years to fall on each weekday.
        var reach = DaysToSearch * (space[column].Input.Kind == Tables.ColumnKind.Month ? 30 : 1);
        var moments =
            from step in Enumerable.Range(0, 2 * reach)
            let day = Math.Floor(near) + (step % 2 == 0 ? step / 2 : -(step + 1) / 2)
            where extent.Meets(new Extent(day, day + 1)) && Fits(day, part => part != DatePart.Hour)
            from hour in Enumerable.Range(0, 24)
            let start = space[column].Snap(extent with { Low = Math.Max(extent.Low, ((day * 24) + hour) / 24) })
            where start.HasValues && Fits(start.Low, _ => true)
            select (double?)start.Low;
        return moments.FirstOrDefault();
    }

    /// <summary>Gives false if a column is left without a value.</summary>
    private bool Narrow(Extent[] extents)
    {
        var hasMoved = true;
        for (var sweep = 0; sweep < MostSweeps && hasMoved; sweep++)
        {
            hasMoved = false;
            foreach (var ((column, other, factor, _), range) in ties.Where(tie => tie.Feature.IsPair))
            {
                var (first, second) = (extents[column], extents[other]);
                extents[column] = Keep(column, first, range, x => Extent.OfPair(new(x, x), factor, second), true);
                extents[other] = Keep(other, second, range, y => Extent.OfPair(first, factor, new(y, y)), factor > 0);
                if (!extents[column].HasValues || !extents[other].HasValues)
                {
                    return false;
                }

                hasMoved |= extents[column] != first || extents[other] != second;
            }
        }

        return true;
    }

    /// <summary>The values of a column with which a sum can be in its range.</summary>
    private Extent Keep(int column, Extent extent, Extent range, Func<double, Extent> sumsWith, bool rises)
    {
        bool IsTooLow(double value) => rises ? sumsWith(value).High < range.Low : sumsWith(value).Low > range.High;
        bool IsTooHigh(double value) => rises ? sumsWith(value).Low > range.High : sumsWith(value).High < range.Low;
        var low = IsTooLow(extent.Low) ? double.BitIncrement(Doubles.LastThat(IsTooLow)) : extent.Low;
        var high = IsTooHigh(extent.High) ? Doubles.LastThat(value => !IsTooHigh(value)) : extent.High;
        return space[column].Snap(new Extent(low, high));
    }
}
