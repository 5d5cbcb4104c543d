using AmlDl.Cluster.Closing;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;
using AmlDl.Core;
using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Models.Crossing;
using AmlDl.Learning;

namespace AmlDl.Cluster.Shards;

/// <summary>
/// What the entities of one job on one node share. Each thing is loaded only if one of them wants it.
/// </summary>
internal sealed class JobData : IParts
{
    private readonly Store store;

    public JobData(string job, Store store)
    {
        Job = job;
        this.store = store;
        Duples = new(() => new StoredDuples(this));
        Routes = new(() => new Routes(this.ReadMessage<Sets>(PartNames.Routes)));
        Whole = new(LoadWholeAsync);
        Parts = new(async () => SplitForCrossing((await Whole.GetAsync()).Indexed));
        Training = new(() => PreparedRows.Read(this.Open(PartNames.Training)));
        Header = new(() => PartHeader.FromBytes(this.Read(PartNames.Header)));
    }

    public string Job { get; }

    public Held<StoredDuples> Duples { get; }

    /// <summary>For a check with theory shards, once they are loaded.</summary>
    public Held<Routes> Routes { get; }

    /// <summary>All duples, for a job in which each node holds them.</summary>
    public Held<(Slice Slice, IndexedEmbedding Indexed)> Whole { get; }

    public Held<Part[]> Parts { get; }

    public Held<PreparedRows> Training { get; }

    /// <summary>For a table that is dealt into parts.</summary>
    public Held<PartHeader> Header { get; }

    public Piece Get(string part, int index) => store.Get(Job, part, index).Checked(Job, part, index);

    public void Put(string part, int index, Piece piece) => store.Put(Job, part, index, piece);

    public SetList ReadAtoms(string part) => Sets.Join(this.ReadMessage<Atoms>(part).Groups);

    private static Part[] SplitForCrossing(IndexedEmbedding indexed) =>
        SparseRounds.Constrained(Part.Split(indexed.Embedding, indexed.Rules));

    private async Task<(Slice, IndexedEmbedding)> LoadWholeAsync()
    {
        var slice = (await Duples.GetAsync()).ReadWhole();
        Garbage.Collect();
        return (slice, new IndexedEmbedding(slice.Embedding));
    }
}
