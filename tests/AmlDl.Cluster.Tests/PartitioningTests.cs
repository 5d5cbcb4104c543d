using AmlDl.Cluster.Client;
using AmlDl.Cluster.Shards;

namespace AmlDl.Cluster.Tests;

public sealed class PartitioningTests
{
    [Fact]
    public void The_parts_of_a_job_make_the_embedding_again() => Seeded.ForAll(40, random =>
    {
        var embedding = Samples.Embedding(
            random, random.Next(1, 300), random.Next(300), random.Next(3) * random.Next(2000));
        var submission = Submission.Of("check", embedding, Partitioning.Of(embedding, random.Next(1, 20)), 0, null);
        var again = StoredEmbedding.Read(part => submission.Parts[part]);
        Assert.Equal(embedding.Constants, again.Constants);
        Assert.Equal(Lines(embedding), Lines(again));
    });

    [Fact]
    public void Partitions_are_even_and_small_components_stay_whole()
    {
        var embedding = Samples.Embedding(new Random(1), 5000, 30_000, 0);
        var partitioning = Partitioning.Of(embedding, 6);
        Assert.All(partitioning.Theory, duples => Assert.InRange(duples.Length, 4000, 5600));
        var watchers = partitioning.Watchers(embedding);
        Assert.All(Enumerable.Range(0, watchers.Count), constant => Assert.InRange(watchers[constant].Length, 0, 1));
    }

    [Fact]
    public void One_long_component_is_cut_into_stretches()
    {
        var theory = Partitioning.Of(Samples.Chain(400), 4).Theory;
        Assert.Equal(Enumerable.Range(0, 400).Chunk(100), theory.Select(duples => duples.Order().ToArray()));
    }

    [Fact]
    public void A_small_embedding_has_one_partition() => Assert.Single(Partitioning.Of(Samples.Roomy, null).Theory);

    private static IEnumerable<string> Lines(Embedding embedding) =>
        Enumerable.Range(0, embedding.DupleCount).Select(duple => embedding.Describe(duple));
}
