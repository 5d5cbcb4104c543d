using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>The doubles as the finite chain that they are, so that a bound can be exact to the last bit.</summary>
internal static class Doubles
{
    // A guess that is off by more doubles than this is given up.
    private const long LongestStride = 1 << 12;

    /// <summary>The greatest finite value that passes, or negative infinity if none does.</summary>
    /// <param name="passes">True up to some value, and false beyond.</param>
    /// <param name="guess">Where to start. A good one saves most of the 64 steps.</param>
    public static double LastThat(Func<double, bool> passes, double guess = 0)
    {
        // Ranks of values that pass and fail, which start just outside the finite ones.
        var (low, high) = (RankOf(double.NegativeInfinity), RankOf(double.PositiveInfinity));
        var next = double.IsFinite(guess) ? RankOf(guess) : 0;
        for (var stride = 1L; low + 1 < high; stride = Math.Min(16 * stride, 16 * LongestStride))
        {
            var isPassed = passes(AtRank(next));
            (low, high) = isPassed ? (next, high) : (low, next);
            var middle = (low & high) + ((low ^ high) >> 1);
            var near = isPassed ? Math.Min(middle, low + stride) : Math.Max(middle, high - stride);
            next = stride > LongestStride ? middle : near;
        }

        return AtRank(low);
    }

    /// <summary>Whether the next value up is round and this one is not: a whole second, or shorter to write.</summary>
    public static bool IsJustBelowRound(double value, ColumnKind kind)
    {
        static bool IsWholeSecond(double days) => Math.Round(days * Cell.SecondsPerDay) / Cell.SecondsPerDay == days;
        static int LengthOf(double number) => Cell.OfNumber(number).ToString().Length;
        var next = double.BitIncrement(value);
        return kind == ColumnKind.Number ? LengthOf(next) + 2 < LengthOf(value) : IsWholeSecond(next);
    }

    private static long RankOf(double value) =>
        BitConverter.DoubleToInt64Bits(Math.Abs(value)) * (value < 0 ? -1 : 1);

    private static double AtRank(long rank) => BitConverter.Int64BitsToDouble(Math.Abs(rank)) * (rank < 0 ? -1 : 1);
}
