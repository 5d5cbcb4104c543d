using AmlDl.Core.Files;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>What a column was like in training, which new rows are held against.</summary>
/// <param name="Form">The unit or sign of its numbers; empty for none, and null if unknown.</param>
/// <param name="Rows">Its cells.</param>
/// <param name="Missing">Those that were missing.</param>
/// <param name="Low">The least finite value; infinite without one.</param>
/// <param name="High">The greatest.</param>
/// <param name="Size">The median size of the values that are not zero; infinite without one.</param>
internal sealed record ColumnProfile(string? Form, long Rows, long Missing, double Low, double High, double Size)
{
    private const int RowsForSize = 1000;

    public static ColumnProfile Of(Column column)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        if (column is not NumberColumn numbers)
        {
            var codes = ((CategoryColumn)column).Codes;
            return new ColumnProfile(null, codes.Length, codes.AsSpan().Count(-1), low, high, low);
        }

        var missing = 0;
        var sizes = new List<double>();
        var step = (numbers.Length / RowsForSize) + 1;
        for (var row = 0; row < numbers.Length; row++)
        {
            var value = numbers[row];
            missing += double.IsNaN(value) ? 1 : 0;
            if (double.IsFinite(value))
            {
                (low, high) = (value < low ? value : low, value > high ? value : high);
                if (value != 0 && row >= sizes.Count * step)
                {
                    sizes.Add(Math.Abs(value));
                }
            }
        }

        sizes.Sort();
        var size = sizes.Count == 0 ? double.PositiveInfinity : sizes[sizes.Count / 2];
        return new ColumnProfile(column.Traits.Form, numbers.Length, missing, low, high, size);
    }

    /// <summary>The profile of both sets of rows; unknown if either is.</summary>
    public static ColumnProfile? Join(ColumnProfile? one, ColumnProfile? other) => one is null || other is null
        ? null
        : new ColumnProfile(
            one.Form == other.Form ? one.Form : null,
            one.Rows + other.Rows,
            one.Missing + other.Missing,
            Math.Min(one.Low, other.Low),
            Math.Max(one.High, other.High),
            Math.Min(one.Size, other.Size));

    /// <summary>Whether a value lies further outside the range than that is wide. Dates may run on for years.</summary>
    public bool IsFar(double value, ColumnKind kind)
    {
        const double TenYears = 3653;
        var leeway = Math.Max(High - Low, kind is ColumnKind.Date or ColumnKind.Month ? TenYears : 0);
        return Low <= High && double.IsFinite(value) && (value < Low - leeway || value > High + leeway);
    }

    /// <summary>Whether so many missing cells are a very different share, which chance does not explain.</summary>
    public bool IsFarShare(long missing, long rows)
    {
        static double Term(double seen, double expected) => seen == 0 ? 0 : seen * Math.Log(seen / expected);
        var (seen, expected) = ((double)missing / rows, (Missing + 1.0) / (Rows + 2.0));

        // By Chernoff's bound, rows like those of training do this less than once in a thousand times.
        var surprise = rows * (Term(seen, expected) + Term(1 - seen, 1 - expected));
        return Math.Abs(seen - expected) >= 0.25 && surprise > Math.Log(1000);
    }

    public static ColumnProfile? Read(BinaryReader reader) => !reader.ReadBoolean() ? null : new(
        reader.ReadOptionalString(),
        reader.ReadInt64(),
        reader.ReadInt64(),
        reader.ReadDouble(),
        reader.ReadDouble(),
        reader.ReadDouble());

    public static void Write(BinaryWriter writer, ColumnProfile? profile)
    {
        writer.Write(profile is not null);
        if (profile is not null)
        {
            writer.WriteOptional(profile.Form);
            writer.Write(profile.Rows);
            writer.Write(profile.Missing);
            writer.Write(profile.Low);
            writer.Write(profile.High);
            writer.Write(profile.Size);
        }
    }
}
