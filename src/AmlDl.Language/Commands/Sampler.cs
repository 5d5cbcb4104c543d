using AmlDl.Core;
using AmlDl.Language.Values;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AmlDl.Language.Commands;

/// <summary>
/// The draws of <c>SOME</c>. Each is conditioned on the flags still being met by the draws to come, which gives the
/// same distribution as drawing again until they are met, but ends however unlikely that is.
/// </summary>
internal sealed class Sampler(long seed)
{
    private readonly SeededRandom random = new(seed);

    /// <summary>Which of <paramref name="count"/> components are dropped.</summary>
    public bool[] Dropped(int count, double probability, bool atLeastOne, bool notAll)
    {
        if (probability is not (>= 0 and <= 1))
        {
            throw Value.Mismatch(probability, "a probability from 0 to 1");
        }

        if (Obstacle(count, probability, atLeastOne, notAll) is { } obstacle)
        {
            throw new InputException($"the request is impossible: SOME cannot {obstacle}");
        }

        var dropped = new bool[count];
        for (var i = 0; i < count; i++)
        {
            var later = count - 1 - i;
            var keep = probability * (notAll ? NotEvery(Math.Log(probability), later) : 1);
            var drop = (1 - probability) * (atLeastOne ? NotEvery(SpecialFunctions.Log1p(-probability), later) : 1);
            dropped[i] = Bernoulli.Sample(random, keep / (keep + drop)) == 0;
            atLeastOne &= dropped[i];
            notAll &= !dropped[i];
        }

        return dropped;
    }

    /// <summary>The chance that some of the trials fails, from the logarithm of the chance that one succeeds.</summary>
    private static double NotEvery(double logChance, int trials) =>
        trials == 0 ? 0 : double.IsNegativeInfinity(logChance) ? 1 : -SpecialFunctions.Expm1(trials * logChance);

    private static string? Obstacle(int count, double probability, bool atLeastOne, bool notAll) => count switch
    {
        0 when atLeastOne || notAll => $"{(atLeastOne ? "keep" : "leave out")} a component of an empty vector",
        1 when atLeastOne && notAll => "keep at least one and not all of a single component",
        _ when atLeastOne && probability == 0 => "keep at least one component with probability 0",
        _ when notAll && probability == 1 => "leave a component out with probability 1",
        _ => null,
    };
}
