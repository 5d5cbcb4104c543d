using System.Globalization;
using System.Runtime.Intrinsics;
using AmlDl.Core.Files;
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
    public void A_set_of_codes_passes_just_its_members_also_after_a_trip_as_bytes() => Seeded.ForAll(100, random =>
    {
        var (codes, members) = (Bytes(random, CodeKernel.Block, 256), Bytes(random, random.Next(1, 200), 256));
        var isOpposite = random.Next(2) == 0;
        var test = isOpposite ? CodeTest.Among(3, members).Opposite : CodeTest.Among(3, members);
        byte[] mask = [.. codes.Select(_ => byte.MaxValue)];
        int[] places = [.. Enumerable.Range(0, codes.Length)];
        var expected = places.Where(place => members.Contains(codes[place]) != isOpposite).ToList();

        CodeKernel.Restrict(mask, codes, BinaryParts.FromBytes(BinaryParts.ToBytes(test.Write), CodeTest.Read));

        Assert.Equal(expected, places.Where(place => mask[place] != 0));
        Assert.Equal(expected, places.Take(HistogramKernel.Keep(places, [.. places], codes, test)));
    });

    [Fact]
    public void Histograms_of_any_width_agree_with_adding_row_by_row() => Seeded.ForAll(50, random =>
    {
        var (width, first, second) = (random.Next(1, 6), Bytes(random, 90, 256), Bytes(random, 90, 3));
        int[] rows = [.. Enumerable.Range(0, 60).Select(_ => random.Next(90))];
        int[] places = [.. Enumerable.Range(0, rows.Length).Where(_ => random.Next(3) > 0)];
        var values = Array.ConvertAll(
            Bytes(random, rows.Length * width, 100), number => Vector128.CreateSequence<float>(number, 1));
        var (sums, expected) = (new Vector128<float>[512 * width], new Vector128<float>[512 * width]);
        foreach (var (place, i) in places.SelectMany(place => Enumerable.Range(0, width), ValueTuple.Create))
        {
            expected[(first[rows[place]] * width) + i] += values[(place * width) + i];
            expected[((256 + second[rows[place]]) * width) + i] += values[(place * width) + i];
        }

        HistogramKernel.Add(places, rows, values, width, (first, second), sums);

        Assert.Equal(expected, sums);
    });

    [Fact]
    public void Selecting_in_a_tile_agrees_with_testing_each_row() => Seeded.ForAll(200, random =>
    {
        var tile = Bytes(random, 5 * CodeKernel.Tile, 256);
        CodeTest[] ranges = [.. Enumerable.Range(0, random.Next(6))
            .Select(_ => random.Next(4) == 0
                ? CodeTest.Among(random.Next(5), Bytes(random, 200, 256))
                : new CodeTest(random.Next(5), (byte)random.Next(256), (byte)random.Next(256)))];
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
        var weights = Array.ConvertAll(mask, _ => random.NextSingle());
        float[] Moved(float inside, float outside) =>
            [.. scores.Select((score, i) => score + (mask[i] != 0 ? inside : outside))];
        double Total(bool inMask, Func<float, float> of) =>
            errors.Select((error, i) => mask[i] != 0 == inMask ? weights[i] * of(error) : 0).Sum();

        var (inside, outside) = FloatKernel.Sum(errors, weights, mask, isSquared: false);
        Assert.Equal(Total(true, error => error), inside.Slope, 1e-4);
        Assert.Equal(Total(false, error => error), outside.Slope, 1e-4);
        Assert.Equal(Total(true, error => Math.Abs(error) * (1 - Math.Abs(error))), inside.Curvature, 1e-4);
        Assert.Equal(Total(false, _ => 1), FloatKernel.Sum(errors, weights, mask, true).Outside.Curvature, 1e-4);
        Assert.Equal(scores.Zip(errors, (a, b) => a * b).Sum(), FloatKernel.Dot(scores, errors), 1e-3);
        FloatKernel.Move(errors, mask, 0.7f, -0.2f, isSquared: false);
        Assert.All(errors.Zip(ErrorsOf(Moved(0.7f, -0.2f))), pair => Assert.Equal(pair.Second, pair.First, 1e-5));
        var (raised, lowered) = (scores.ToArray(), scores.ToArray());
        FloatKernel.Add(raised, mask, 0.7f);
        Assert.Equal(Moved(0.7f, 0), raised);
        FloatKernel.Move(lowered, mask, 0.7f, -0.2f, isSquared: true);
        Assert.Equal(Moved(-0.7f, 0.2f), lowered);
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

    [Fact]
    public void Simplifying_conditions_on_categories_keeps_their_meaning() => Seeded.ForAll(500, random =>
    {
        NumberColumn[] columns = [new("x", new[] { double.NaN, 0, 1, 2, 3, 4 })];
        Condition Any(int _) => random.Next(5) == 0
            ? new Condition(new Feature(0), double.NegativeInfinity, double.PositiveInfinity, random.Next(2) == 0)
            : Condition.IsAmong(0, [random.Next(4), random.Next(4), random.Next(4)], random.Next(2) == 0);
        var conditions = Enumerable.Range(0, 3).Select(Any).ToArray();

        var simple = Condition.Simplify(conditions);

        Assert.All(Enumerable.Range(0, 6), row => Assert.Equal(
            conditions.All(test => test.HoldsAt(columns, row)), simple.All(test => test.HoldsAt(columns, row))));
    });

    [Theory]
    [InlineData(new[] { 1.0, 2, 3, 18 }, 9, new[] { 1.0, 2, 10 })]
    [InlineData(new[] { -0.31, -0.12, 0.137, 0.171 }, 9, new[] { -0.2, 0, 0.15 })]
    [InlineData(new[] { 9120.0, 9700, 10480, 10900, 14100, 15300, 16050, 17700 }, 3, new[] { 1e4, 15e3, 16e3 })]
    public void The_thresholds_of_a_card_are_round(double[] values, int most, double[] thresholds)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length)];

        Assert.Equal(thresholds, Thresholds.For(new Feature(0), [new NumberColumn("x", values)], rows, most, true));
    }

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
