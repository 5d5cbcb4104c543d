using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Tests.Prediction;

public class ExactWeightsTests
{
    [Fact]
    public void Rounded_weights_add_up_alike_in_floats_and_doubles_in_any_order() => Seeded.ForAll(50, random =>
    {
        var scale = Math.Pow(10, random.Next(-20, 20));
        WeightedAtom Atom(int _) => new([], 0, (float)((random.NextDouble() - 0.3) * scale));
        WeightedAtom[] atoms = [.. Enumerable.Range(0, random.Next(1, 500)).Select(Atom)];

        var rounded = ExactWeights.Rounded(atoms);

        var some = rounded.Where(_ => random.Next(4) > 0).Select(atom => atom.Weight)
            .OrderBy(_ => random.Next()).ToList();
        Assert.Equal(some.Sum(weight => (double)weight), some.Aggregate(0f, (sum, weight) => sum + weight));
        Assert.Equal(
            atoms.Sum(atom => (double)atom.Weight),
            rounded.Sum(atom => (double)atom.Weight),
            ExactWeights.Reach(atoms) * 1e-5);
        Assert.Same(rounded, ExactWeights.Rounded(rounded));
    });

    [Theory]
    [InlineData("loans")]
    [InlineData("prices")]
    [InlineData("mixed")]
    public void Learned_and_merged_models_have_them(string kind)
    {
        var (one, other) = (Samples.Learn(Samples.OfKind(kind, 1)), Samples.Learn(Samples.OfKind(kind, 2)));

        Assert.All([one, Classifier.Merge(one, other)], model => Assert.NotNull(ExactWeights.QuantumOf(model.Atoms)));
    }

    [Fact]
    public void The_last_double_that_passes_is_found_from_any_guess() => Seeded.ForAll(500, random =>
    {
        double Any() => BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000)) * (random.Next(3) - 1);
        var last = Any();

        Assert.Equal(
            last, Doubles.LastThat(value => value <= last, random.Next(2) == 0 ? Any() : double.BitDecrement(last)));
        Assert.Equal(double.MaxValue, Doubles.LastThat(_ => true, Any()));
        Assert.Equal(double.NegativeInfinity, Doubles.LastThat(_ => false, Any()));
    });
}
