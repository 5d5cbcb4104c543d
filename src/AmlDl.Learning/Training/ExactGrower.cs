using AmlDl.Core;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>
/// Grows atoms that meet every row of their class, so that the duples <c>class ≤ row</c> hold exactly. A hard row of
/// another class is the seed. Conditions true of it are added until no row of the class meets them all, each time the
/// one that sheds the most own rows for the fewest hard rows.
/// </summary>
internal sealed class ExactGrower(CodedRows rows, ClassFit fit, int[] ownRows, SeededRandom random)
{
    private const int HardRows = 256;
    private const int OwnRowsCounted = 256;
    private const int Candidates = 96;
    private const double PairDiscount = 0.8;

    public void Grow(int atomCount, CancellationToken cancellation)
    {
        for (var atom = 0; atom < atomCount && DrawHardRows() is { Length: > 0 } hard; atom++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Separate(hard[random.Next(hard.Length)], hard) is { Count: > 0 } conditions)
            {
                fit.TryAdd(WithoutNeedless(conditions));
            }
        }
    }

    /// <summary>Rows of other classes, each about as often as its share of the error.</summary>
    private int[] DrawHardRows()
    {
        var total = 0.0;
        for (var row = 0; row < fit.RowCount; row++)
        {
            total -= Math.Min(fit.SlopeAt(row), 0);
        }

        var hard = new List<int>();
        var step = total / HardRows;
        var sum = random.NextDouble() * step;
        for (var row = 0; row < fit.RowCount && total > 1e-4; row++)
        {
            for (sum -= Math.Min(fit.SlopeAt(row), 0); sum >= step; sum -= step)
            {
                hard.Add(row);
            }
        }

        return [.. hard];
    }

    /// <summary>Conditions that the seed meets and no own row meets; null if an own row looks just like it.</summary>
    private List<CodeTest>? Separate(int seed, int[] hard)
    {
        var conditions = new List<CodeTest>();
        var own = ownRows;
        while (own.Length > 0)
        {
            var some = own.Length <= OwnRowsCounted ? own : random.GetItems(own, OwnRowsCounted);
            if ((BestCondition(seed, some, hard) ?? AnyDifference(seed, own[0])) is not { } range)
            {
                return null;
            }

            conditions.Add(range);
            own = Meeting(own, range);
            hard = Meeting(hard, range);
        }

        return conditions;
    }

    private CodeTest? BestCondition(int seed, int[] own, int[] hard)
    {
        CodeTest? best = null;
        var bestRatio = 0.0;
        for (var attempt = 0; attempt < Candidates; attempt++)
        {
            var coding = rows.RandomCoding(random);
            var beside = random.Next(2) == 0 ? seed : own[random.Next(own.Length)];
            var range = SideOf(seed, rows.CutAt(coding, rows[coding][beside], random));
            var shed = Math.Log((own.Length + 0.5) / (Count(own, range) + 0.5));
            var ratio = shed / (Math.Log((double)hard.Length / Count(hard, range)) + 0.05);
            ratio *= coding < rows.SingleCount ? 1 : PairDiscount;
            if (ratio > bestRatio)
            {
                best = range;
                bestRatio = ratio;
            }
        }

        return best;
    }

    private CodeTest? AnyDifference(int seed, int ownRow)
    {
        for (var coding = 0; coding < rows.CodingCount; coding++)
        {
            if (rows.Between(coding, rows[coding][seed], rows[coding][ownRow]) is { } cut)
            {
                return SideOf(seed, cut);
            }
        }

        return null;
    }

    private CodeTest[] WithoutNeedless(List<CodeTest> conditions)
    {
        for (var i = 0; i < conditions.Count && conditions.Count > 1; i++)
        {
            var rest = conditions.Where((_, position) => position != i);
            if (rest.Aggregate(ownRows, Meeting).Length == 0)
            {
                conditions.RemoveAt(i--);
            }
        }

        return [.. conditions];
    }

    private CodeTest SideOf(int seed, CodeTest cut) => cut.Holds(rows[cut.Coding][seed]) ? cut : rows.OtherSide(cut);

    private int[] Meeting(int[] some, CodeTest range) =>
        Array.FindAll(some, row => range.Holds(rows[range.Coding][row]));

    private int Count(int[] some, CodeTest range)
    {
        var codes = rows[range.Coding];
        var count = 0;
        foreach (var row in some)
        {
            count += range.Holds(codes[row]) ? 1 : 0;
        }

        return count;
    }
}
