namespace AmlDl.Core;

/// <summary>
/// A SplitMix64 generator. <see cref="Random"/> may change its sequence between .NET versions; this one is fixed, and
/// is cheap enough to make one for each piece of work, which keeps results independent of the thread count.
/// </summary>
internal sealed class SeededRandom : Random
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state;

    /// <summary>Starts the sequence that belongs to one numbered <paramref name="stream"/> of a seed.</summary>
    public SeededRandom(long seed, long stream = 0)
        : base(0)
    {
        Restart(seed, stream);
    }

    /// <summary>Turns to the start of another sequence.</summary>
    public void Restart(long seed, long stream) => state = Mix(Mix((ulong)seed + Increment) ^ (ulong)stream);

    /// <summary>Scrambles the bits of <paramref name="value"/>, one to one.</summary>
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong NextBits() => Mix(state += Increment);

    /// <summary>The numbers below <paramref name="count"/> in random order.</summary>
    public int[] Permutation(int count)
    {
        var order = new int[count];
        for (var i = 0; i < count; i++)
        {
            var place = Next(i + 1);
            order[i] = order[place];
            order[place] = i;
        }

        return order;
    }

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)(((NextBits() >> 32) * (ulong)maxValue) >> 32);

    public override int Next(int minValue, int maxValue) => (int)(minValue + NextInt64((long)maxValue - minValue));

    public override long NextInt64(long maxValue) => (long)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    public override double NextDouble() => Sample();

    protected override double Sample() => (NextBits() >> 11) * (1.0 / (1UL << 53));
}
