using System.Globalization;
using AmlDl.Learning.Features;
using AmlDl.Tables;
using AmlDl.Tables.Cells;

namespace AmlDl.Learning.Tests.Features;

/// <summary>Each fast path beside its plain twin.</summary>
public sealed class KernelTests
{
    [Fact]
    public void Restricting_and_summing_agree_with_testing_each_code() => Seeded.ForAll(200, random =>
    {
        var codes = Bytes(random, CodeKernel.Block * random.Next(4), 256);
        var weights = Bytes(random, codes.Length, CodeKernel.MostWeight + 1);
        var (first, extent) = (random.Next(256), random.Next(256));
        var inRange = Enumerable.Range(first, extent + 1).Select(code => (byte)code).ToHashSet();
        var range = new CodeTest(0, (byte)first, (byte)extent);
        byte[] expected = [.. weights.Select((weight, i) => inRange.Contains(codes[i]) ? weight : (byte)0)];

        Assert.Equal(expected.Sum(weight => weight), CodeKernel.Sum(weights, codes, range));
        CodeKernel.Restrict(weights, codes, range);
        Assert.Equal(expected, weights);
    });

    [Fact]
    public void Selecting_in_a_tile_agrees_with_testing_each_row() => Seeded.ForAll(200, random =>
    {
        var tile = Bytes(random, 5 * CodeKernel.Tile, 256);
        CodeTest[] ranges = [.. Enumerable.Range(0, random.Next(6))
            .Select(_ => new CodeTest(random.Next(5), (byte)random.Next(256), (byte)random.Next(256)))];
        var mask = new byte[CodeKernel.Tile];

        var any = CodeKernel.Select(mask, tile, ranges);

        bool Meets(int row) => ranges.All(range => range.Holds(tile[(range.Coding * CodeKernel.Tile) + row]));
        Assert.Equal(mask.Select((_, row) => Meets(row) ? byte.MaxValue : (byte)0), mask);
        Assert.Equal(mask.Contains(byte.MaxValue), any);
    });

    [Fact]
    public void The_longest_sum_does_not_overflow()
    {
        byte[] weights = [.. Enumerable.Repeat((byte)CodeKernel.MostWeight, CodeKernel.MostSummed)];

        var sum = CodeKernel.Sum(weights, new byte[weights.Length], new CodeTest(0, 0, 0));

        Assert.Equal(CodeKernel.MostWeight * CodeKernel.MostSummed, sum);
    }

    [Fact]
    public void Masked_arithmetic_agrees_with_the_logistic_function() => Seeded.ForAll(50, random =>
    {
        var mask = Array.ConvertAll(Bytes(random, CodeKernel.Block, 2), bit => (byte)(255 * bit));
        var isOwn = Bytes(random, mask.Length, 2);
        var scores = Array.ConvertAll(mask, _ => (random.NextSingle() * 8) - 4);
        float[] ErrorsOf(float[] logOdds) =>
            [.. logOdds.Select((score, i) => isOwn[i] - (1 / (1 + MathF.Exp(-score))))];
        var errors = ErrorsOf(scores);
        var inMask = errors.Where((_, i) => mask[i] != 0).ToArray();
        float[] moved = [.. scores.Select((score, i) => mask[i] != 0 ? score + 0.7f : score)];

        var (slope, curvature) = FloatKernel.Sum(errors, mask);
        Assert.Equal(inMask.Sum(), slope, 1e-4);
        Assert.Equal(inMask.Sum(error => Math.Abs(error) * (1 - Math.Abs(error))), curvature, 1e-4);
        Assert.Equal(scores.Zip(errors, (a, b) => a * b).Sum(), FloatKernel.Dot(scores, errors), 1e-3);
        FloatKernel.Add(scores, mask, 0.7f);
        Assert.Equal(moved, scores);
        FloatKernel.ScaleOdds(errors, mask, MathF.Exp(0.7f));
        Assert.All(errors.Zip(ErrorsOf(moved)), pair => Assert.Equal(pair.Second, pair.First, 1e-5));
    });

    [Fact]
    public void A_code_counts_the_thresholds_below_the_value() => Seeded.ForAll(100, random =>
    {
        double[] thresholds =
            [.. Enumerable.Range(0, random.Next(40)).Select(_ => random.Next(-600, 600) / 2.0).Distinct()];
        Array.Sort(thresholds);
        NumberColumn[] columns =
        [
            new("a", Bytes(random, 50, 256)),
            new("b", Bytes(random, 50, 256)),
            new("c", new double[50].Select((_, i) => i % 7 == 0 ? double.NaN : random.Next(-600, 600) / 2.0).ToArray()),
        ];
        foreach (var feature in new Feature[] { new(0), new(2), new(0, 1, -1), new(1, 0, 0.5), new(0, 2, -1) })
        {
            var codes = new byte[40];
            new Coding(feature, thresholds).Encode(columns, 10, codes);

            var values = Enumerable.Range(10, 40).Select(row => feature.ValueAt(columns, row));
            Assert.Equal(
                values.Select(x => double.IsNaN(x) ? Coding.Missing : (byte)thresholds.Count(t => t < x)), codes);
        }
    });

    [Fact]
    public void Simplifying_a_conjunction_keeps_its_meaning() => Seeded.ForAll(500, random =>
    {
        NumberColumn[] columns =
            [new("x", new[] { double.NaN, double.NegativeInfinity, 0, 1, 2, 3, 4, double.PositiveInfinity })];
        double[] bounds = [double.NegativeInfinity, 0, 1, 2, 3, double.PositiveInfinity];
        var conditions = Enumerable.Range(0, 3).Select(_ => random.Next(5))
            .Select(
                low => new Condition(new Feature(0), bounds[low], bounds[random.Next(low + 1, 6)], random.Next(2) == 0))
            .ToArray();

        var simple = Condition.Simplify(conditions);

        Assert.All(Enumerable.Range(0, 8), row => Assert.Equal(
            conditions.All(test => test.HoldsAt(columns, row)), simple.All(test => test.HoldsAt(columns, row))));
    });

    [Theory]
    [InlineData(new[] { 1.9, 3.0, 3.0, 3.1 }, new[] { 2.5, 3.05 })]
    [InlineData(new[] { 0.0, 1, 1000 }, new[] { 0.5, 500 })]
    [InlineData(new[] { double.NegativeInfinity, 5, double.PositiveInfinity, double.NaN }, new[] { -1.0, 5 })]
    [InlineData(new[] { -1e308, 1e308 }, new[] { 0.0 })]
    public void Thresholds_are_short_numbers_in_the_gaps(double[] values, double[] thresholds)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length)];

        Assert.Equal(thresholds, Thresholds.For(new Feature(0), [new NumberColumn("x", values)], rows, 9));
    }

    [Fact]
    public void Short_numbers_parse_to_the_same_double_as_in_the_framework() => Seeded.ForAll(2000, random =>
    {
        var digits = random.NextInt64(1L << random.Next(1, 56)).ToString(CultureInfo.InvariantCulture);
        var text = (random.Next(2) == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".");

        Assert.True(NumberText.TryParsePlain(text, out var number));
        Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), number);
    });

    private static byte[] Bytes(Random random, int count, int bound) =>
        [.. Enumerable.Range(0, count).Select(_ => (byte)random.Next(bound))];
}
