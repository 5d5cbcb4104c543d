using System.Runtime.CompilerServices;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>Turns a feature's value into a byte: the number of thresholds below it, or 255 if it is missing.</summary>
/// <param name="feature">The value to code.</param>
/// <param name="thresholds">At most <see cref="MostThresholds"/> finite numbers in rising order.</param>
internal class Coding(Feature feature, double[] thresholds)
{
    public const int MostThresholds = 254;
    public const byte Highest = 254;
    public const byte Missing = 255;

    private byte[]? codeOfWhole;

    public Feature Feature => feature;

    public double[] Thresholds => thresholds;

    /// <summary>Fills <paramref name="codes"/> for the rows from <paramref name="start"/> on.</summary>
    public void Encode(NumberColumn[] columns, int start, Span<byte> codes)
    {
        ReadOnlySpan<byte> BytesOf(int column, int count) => columns[column].Bytes.AsSpan(start, count);
        if (!feature.IsOfBytes(columns))
        {
            for (var i = 0; i < codes.Length; i++)
            {
                codes[i] = CodeOf(feature.ValueAt(columns, start + i));
            }
        }
        else if (feature.IsPair)
        {
            LookUpDifferences(BytesOf(feature.Column, codes.Length), BytesOf(feature.Other, codes.Length), codes);
        }
        else
        {
            LookUp(BytesOf(feature.Column, codes.Length), codes);
        }
    }

    public virtual byte CodeOf(double value)
    {
        if (double.IsNaN(value))
        {
            return Missing;
        }

        // A binary search by arithmetic, since its branches could not be predicted.
        var below = 0;
        var left = thresholds.Length;
        while (left > 1)
        {
            var half = left / 2;
            below += half & -(thresholds[below + half - 1] < value ? 1 : 0);
            left -= half;
        }

        return (byte)(below + (left == 1 && thresholds[below] < value ? 1 : 0));
    }

    /// <summary>The codes that meet a condition whose bounds are among the thresholds.</summary>
    public virtual CodeTest TestOf(Condition condition, int number)
    {
        var first = condition.HasLow ? CodeOf(condition.Low) + 1 : 0;
        var range = CodeTest.Between(number, first, condition.HasHigh ? CodeOf(condition.High) : Highest);
        return condition.Negated ? range.Opposite : range;
    }

    /// <summary>The condition that a range stands for. It must not hold for every code.</summary>
    public virtual Condition ConditionOf(CodeTest range)
    {
        if (range.Holds(Missing))
        {
            return ConditionOf(range.Opposite).Opposite;
        }

        var low = range.First == 0 ? double.NegativeInfinity : thresholds[range.First - 1];
        var high = range.Last >= thresholds.Length ? double.PositiveInfinity : thresholds[range.Last];
        return new Condition(feature, low, high, Negated: false);
    }

    /// <summary>The codes of the whole numbers from -255 to 255. Threads that race to fill it agree.</summary>
    private byte[] CodesOfWholes()
    {
        if (codeOfWhole is null)
        {
            var table = new byte[511];
            for (var whole = -255; whole <= 255; whole++)
            {
                table[whole + 255] = CodeOf(whole);
            }

            codeOfWhole = table;
        }

        return codeOfWhole;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(ReadOnlySpan<byte> values, Span<byte> codes)
    {
        var table = CodesOfWholes().AsSpan(255, 256);
        for (var i = 0; i < codes.Length; i++)
        {
            codes[i] = table[values[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUpDifferences(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, Span<byte> codes)
    {
        var table = CodesOfWholes();
        for (var i = 0; i < codes.Length; i++)
        {
            codes[i] = table[255 + first[i] - second[i]];
        }
    }
}
