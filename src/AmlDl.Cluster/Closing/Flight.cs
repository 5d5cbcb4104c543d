using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;

namespace AmlDl.Cluster.Closing;

/// <summary>
/// A block of sets whose rows are on the theory shards. In a round, each shard that has something to hear or to do
/// takes a step, and what it tells is passed on in the next. The check shard keeps only the rows that it asked for.
/// </summary>
internal sealed class Flight
{
    private const int NoPartition = -1;

    private readonly ulong id = (ulong)Random.Shared.NextInt64();
    private readonly Theory theory;
    private readonly int[] asked;
    private readonly Dictionary<int, Row> rows;
    private readonly int[] steps;
    private readonly Row[] waiting;

    public Flight(Theory theory, int[] asked)
    {
        this.theory = theory;
        this.asked = [.. asked.Distinct().Order()];
        rows = this.asked.ToDictionary(constant => constant, _ => default(Row));
        steps = new int[theory.Routes.Partitions.Length];
        waiting = new Row[steps.Length];
    }

    public int Rounds { get; private set; }

    /// <summary>Whether a shard has more to do in the last round's work.</summary>
    public bool IsWaiting => Array.Exists(waiting, lanes => !lanes.IsEmpty);

    public bool IsOver => theory.News.Count == 0 && !IsWaiting;

    /// <summary>Has the next round tell the partitions about some constants in one lane.</summary>
    public void Tell(ReadOnlySpan<int> constants, int lane)
    {
        foreach (var constant in constants)
        {
            Note(constant, Row.Of(lane), NoPartition);
        }
    }

    /// <summary>Has the next round call every partition, or those that may have an asked constant.</summary>
    public void Wake(bool all)
    {
        foreach (var (partition, spans) in theory.Routes.Partitions.Index())
        {
            waiting[partition] = all || spans.Within(asked).Count > 0 ? Row.Full : waiting[partition];
        }
    }

    /// <summary>Whether a lane is known to hold all of a term of asked constants.</summary>
    public bool Holds(ReadOnlySpan<int> term, int lane)
    {
        foreach (var constant in term)
        {
            if (!rows[constant].Has(lane))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Does a round, with requests like <paramref name="pattern"/>.</summary>
    /// <exception cref="LostException">A shard does not have its earlier steps.</exception>
    public async Task<(int Partition, Advanced Answer)[]> RoundAsync(Advance pattern, CancellationToken cancellation)
    {
        var requests = Requests(pattern);
        Rounds += requests.Count > 0 ? 1 : 0;
        var answers = await Task.WhenAll(requests.Select(
            async call => (call.Partition, await theory.AskAsync(call.Partition, call.Request, cancellation))));
        foreach (var (partition, answer) in answers)
        {
            Take(partition, answer.IsLost ? throw new LostException() : answer);
        }

        return answers;
    }

    private List<(int Partition, Advance Request)> Requests(Advance pattern)
    {
        List<(int Partition, Advance Request)> requests = [];
        var (busy, crowded) = (default(Row), default(Row));
        foreach (var (partition, spans) in theory.Routes.Partitions.Index())
        {
            var (heard, lanes) = theory.News.For(partition, spans);
            lanes.UnionWith(waiting[partition]);
            if (!lanes.IsEmpty)
            {
                var request = pattern.Clone();
                (request.Driver, request.Flight, request.Step) = (theory.Driver, id, steps[partition]++);
                request.Rows = heard;
                request.Asked = request.Step == 0 ? AskedWithin(spans) : null;
                requests.Add((partition, request));

                var again = lanes;
                again.IntersectWith(busy);
                crowded.UnionWith(again);
                busy.UnionWith(lanes);
            }
        }

        theory.News.Clear();
        busy.ExceptWith(crowded);
        foreach (var (_, request) in requests)
        {
            (request.Alone, request.MostRows) = (Rows.Of(busy), Math.Max(1, theory.RowsInRound / requests.Count));
        }

        return requests;
    }

    private Sets AskedWithin(Spans spans) => Sets.Of([.. spans.Within(asked).SelectMany(run => asked[run])]);

    private void Take(int partition, Advanced answer)
    {
        waiting[partition] = Rows.LanesOf(answer.Waiting);
        foreach (var constant in answer.Filled)
        {
            rows[constant] = Row.Full;
        }

        foreach (var (constant, lanes) in answer.News ?? new Rows())
        {
            Note(constant, lanes, partition);
        }
    }

    private void Note(int constant, in Row lanes, int source)
    {
        theory.News.Add(constant, lanes, source);
        ref var row = ref CollectionsMarshal.GetValueRefOrNullRef(rows, constant);
        if (!Unsafe.IsNullRef(ref row))
        {
            row.UnionWith(lanes);
        }
    }

    internal sealed class LostException : Exception;
}
