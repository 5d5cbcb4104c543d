using AmlDl.Language.Commands;

namespace AmlDl.Language.Tests;

public sealed class SamplingTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Each_allowed_subset_comes_as_often_as_its_probability_says(bool atLeastOne, bool notAll)
    {
        const int Draws = 40_000;
        const double Probability = 0.3;
        var weights = Enumerable.Range(0, 8)
            .Select(int.PopCount)
            .Select(kept => (atLeastOne && kept == 0) || (notAll && kept == 3)
                ? 0
                : Math.Pow(Probability, kept) * Math.Pow(1 - Probability, 3 - kept))
            .ToArray();
        var sampler = new Sampler(seed: 1);
        var counts = new int[8];

        for (var draw = 0; draw < Draws; draw++)
        {
            counts[sampler.Dropped(3, Probability, atLeastOne, notAll).Select((gone, i) => gone ? 0 : 1 << i).Sum()]++;
        }

        foreach (var (weight, count) in weights.Zip(counts))
        {
            var expected = Draws * weight / weights.Sum();
            Assert.InRange(count, expected - (4 * Math.Sqrt(expected)), expected + (4 * Math.Sqrt(expected)));
        }
    }

    [Fact]
    public void The_seed_decides_the_draws()
    {
        static string Draw(long seed) => Programs.Run("print(SOME(CV('v', 64), 0.5))", new() { Seed = seed }).Output[0];

        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1), Draw(2));
    }
}
