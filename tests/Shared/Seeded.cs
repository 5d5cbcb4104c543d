using CsCheck;

namespace AmlDl.Testing;

/// <summary>Runs property tests on fixed seeds, so that a run on any machine tries the same cases.</summary>
internal static class Seeded
{
    /// <summary>Checks <paramref name="property"/> on generated values; a failure names its case.</summary>
    public static void ForAll<T>(Gen<T> generator, int cases, Action<T> property) =>
        ForSeeds(cases, seed => property(generator.Generate(new PCG(1, (ulong)seed), null, out _)));

    /// <summary>Checks <paramref name="property"/> with a differently seeded generator each time.</summary>
    public static void ForAll(int cases, Action<Random> property) =>
        ForSeeds(cases, seed => property(new Random(seed)));

    private static void ForSeeds(int cases, Action<int> property)
    {
        for (var seed = 0; seed < cases; seed++)
        {
            try
            {
                property(seed);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"The property fails for seed {seed}.", failure);
            }
        }
    }
}
