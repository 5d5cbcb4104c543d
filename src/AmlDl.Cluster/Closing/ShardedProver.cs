using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;
using Work = AmlDl.Cluster.Protocol.Advance.Types.Work;

namespace AmlDl.Cluster.Closing;

/// <summary>
/// Proves up to 64 conflicts as a <see cref="LevelProver"/> does, and with the same result. The levels stay on the
/// theory shards, which are asked for reasons from the left sides backwards. So only the steps come here.
/// </summary>
internal sealed class ShardedProver(Theory theory, Embedding negatives, int[] conflicts)
{
    public async Task<Findings> ProveAsync(CancellationToken cancellation)
    {
        var reasons = await theory.FlyAsync(
            [.. conflicts.SelectMany(duple => negatives.Left(duple).ToArray())],
            async flight =>
            {
                await CloseAsync(flight, cancellation);
                return await TraceAsync(flight, cancellation);
            });

        var packed = new Duples.Builder();
        foreach (var step in reasons.SelectMany(steps => steps).DistinctBy(step => step.Position))
        {
            packed.Add(step.Position, step.Left, step.Right);
        }

        var slice = Slice.Of([(packed.Build(), true)], negatives.ConstantCount);
        return slice.Pack([.. conflicts.Zip(reasons, Trim)]);

        int[] Trim(int conflict, List<Reason> steps) => ProofTrimmer.Trim(
            slice.Embedding,
            [.. steps.Select(step => slice.DupleAt(step.Position)).Distinct().Order()],
            negatives.Left(conflict),
            negatives.Right(conflict),
            cancellation);
    }

    /// <summary>Goes on until every shard has had the level at which the last left side is complete.</summary>
    private async Task CloseAsync(Flight flight, CancellationToken cancellation)
    {
        foreach (var (lane, conflict) in conflicts.Index())
        {
            flight.Tell(negatives.Right(conflict), lane);
        }

        var ended = default(Row);
        while (!flight.IsOver)
        {
            foreach (var (lane, conflict) in conflicts.Index())
            {
                if (!ended.Has(lane) && flight.Holds(negatives.Left(conflict), lane))
                {
                    ended.Add(lane);
                }
            }

            await flight.RoundAsync(new Advance { Work = Work.Level, Ended = Rows.Of(ended) }, cancellation);
        }
    }

    /// <summary>For each conflict, the reasons that its left side descends from.</summary>
    private async Task<List<Reason>[]> TraceAsync(Flight flight, CancellationToken cancellation)
    {
        var steps = Array.ConvertAll(conflicts, _ => new List<Reason>());
        Dictionary<Fact, Reason> known = [];
        HashSet<Fact> met = [.. conflicts.SelectMany((duple, lane) => FactsOf(negatives.Right(duple), lane))];
        List<Fact> wanted = [.. conflicts.SelectMany((duple, lane) => FactsOf(negatives.Left(duple), lane))];
        wanted.RemoveAll(fact => !met.Add(fact));
        while (wanted.Count > 0)
        {
            await AskAsync(flight, wanted, known, cancellation);
            var ready = wanted;
            wanted = [];
            for (var i = 0; i < ready.Count; i++)
            {
                var fact = ready[i];
                var reason = known.GetValueOrDefault(fact)
                    ?? throw new InvalidDataException("a proof was asked for a duple that is no conflict");
                steps[fact.Lane].Add(reason);
                foreach (var needed in FactsOf(reason.Right, fact.Lane).Where(met.Add))
                {
                    (known.ContainsKey(needed) ? ready : wanted).Add(needed);
                }
            }
        }

        return steps;
    }

    /// <summary>Each shard that has a constant gives its first reason, and the first of those counts.</summary>
    private async Task AskAsync(
        Flight flight, List<Fact> wanted, Dictionary<Fact, Reason> known, CancellationToken cancellation)
    {
        wanted.ForEach(fact => flight.Tell([fact.Constant], fact.Lane));
        foreach (var (_, answer) in await flight.RoundAsync(new Advance { Work = Work.Trace }, cancellation))
        {
            var duple = new Duples.Reader(answer.Reasons, negatives.ConstantCount);
            for (var i = 0; duple.MoveNext(); i++)
            {
                var fact = new Fact(answer.Constants[i], answer.Lanes[i]);
                if (!known.TryGetValue(fact, out var other) || duple.Position < other.Position)
                {
                    known[fact] = new Reason(duple.Position, duple.Left.ToArray(), duple.Right.ToArray());
                }
            }
        }
    }

    private static Fact[] FactsOf(ReadOnlySpan<int> term, int lane) =>
        Array.ConvertAll(term.ToArray(), constant => new Fact(constant, lane));

    /// <summary>That a lane holds a constant.</summary>
    private readonly record struct Fact(int Constant, int Lane);

    private sealed record Reason(int Position, int[] Left, int[] Right);
}
