using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;
using Google.Protobuf;

namespace AmlDl.Cluster.Partitions;

/// <summary>
/// The embedding of a job in the store. The client has uploaded it in parts of one sign, in the order in which it was
/// made. Unless each node is to hold all of it, nodes deal <b>runs</b> of those parts to partitions or lots.
/// </summary>
internal sealed class StoredDuples
{
    private readonly IParts parts;
    private readonly Lazy<int> positiveCount;
    private readonly Lazy<int> negativeCount;

    public StoredDuples(IParts parts)
    {
        this.parts = parts;
        Layout = Layout.Parser.ParseFrom(parts.Read(PartNames.Layout));
        positiveCount = CountOf(positive: true);
        negativeCount = CountOf(positive: false);

        // Another try may find the store up again, so a failure is not kept.
        Lazy<int> CountOf(bool positive) =>
            new(() => Uploaded(positive).Sum(part => part.Positions.Count), LazyThreadSafetyMode.PublicationOnly);
    }

    public Layout Layout { get; }

    // In version 1 of the store they have to be counted, which takes fetching them all.
    public int PositiveCount => Layout.HasPositiveCount ? Layout.PositiveCount : positiveCount.Value;

    public int NegativeCount => Layout.HasNegativeCount ? Layout.NegativeCount : negativeCount.Value;

    /// <summary>The runs to deal: those of positive duples, and for lots then those of negative ones.</summary>
    public int RunCount => RunsOf(positive: true) + (Layout.Plan == Layout.Types.Plan.Lots ? RunsOf(false) : 0);

    private Cuts Cuts => field ??= Cuts.Unpack(Layout.Cuts);

    // A run should have a good helping for each partition, and still be small beside a node's memory.
    private int PartsInRun => Math.Clamp(Layout.Sizes.Count / 4, 6, 256);

    /// <summary>The wanted duples of some uploaded parts, or with null of all that have this sign.</summary>
    public Duples Select(bool positive, IEnumerable<int>? numbers, Func<int, bool> isWanted)
    {
        var selected = new Duples.Builder();
        var all = numbers?.Select(part => Uploaded(positive, part)) ?? Uploaded(positive);
        foreach (var duple in Each(all).Where(duple => isWanted(duple.Position)))
        {
            selected.Add(duple.Position, duple.Left, duple.Right);
        }

        return selected.Build();
    }

    public ConstantTable ReadNames()
    {
        var table = new ConstantTable();
        for (var part = 0; part <= Layout.MoreNameParts; part++)
        {
            var names = Names.Parser.ParseFrom(parts.Read(PartNames.Nth(PartNames.Names, part)));
            foreach (var (name, length) in names.Texts.Zip(names.Lengths))
            {
                var next = table.Count;
                if (length == 0 ? table.GetOrAdd(name) != next : !table.TryAddVector(name, length, out _))
                {
                    throw new InvalidDataException($"the constant '{name}' is there twice");
                }
            }
        }

        return table;
    }

    public Slice ReadWhole() => Slice.Of(
        [.. Uploaded(positive: true).Select(part => (part, true)), .. Uploaded(false).Select(part => (part, false))],
        Layout.ConstantCount);

    /// <summary>A partition or a lot, once every run is dealt.</summary>
    public Slice ReadDealt(int target) => Slice.Compact(
        [.. Enumerable.Range(0, RunCount).Select(run => (Read(PartNames.Dealt(target, run)), run < RunsOf(true)))],
        Layout.ConstantCount);

    /// <summary>Writes a part for each partition or lot. Doing it again does no harm.</summary>
    public void Deal(int run, CancellationToken cancellation)
    {
        var positive = run < RunsOf(positive: true);
        var first = (positive ? run : run - RunsOf(positive: true)) * PartsInRun;
        var hands = Layout.Sizes.Select(_ => new Duples.Builder()).ToArray();
        var count = Math.Min(PartsInRun, PartsOf(positive) - first);
        var uploaded = Enumerable.Range(first, count).Select(part => Uploaded(positive, part));
        foreach (var (duple, target) in Layout.Cuts is null ? ToLots([.. uploaded]) : ToPartitions(uploaded))
        {
            cancellation.ThrowIfCancellationRequested();
            hands[target].Add(duple.Position, duple.Left, duple.Right);
        }

        foreach (var (target, hand) in hands.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            parts.Write(PartNames.Dealt(target, run), hand.Build().ToByteArray());
        }
    }

    private IEnumerable<(Duples.Reader, int)> ToPartitions(IEnumerable<Duples> run) =>
        Each(run).Select(duple => (duple, Cuts.TargetOf(duple.Left[0], duple.Position)));

    private IEnumerable<(Duples.Reader, int)> ToLots(Duples[] run) =>
        Each(run).Zip(LotDirectory.Find(parts, Layout, [.. Each(run).Select(duple => duple.Left[0])]));

    private IEnumerable<Duples.Reader> Each(IEnumerable<Duples> run)
    {
        foreach (var part in run)
        {
            for (var duple = new Duples.Reader(part, Layout.ConstantCount); duple.MoveNext();)
            {
                yield return duple;
            }
        }
    }

    private Duples Uploaded(bool positive, int part) => Read(PartNames.Duples(positive, part));

    private IEnumerable<Duples> Uploaded(bool positive) =>
        Enumerable.Range(0, PartsOf(positive)).Select(part => Uploaded(positive, part));

    private int PartsOf(bool positive) => positive ? Layout.PositiveParts : Layout.NegativeParts;

    private int RunsOf(bool positive) => (PartsOf(positive) + PartsInRun - 1) / PartsInRun;

    private Duples Read(string part) => Duples.Parser.ParseFrom(parts.Read(part));
}
