using System.Runtime.InteropServices;
using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// Closes 64 sets a level at a time, and remembers at which level each constant entered each. The <b>reason</b> for a
/// constant is the first positive duple that brings it from constants of lower levels. Levels and reasons are a
/// property of the embedding and not of an order of firing, so shards that each hold some duples find the same ones.
/// One thread may use it at a time.
/// </summary>
internal sealed class LevelCloser(IndexedEmbedding indexed) : IDisposable
{
    public const int Lanes = 64;

    private readonly RuleIndex rules = indexed.Rules;
    private readonly NativeArray<ulong> holders = new(indexed.Rules.ConstantCount);
    private readonly NativeArray<ulong> gains = new(indexed.Rules.ConstantCount);
    private readonly NativeArray<int> lastArrival = new(indexed.Rules.ConstantCount);
    private readonly List<int> gainers = [];
    private readonly List<(int Constant, ulong Lanes)> following = [];

    // Arrival 0 ends the list of every constant.
    private Arrival[] arrivals = new Arrival[1];
    private int arrivalCount = 1;
    private int firstUnfired = 1;
    private int level;

    /// <summary>The sets that hold <paramref name="constant"/>.</summary>
    public ulong this[int constant] => holders.Span[constant];

    /// <summary>Puts a constant into some sets, at the present level unless it is there already.</summary>
    public void Add(int constant, ulong lanes)
    {
        lanes &= ~holders.Span[constant];
        if (lanes != 0)
        {
            holders.Span[constant] |= lanes;
            SetList.Grow(ref arrivals, arrivalCount + 1L);
            arrivals[arrivalCount] = new Arrival(lanes, constant, level, lastArrival.Span[constant]);
            lastArrival.Span[constant] = arrivalCount++;
        }
    }

    /// <summary>
    /// Begins the next level, and gives what follows in one step for some lanes. It is for the caller to add, and holds
    /// until the next call.
    /// </summary>
    public ReadOnlySpan<(int Constant, ulong Lanes)> Fire(ulong lanes)
    {
        var frontier = arrivals.AsSpan(firstUnfired..arrivalCount);
        firstUnfired = arrivalCount;
        level++;

        // On a theory shard, a lane without an arrival may be waiting for some, and must not run ahead of them.
        var watches = 0L;
        var grown = 0UL;
        foreach (var arrival in frontier)
        {
            watches += rules.Watchers[arrival.Constant].Length;
            grown |= arrival.Lanes;
        }

        if (rules.IsSweepCheaper(watches))
        {
            Sweep(lanes & grown);
        }
        else
        {
            FireWatchers(frontier, lanes);
        }

        following.Clear();
        foreach (var constant in gainers)
        {
            following.Add((constant, gains.Span[constant]));
            gains.Span[constant] = 0;
        }

        gainers.Clear();
        return CollectionsMarshal.AsSpan(following);
    }

    /// <summary>The reason for a constant that a lane holds; null if it was given, or came from elsewhere.</summary>
    public int? ReasonFor(int constant, int lane)
    {
        var bound = LevelOf(constant, lane);
        foreach (var duple in indexed.Providers[constant])
        {
            var later = indexed.Embedding.Right(duple);
            while (!later.IsEmpty && LevelOf(later[0], lane) < bound)
            {
                later = later[1..];
            }

            if (later.IsEmpty)
            {
                return duple;
            }
        }

        return null;
    }

    public void Clear()
    {
        foreach (var arrival in arrivals.AsSpan(1..arrivalCount))
        {
            holders.Span[arrival.Constant] = 0;
            lastArrival.Span[arrival.Constant] = 0;
        }

        (arrivalCount, firstUnfired, level) = (1, 1, 0);
    }

    public void Dispose()
    {
        holders.Dispose();
        gains.Dispose();
        lastArrival.Dispose();
    }

    private int LevelOf(int constant, int lane)
    {
        for (var i = lastArrival.Span[constant]; i != 0; i = arrivals[i].Earlier)
        {
            if (((arrivals[i].Lanes >> lane) & 1) != 0)
            {
                return arrivals[i].Level;
            }
        }

        return int.MaxValue;
    }

    private void Sweep(ulong lanes)
    {
        for (var rule = 0; rule < rules.End; rule = rules.Next(rule))
        {
            Fire(rule, lanes);
        }
    }

    private void FireWatchers(ReadOnlySpan<Arrival> frontier, ulong lanes)
    {
        foreach (var arrival in frontier)
        {
            foreach (var rule in (arrival.Lanes & lanes) != 0 ? rules.Watchers[arrival.Constant] : [])
            {
                Fire(rule, arrival.Lanes & lanes);
            }
        }
    }

    private void Fire(int rule, ulong lanes)
    {
        var held = holders.Span;
        var right = rules.Right(rule);
        for (var i = 0; i < right.Length && lanes != 0; i++)
        {
            lanes &= held[right[i]];
        }

        foreach (var constant in lanes != 0 ? rules.Left(rule) : [])
        {
            ref var gain = ref gains.Span[constant];
            if (gain == 0 && (lanes & ~held[constant]) != 0)
            {
                gainers.Add(constant);
            }

            gain |= lanes & ~held[constant];
        }
    }

    private readonly record struct Arrival(ulong Lanes, int Constant, int Level, int Earlier);
}
