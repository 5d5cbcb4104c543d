using AmlDl.Core.Embeddings;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Embeddings;

/// <summary>A line of source, and what it made among the surveyed duples.</summary>
internal sealed class SourceLine(SourceLocation place)
{
    public SourceLocation Place => place;

    public int Positive { get; set; }

    public int Negative { get; set; }

    public int Conflicts { get; set; }
}

/// <summary>
/// Sorts duples into groups by source line, sign and region, so that a sample can hold some of every group. One line
/// may make a million duples, and a plain sample would then miss the line that makes one.
/// </summary>
internal sealed class Survey
{
    /// <summary>Each duple's line must be looked up, so of a larger embedding only this many are.</summary>
    public const int UsualMost = 2_000_000;

    private const int DuplesPerReport = 1 << 14;

    private readonly int[] duples;
    private readonly Buckets groups;

    public Survey(
        Embedding embedding,
        HashSet<int> conflicts,
        int most,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        duples = [.. SearchList.Spread(embedding.DupleCount, most)];
        var lines = new OrderedDictionary<(string File, int Line), SourceLine>();
        var numbers = new Dictionary<(SourceLine? Line, bool Positive, int Region), int>();
        var keys = new int[duples.Length];
        foreach (var (i, duple) in duples.Index())
        {
            if (i % DuplesPerReport == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(new WorkProgress("finding sources", i, duples.Length));
            }

            SourceLine? line = null;
            var isPositive = embedding.IsPositive(duple);
            if (embedding.SourceMap?.LocationOf(duple) is { } place)
            {
                if (!lines.TryGetValue((place.File, place.Line), out line))
                {
                    lines.Add((place.File, place.Line), line = new SourceLine(place));
                }

                line.Positive += isPositive ? 1 : 0;
                line.Negative += isPositive ? 0 : 1;
                line.Conflicts += conflicts.Contains(duple) ? 1 : 0;
            }

            var group = (line, isPositive, embedding.RegionOf(duple));
            keys[i] = numbers.TryAdd(group, numbers.Count) ? numbers.Count - 1 : numbers[group];
        }

        Lines = lines.Values;
        groups = Buckets.OfPositions(keys, numbers.Count);
    }

    /// <summary>The number of duples that were looked up.</summary>
    public int Count => duples.Length;

    /// <summary>The lines, in the order of their first duples.</summary>
    public IReadOnlyList<SourceLine> Lines { get; }

    /// <summary>Up to so many duples: small groups whole, and an equal, evenly spread share of the others.</summary>
    public List<int> Sample(int most)
    {
        var sample = new List<int>();
        var chosen = SearchList.Spread(groups.KeyCount, most).OrderBy(group => groups[group].Length).ToList();
        foreach (var (done, group) in chosen.Index())
        {
            var share = (most - sample.Count) / (chosen.Count - done);
            sample.AddRange(SearchList.Spread(groups[group].Length, share).Select(i => duples[groups[group][i]]));
        }

        return sample;
    }
}
