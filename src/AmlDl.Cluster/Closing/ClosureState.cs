using AmlDl.Cluster.Protocol;
using AmlDl.Core.Bits;
using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Closing;

/// <summary>
/// The rows of one partition's constants for a block in flight. Each step closes them under the partition's rules, and
/// tells only the bits that nobody outside has had yet. One thread may use it at a time.
/// </summary>
internal sealed class ClosureState(Partition partition) : IDisposable
{
    private readonly BlockCloser closer = new(partition.Rules);

    // By the closer's rank of each constant, the bits that came from outside or have been told.
    private readonly NativeArray<Row> known = new(partition.Constants.Count);
    private (Buckets Sources, bool[] IsEntrance)? search;

    /// <summary>Begins a block, and gives the asked constants that all of its lanes hold from the start.</summary>
    public IEnumerable<int> Begin(Audience audience, Shortcut? shortcut, bool fills)
    {
        known.Span[..closer.Touched.Length].Clear();
        closer.Clear();
        search = null;
        if (shortcut is not null && fills)
        {
            closer.Fill(shortcut.Inside);
        }
        else if (shortcut is not null)
        {
            closer.ParkAt(shortcut.IsEntrance);
        }

        return [.. audience.Asked.Where(constant => !closer[constant].IsEmpty).Select(partition.Constants.OriginalOf)];
    }

    public Advanced Close(Advance request, Audience audience, CancellationToken cancellation)
    {
        closer.End(Rows.LanesOf(request.Ended));
        foreach (var (original, lanes) in request.Rows)
        {
            if (partition.Constants.Find(original) is >= 0 and var constant)
            {
                closer.Add(constant, lanes);
                if (closer.RankOf(constant) is >= 0 and var rank)
                {
                    known.Span[rank].UnionWith(lanes);
                }
            }
        }

        closer.Close(cancellation);
        var grown = TakeNews(audience, request.MostRows);
        var news = new Rows.Builder();
        foreach (var constant in grown)
        {
            news.Add(partition.Constants.OriginalOf(constant), Untold(constant));
            known.Span[closer.RankOf(constant)] = closer[constant];
        }

        return new Advanced
        {
            News = news.Build(),
            Waiting = Rows.Of(grown.Count == request.MostRows ? closer.Live : default),
            Parked = Rows.Of(closer.Parked),
            Reached = closer.Touched.Length,
        };
    }

    public Advanced Enter(Rows entrances, Audience audience)
    {
        search ??= (Shortcut.Sources(partition.Rules), new bool[partition.Constants.Count]);
        HashSet<int> given = [];
        foreach (var (original, _) in entrances)
        {
            given.Add(partition.Constants.Find(original));
        }

        given.Remove(-1);
        var marked = Shortcut.MarkEntrances([.. given], search.Value.Sources, search.Value.IsEntrance);
        marked.RemoveAll(constant => given.Contains(constant) || !audience.Wants(constant));
        marked.Sort();
        var news = new Rows.Builder();
        marked.ForEach(constant => news.Add(partition.Constants.OriginalOf(constant), Row.Of(lane: 0)));
        return new Advanced { News = news.Build() };
    }

    /// <summary>The closure so far as that of a hub, and the entrances that have been found.</summary>
    public Sets PackShortcut()
    {
        var isEntrance = search?.IsEntrance ?? [];
        int[] inside = [.. closer.Touched];
        Array.Sort(inside);
        return Sets.Of(inside, [.. Enumerable.Range(0, isEntrance.Length).Where(constant => isEntrance[constant])]);
    }

    public void Dispose()
    {
        closer.Dispose();
        known.Dispose();
    }

    private Row Untold(int constant)
    {
        var lanes = closer[constant];
        lanes.ExceptWith(known.Span[closer.RankOf(constant)]);
        lanes.IntersectWith(closer.Live);
        return lanes;
    }

    private List<int> TakeNews(Audience audience, int most)
    {
        List<int> grown = [];
        while (grown.Count < most && closer.TryTakeNews(out var constant))
        {
            if (audience.Wants(constant) && !Untold(constant).IsEmpty)
            {
                grown.Add(constant);
            }
        }

        grown.Sort();
        return grown;
    }
}
