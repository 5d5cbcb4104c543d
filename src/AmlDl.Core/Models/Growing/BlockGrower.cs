using AmlDl.Core.Bits;
using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Growing;

/// <summary>
/// Grows atoms until each negative duple of a block has one that separates it. An atom starts as a constant of a left
/// side that its right side's closure lacks. While it meets the left side of a rule and misses the right, it takes a
/// constant of that right side, again from outside the closure. The group's other closures are the kernel's bit rows,
/// so a popcount tells which choice separates the most other duples. Each thread has its own.
/// </summary>
internal sealed class BlockGrower(NegativeBlocks blocks) : IDisposable
{
    private readonly BlockCloser closures = new(blocks.Rules);
    private readonly AtomDraft draft = new(blocks.Rules);
    private readonly List<int> duples = [];
    private readonly List<int> lanes = [];

    // For each constant, the lanes that have it on a left side and that no atom holding it has missed yet.
    private readonly NativeArray<Row> waiting = new(blocks.Rules.ConstantCount);

    /// <summary>
    /// Adds the block's atoms for each of some rounds. Those of a group depend only on the group and the seed.
    /// </summary>
    /// <exception cref="InputException">The positives contradict a duple of the block.</exception>
    public void Grow(int block, ReadOnlySpan<(long Seed, SetList Atoms)> rounds, CancellationToken cancellation)
    {
        blocks.Close(block, closures, cancellation);
        foreach (var (seed, atoms) in rounds)
        {
            var random = new SeededRandom(seed);
            foreach (var group in blocks.GroupsIn(block))
            {
                random.Restart(seed, group.Number);
                Grow(block, group, random, atoms, cancellation);
            }
        }
    }

    public void Dispose()
    {
        closures.Dispose();
        draft.Dispose();
        waiting.Dispose();
    }

    private void Grow(
        int block, NegativeBlocks.Group group, SeededRandom random, SetList atoms, CancellationToken cancellation)
    {
        duples.Clear();
        lanes.Clear();
        for (var lane = group.FirstLane; lane < group.FirstLane + group.LaneCount; lane++)
        {
            foreach (var duple in blocks.DuplesIn(block, lane))
            {
                duples.Add(duple);
                lanes.Add(lane);
                foreach (var constant in blocks.Embedding.Left(duple))
                {
                    waiting.Span[constant].Add(lane);
                }
            }
        }

        foreach (var i in random.Permutation(duples.Count))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!IsSeparated(duples[i], lanes[i]))
            {
                atoms.AddSorted(GrowAtom(duples[i], lanes[i], random));
            }
        }

        foreach (var duple in duples)
        {
            foreach (var constant in blocks.Embedding.Left(duple))
            {
                waiting.Span[constant] = default;
            }
        }
    }

    private bool IsSeparated(int duple, int lane)
    {
        foreach (var constant in blocks.Embedding.Left(duple))
        {
            if (!waiting.Span[constant].Has(lane))
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<int> GrowAtom(int duple, int lane, SeededRandom random)
    {
        var missed = Row.Full;
        var served = default(Row);
        draft.Clear();
        if (!TryTakeBest(blocks.Embedding.Left(duple), lane, ref missed, ref served, random))
        {
            throw ModelBuilder.Inconsistent(blocks.Embedding, duple);
        }

        // A closure that held a whole right side would hold the left side too, so there is always a constant to take.
        var rules = blocks.Rules;
        for (var i = 0; i < draft.Members.Length; i++)
        {
            foreach (var rule in rules.Providers[draft.Members[i]])
            {
                if (!draft.MeetsRightOf(rule))
                {
                    TryTakeBest(rules.Right(rule), lane, ref missed, ref served, random);
                }
            }
        }

        draft.Minimize();
        NoteSeparated(draft.Members);
        return draft.Members;
    }

    /// <summary>
    /// Takes the candidate outside the lane's closure that leaves the atom separating the most lanes.
    /// </summary>
    private bool TryTakeBest(
        ReadOnlySpan<int> candidates, int lane, ref Row missed, ref Row served, SeededRandom random)
    {
        var best = -1;
        var bestScore = -1L;
        foreach (var candidate in candidates)
        {
            if (closures[candidate].Has(lane))
            {
                continue;
            }

            var wouldServe = served;
            wouldServe.UnionWith(waiting.Span[candidate]);
            long separated = missed.Count(among: wouldServe, except: closures[candidate]);

            // The low bits break ties at random.
            var score = (separated << 31) | (uint)random.Next();
            if (score > bestScore)
            {
                best = candidate;
                bestScore = score;
            }
        }

        if (best < 0)
        {
            return false;
        }

        draft.Add(best);
        missed.ExceptWith(closures[best]);
        served.UnionWith(waiting.Span[best]);
        return true;
    }

    private void NoteSeparated(ReadOnlySpan<int> atom)
    {
        var missed = Row.Full;
        foreach (var constant in atom)
        {
            missed.ExceptWith(closures[constant]);
        }

        foreach (var constant in atom)
        {
            waiting.Span[constant].ExceptWith(missed);
        }
    }
}
