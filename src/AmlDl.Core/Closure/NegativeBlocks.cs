using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// Deals negative duples into blocks for the kernel. The left sides of negative duples join components here as positive
/// duples do, so each duple belongs to one, and only the part of its right side within that can decide it. A lane holds
/// one such part, and a <b>group</b> up to 512 lanes of one component. Blocks are filled with whole groups in the order
/// of the components, so that each reaches few rules. A group depends on its own component alone, which lets a cluster
/// give components to different nodes and still get the local result.
/// </summary>
internal sealed class NegativeBlocks
{
    // Looking for lanes that can end costs a pass over the block's duples, which this many firings outweigh.
    private const int FiringsForEachDuple = 32;

    private readonly SetList sides = new();
    private readonly Buckets duplesOfLane;
    private readonly List<Group> groups = [];
    private readonly List<int> firstGroups = [];

    public NegativeBlocks(Embedding embedding, RuleIndex rules, int[] negatives)
    {
        Embedding = embedding;
        Rules = rules;
        var components = ComponentsOf(embedding, rules);
        var byComponent = Buckets.OfPositions(
            Array.ConvertAll(negatives, duple => components[embedding.Left(duple)[0]]), embedding.ConstantCount);
        var lanes = new int[negatives.Length];
        var distinct = new DistinctSets();
        int[] side = [];
        for (var component = 0; component < embedding.ConstantCount; component++)
        {
            foreach (var i in byComponent[component])
            {
                lanes[i] = sides.Count + distinct.Add(Within(component, embedding.Right(negatives[i])));
            }

            AddLanes(distinct.Sets);
            distinct.Clear();
        }

        duplesOfLane = Buckets.OfPositions(lanes, sides.Count);
        foreach (ref var entry in duplesOfLane.Entries.AsSpan())
        {
            entry = negatives[entry];
        }

        FillBlocks();

        ReadOnlySpan<int> Within(int component, ReadOnlySpan<int> term)
        {
            SetList.Grow(ref side, term.Length);
            var length = 0;
            foreach (var constant in term)
            {
                side[length] = constant;
                length += components[constant] == component ? 1 : 0;
            }

            return side.AsSpan(0, length);
        }
    }

    public Embedding Embedding { get; }

    public RuleIndex Rules { get; }

    public int Count => firstGroups.Count;

    /// <summary>The groups of a block, each with its lanes in the block.</summary>
    public IEnumerable<Group> GroupsIn(int block)
    {
        var end = block + 1 < Count ? firstGroups[block + 1] : groups.Count;
        for (var group = firstGroups[block]; group < end; group++)
        {
            yield return groups[group] with { FirstLane = groups[group].FirstLane - FirstLaneOf(block) };
        }
    }

    /// <summary>The negative duples whose right side is in this lane.</summary>
    public ReadOnlySpan<int> DuplesIn(int block, int lane) => duplesOfLane[FirstLaneOf(block) + lane];

    /// <summary>Leaves in each lane the closure of its right side, within its component.</summary>
    public void Close(int block, BlockCloser closer, CancellationToken cancellation)
    {
        closer.Clear();
        Seed(block, Row.Full, closer);
        closer.Close(cancellation);
    }

    /// <summary>The duples of a block that the positives contradict.</summary>
    public List<int> Violated(int block, BlockCloser closer, Shortcut? shortcut, CancellationToken cancellation)
    {
        var violated = new List<int>();
        closer.Clear();
        if (shortcut is not null)
        {
            closer.ParkAt(shortcut.IsEntrance);
        }

        Decide(block, Row.Full, closer, violated, cancellation);
        if (shortcut is not null && closer.Parked is { IsEmpty: false } parked)
        {
            closer.Clear();
            closer.Fill(shortcut.Inside);
            Decide(block, parked, closer, violated, cancellation);
        }

        return violated;
    }

    private static int[] ComponentsOf(Embedding embedding, RuleIndex rules)
    {
        var components = Components.Of(rules);
        foreach (var duple in embedding.DuplesOfSign(positive: false))
        {
            components.Join(embedding.Left(duple)[0], embedding.Left(duple)[1..]);
        }

        return components.Labels();
    }

    private void AddLanes(SetList ofComponent)
    {
        for (var first = 0; first < ofComponent.Count; first += Row.Lanes)
        {
            var group = new Group(sides.Count, Math.Min(Row.Lanes, ofComponent.Count - first), first / Row.Lanes);
            groups.Add(group);
            for (var lane = first; lane < first + group.LaneCount; lane++)
            {
                sides.Add(ofComponent[lane]);
            }
        }
    }

    // Many duples may share a lane. A block ends at as many duples as it has lanes, so that threads get their turn.
    private void FillBlocks()
    {
        var duples = 0;
        foreach (var (number, group) in groups.Index())
        {
            var end = group.FirstLane + group.LaneCount;
            if (Count == 0 || duples >= Row.Lanes || end > FirstLaneOf(Count - 1) + Row.Lanes)
            {
                firstGroups.Add(number);
                duples = 0;
            }

            for (var lane = group.FirstLane; lane < end; lane++)
            {
                duples += duplesOfLane[lane].Length;
            }
        }
    }

    private int FirstLaneOf(int block) => block < Count ? groups[firstGroups[block]].FirstLane : sides.Count;

    private int LanesIn(int block) => FirstLaneOf(block + 1) - FirstLaneOf(block);

    /// <summary>Puts the right sides of some lanes in, and counts their duples.</summary>
    private long Seed(int block, in Row lanes, BlockCloser closer)
    {
        var duples = 0L;
        for (var lane = 0; lane < LanesIn(block); lane++)
        {
            if (lanes.Has(lane))
            {
                duples += DuplesIn(block, lane).Length;
                foreach (var constant in sides[FirstLaneOf(block) + lane])
                {
                    closer.Add(constant, lane);
                }
            }
        }

        return duples;
    }

    /// <summary>Closes some lanes as far as their duples need, and lists the conflicts of those not parked.</summary>
    private void Decide(int block, Row lanes, BlockCloser closer, List<int> violated, CancellationToken cancellation)
    {
        var firings = FiringsForEachDuple * Seed(block, lanes, closer);
        while (closer.Advance(firings, cancellation))
        {
            closer.End(LanesThatHoldTheirLeftSides(block, closer));
        }

        lanes.ExceptWith(closer.Parked);
        for (var lane = 0; lane < LanesIn(block); lane++)
        {
            foreach (var duple in lanes.Has(lane) ? DuplesIn(block, lane) : [])
            {
                if (closer.Holds(Embedding.Left(duple), lane))
                {
                    violated.Add(duple);
                }
            }
        }
    }

    private Row LanesThatHoldTheirLeftSides(int block, BlockCloser closer)
    {
        var lanes = default(Row);
        for (var lane = 0; lane < LanesIn(block); lane++)
        {
            var open = closer.Live.Has(lane) ? DuplesIn(block, lane) : [];
            while (!open.IsEmpty && closer.Holds(Embedding.Left(open[0]), lane))
            {
                open = open[1..];
            }

            if (open.IsEmpty)
            {
                lanes.Add(lane);
            }
        }

        return lanes;
    }

    /// <summary>A run of lanes, and its number among those of its component.</summary>
    internal readonly record struct Group(int FirstLane, int LaneCount, int Number);
}
