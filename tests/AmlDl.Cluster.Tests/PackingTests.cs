using AmlDl.Cluster.Client;
using AmlDl.Cluster.Partitions;
using AmlDl.Core.Files;
using static AmlDl.Cluster.Protocol.Layout.Types;

namespace AmlDl.Cluster.Tests;

/// <summary>How a client turns an embedding into parts, and how nodes deal them.</summary>
public sealed class PackingTests
{
    [Fact]
    public void Partitions_are_even_and_have_each_positive_duple_once()
    {
        var embedding = Samples.Embedding(new Random(1), 50_000, 700_000, 5000, stretch: 500);
        var job = Submission.Of("check", embedding, 7, 0, null);
        var partitions = Dealt(job);

        Assert.Equal(3, job.Layout.NegativeParts);
        Assert.True(new StoredDuples(job).RunCount > 1);
        Assert.All(job.Pieces.Keys, key => Assert.InRange(key.Index, 0, Piece.MostBytes / job.PieceBytes));
        Assert.Equal(embedding.DuplesOfSign(positive: true), partitions.SelectMany(slice => slice.Positions).Order());
        Assert.All(partitions, slice => Assert.InRange(slice.Positions.Length, 97_000, 103_000));
        Assert.All(partitions, slice => Assert.InRange(slice.Constants.Count, 7000, 8000));
    }

    [Fact]
    public void The_duples_of_one_constant_are_parted_when_they_are_too_many()
    {
        var builder = new EmbeddingBuilder().Exclude(["a"], ["b"]);
        Enumerable.Range(0, 400).ToList().ForEach(i => builder.Include(["goal"], [$"c{i}"]));
        var partitions = Dealt(Submission.Of("check", builder.Build(), 4, 0, null));
        Assert.Equal([100, 100, 100, 100], partitions.Select(slice => slice.Positions.Length));
    }

    [Theory]
    [InlineData(3, 100 << 20, false, Plan.Whole, 0)]
    [InlineData(3, 200 << 10, false, Plan.Sharded, 6)]
    [InlineData(1, 200 << 10, false, Plan.Whole, 0)]
    [InlineData(3, 100 << 20, true, Plan.Whole, 0)]
    [InlineData(1, 200 << 10, true, Plan.Lots, 6)]
    internal void The_plan_goes_by_the_memory_of_the_nodes(int nodes, long memory, bool grows, Plan plan, int count)
    {
        var embedding = Samples.Islands(new Random(1), negatives: 1000);
        var greeting = new Greeting { NodeCount = nodes, NodeMemory = memory };
        var job = Submission.Of("run", embedding, null, 0, grows ? new ModelOptions() : null, greeting);
        Assert.Equal((plan, count), (job.Layout.Plan, job.Layout.Sizes.Count));
    }

    [Fact]
    public void A_component_that_no_node_can_hold_is_named()
    {
        var builder = new EmbeddingBuilder().Include(["small"], ["island"]);
        Enumerable.Range(0, 30_000).ToList().ForEach(i => builder.Include([$"c{i + 1}"], [$"c{i}"]));
        var nodes = new Greeting { NodeCount = 9, NodeMemory = 2 << 20 };
        var refusal = Assert.Throws<LimitException>(
            () => Submission.Of("run", builder.Build(), null, 0, new ModelOptions(), nodes));
        Assert.Contains(
            "the component of 'c1', which has 30,001 constants, does not fit the 2 MB of a node",
            refusal.Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("print(ASK(F('v', 2), F('v', 0)))", 80_001)]
    public void A_program_keeps_its_duples_only_if_it_asks_about_them(string question, int held)
    {
        var program = $"""
            CV('v', 40001)
            for i in range(40000):
                REGION(i % 3)
                INC(F('v', i + 1), F('v', i))
                EXC(F('v', i), F('v', i + 1))
            {question}
            INC(F('v', 0), F('v', 7))
            """;
        var job = new Submission(new JobRequest());
        var packer = new EmbeddingPacker(job, null);
        var plain = Aml.Parse(program);
        var streamed = Aml.Parse(program, new LoadOptions { Outlet = packer });
        packer.Finish("check", streamed, 0, 1, () => Submission.RoomyNodes);

        Assert.Equal(held, streamed.DupleCount);
        Assert.Equal(Lines(plain, held, withRegions: true), Lines(streamed, held, withRegions: true));
        Assert.Equal(Lines(plain, 80_001), Lines(new StoredDuples(job).ReadWhole().Embedding, 80_001));
        Assert.Equal(plain.Constants, new StoredDuples(job).ReadNames());
    }

    [Fact]
    public void A_document_is_packed_as_it_is_read()
    {
        var embedding = Samples.Embedding(new Random(2), 40_000, 30_000, 3000);
        using var document = new MemoryStream();
        Aml.Write(embedding, document, asJson: true);
        var job = new Submission(new JobRequest());
        var packer = new EmbeddingPacker(job, null);
        var file = new InputFile("big.json", new MemoryStream(document.ToArray()));
        var streamed = Aml.LoadDuples(file, new LoadOptions { Outlet = packer }, default).Embedding;
        packer.Finish("check", streamed, 0, 1, () => Submission.RoomyNodes);

        Assert.Equal((0, 1), (streamed.DupleCount, job.Layout.MoreNameParts));
        Assert.Equal(Lines(embedding, 33_000), Lines(new StoredDuples(job).ReadWhole().Embedding, 33_000));
        Assert.Equal(embedding.Constants, new StoredDuples(job).ReadNames());
    }

    [Fact]
    public void A_numbering_and_its_spans_agree_with_a_plain_search() => Seeded.ForAll(100, random =>
    {
        var bound = random.GetItems([5, 3000, int.MaxValue - 1], 1)[0];
        int[] Draw() => [.. Enumerable.Range(0, random.Next(400)).Select(_ => random.Next(bound)).Distinct().Order()];
        var (own, other) = (Draw(), Draw());
        var numbering = new Numbering(own);
        var (spans, otherSpans) = (Spans.Covering(numbering), Spans.Covering(new Numbering(other)));
        var overlap = Spans.Overlap([spans, otherSpans]);
        foreach (var constant in own.Concat(other).Append(0).Append(bound))
        {
            Assert.Equal(Array.IndexOf(own, constant), numbering.Find(constant));
            var isWithin = spans.Bounds.Chunk(2).Any(span => span[0] <= constant && constant < span[1]);
            Assert.Equal(isWithin, spans.Contains(constant));
            Assert.Equal(spans.Contains(constant) && otherSpans.Contains(constant), overlap.Contains(constant));
        }

        Assert.All(own, constant => Assert.True(spans.Contains(constant)));
        Assert.Equal(other.Where(spans.Contains), spans.Within(other).SelectMany(run => other[run]));
    });

    private static Slice[] Dealt(Submission job)
    {
        var stored = new StoredDuples(job);
        for (var run = 0; run < stored.RunCount; run++)
        {
            stored.Deal(run, Cuts.Unpack(stored.Layout.Cuts), default);
        }

        return [.. Enumerable.Range(0, stored.Layout.Sizes.Count).Select(stored.ReadDealt)];
    }

    private static string[] Lines(Embedding embedding, int count, bool withRegions = false) =>
    [
        .. Enumerable.Range(0, count).Select(duple =>
            $"{string.Join(' ', embedding.Left(duple).ToArray())} {embedding.IsPositive(duple)} "
            + $"{string.Join(' ', embedding.Right(duple).ToArray())} {(withRegions ? embedding.RegionOf(duple) : 0)}"),
    ];
}
