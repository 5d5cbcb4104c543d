using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using AmlDl.Core.Embeddings;
using static AmlDl.Cluster.Protocol.Advance.Types;

namespace AmlDl.Cluster.Closing;

/// <summary>Finds the conflicts among some negative duples, with a flight for every 512 distinct right sides.</summary>
internal sealed class ShardedCheck(Theory theory, Embedding negatives, bool hasShortcut)
{
    /// <summary>The duples that the positives contradict, in rising order.</summary>
    public async Task<List<int>> FindAsync(CancellationToken cancellation)
    {
        List<int> conflicts = [];
        foreach (var block in Lanes().Chunk(Row.Lanes))
        {
            var parked = await DecideAsync(block, hasShortcut ? Shortcut.Park : Shortcut.None, conflicts, cancellation);
            if (parked.Length > 0)
            {
                await DecideAsync(parked, Shortcut.Fill, conflicts, cancellation);
            }
        }

        conflicts.Sort();
        return conflicts;
    }

    /// <summary>The duples of each right side. Near sides are together, so that a block visits few shards.</summary>
    private IEnumerable<int[]> Lanes()
    {
        var sides = new DistinctSets();
        return Enumerable.Range(0, negatives.DupleCount)
            .GroupBy(duple => sides.Add(negatives.Right(duple)), (_, duples) => duples.ToArray())
            .OrderBy(duples => negatives.Right(duples[0])[0]);
    }

    /// <summary>Lists the conflicts of a block, except those of the lanes that were parked, which it gives.</summary>
    private async Task<int[][]> DecideAsync(
        int[][] block, Shortcut shortcut, List<int> conflicts, CancellationToken cancellation)
    {
        int[] asked = [.. block.SelectMany(duples => duples).SelectMany(duple => negatives.Left(duple).ToArray())];
        var (flight, parked) = await theory.FlyAsync(
            asked, async flight => (flight, await CloseAsync(flight, block, shortcut, cancellation)));
        foreach (var (lane, duples) in block.Index().Where(entry => !parked.Has(entry.Index)))
        {
            conflicts.AddRange(duples.Where(duple => flight.Holds(negatives.Left(duple), lane)));
        }

        return [.. block.Where((_, lane) => parked.Has(lane))];
    }

    /// <summary>Closes each lane as far as its duples need, and gives those that were parked before that.</summary>
    private async Task<Row> CloseAsync(Flight flight, int[][] block, Shortcut shortcut, CancellationToken cancellation)
    {
        var open = default(Row);
        foreach (var (lane, duples) in block.Index())
        {
            flight.Tell(negatives.Right(duples[0]), lane);
            open.Add(lane);
        }

        if (shortcut == Shortcut.Fill)
        {
            flight.Wake(all: false);
        }

        var parked = default(Row);
        var held = new int[block.Length];
        while (!open.IsEmpty && !flight.IsOver)
        {
            var ended = Row.Full;
            ended.ExceptWith(open);
            var pattern = new Advance { Work = Work.Close, Shortcut = shortcut, Ended = Rows.Of(ended) };
            foreach (var (_, answer) in await flight.RoundAsync(pattern, cancellation))
            {
                parked.UnionWith(Rows.LanesOf(answer.Parked));
            }

            var settled = LanesThatHoldTheirLeftSides(flight, block, held);
            parked.ExceptWith(settled);
            open.ExceptWith(settled);
            open.ExceptWith(parked);
        }

        return parked;
    }

    /// <summary><paramref name="held"/> keeps how many duples of each lane are known to be conflicts.</summary>
    private Row LanesThatHoldTheirLeftSides(Flight flight, int[][] block, int[] held)
    {
        var lanes = default(Row);
        foreach (var (lane, duples) in block.Index())
        {
            while (held[lane] < duples.Length && flight.Holds(negatives.Left(duples[held[lane]]), lane))
            {
                held[lane]++;
            }

            if (held[lane] == duples.Length)
            {
                lanes.Add(lane);
            }
        }

        return lanes;
    }
}
