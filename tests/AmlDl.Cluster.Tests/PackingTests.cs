using AmlDl.Cluster.Client;
using AmlDl.Cluster.Partitions;
using AmlDl.Core.Files;
using Google.Protobuf;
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
    public void Interleaved_components_are_dealt_by_pages_of_which_the_layout_holds_none()
    {
        const int Constants = 30_000;
        var builder = new EmbeddingBuilder();
        builder.TryAddVector("c", Constants, out _);
        var random = new Random(1);
        foreach (var constant in Enumerable.Range(6, Constants - 6).OrderBy(_ => random.Next()))
        {
            builder.Add(positive: true, [constant], [constant - 6]);
        }

        builder.Add(positive: false, [0], [6]);
        var embedding = builder.Build();
        var job = Submission.Of("run", embedding, 3, 0, new ModelOptions());
        var lots = Dealt(job);

        Assert.InRange(job.Layout.CalculateSize(), 0, 100);
        Assert.Equal(40, job.Pieces.Keys.Count(key => key.Part.StartsWith("lots-", StringComparison.Ordinal)));
        Assert.Equal(Enumerable.Range(0, embedding.DupleCount), lots.SelectMany(lot => lot.Positions).Order());
        Assert.Equal(
            [[0, 1], [2, 3], [4, 5]],
            lots.Select(lot => lot.Positions.Select(i => embedding.Left(i)[0] % 6).Distinct().Order().ToArray()));
    }

    [Fact]
    public void The_duples_of_version_1_are_counted_only_when_somebody_asks()
    {
        var job = Submission.Of("check", Samples.Embedding(new Random(1), 50, 70, 9), 1, 0, null);
        var layout = job.Layout;
        layout.ClearPositiveCount();
        layout.ClearNegativeCount();
        job.Pieces[(PartNames.Layout, 0)] = Piece.Of(layout.ToByteArray(), count: 1);
        var before = job.Reads;
        var stored = new StoredDuples(job);

        Assert.Equal(before + 1, job.Reads);
        Assert.Equal((70, 9), (stored.PositiveCount, stored.NegativeCount));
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
    public void The_origins_of_a_long_loop_go_to_the_store_and_come_back_when_they_are_shown()
    {
        const string Program = """
            CV('v', 301)
            for word in ['one', 'two']:
                for i in range(300):
                    for k in range(50):
                        INC(F('v', i + 1), F('v', k))
            """;
        var job = new Submission(new JobRequest());
        var packer = new EmbeddingPacker(job, null);
        AssertStreamed(Aml.Parse(Program), Aml.Parse(Program, new LoadOptions { Outlet = packer }), packer, job);
        Assert.InRange(NotesOf(job), 400, 4000);
    }

    [Theory]
    [InlineData("n(0). n(?y) :- n(?x), ?x + 1 = ?y, ?y < 40. far(?x ?z) :- n(?z), n(?y), n(?x), ?x < ?y, ?y < ?z.")]
    [InlineData("s(b). s(\"a\"). s('c'). s(-3). s(9). s(a). t(?a ?e) :- s(?e), s(?d), s(?c), s(?b), s(?a). u :- s(a).")]
    public void A_grounding_is_sorted_in_runs_and_packed_as_it_is_made(string text)
    {
        var job = new Submission(new JobRequest());
        var packer = new EmbeddingPacker(job, null);
        var streamed = TmlProgram.Parse(text).Ground(packer, null, default);
        AssertStreamed(TmlProgram.Parse(text).Ground(), streamed, packer, job);
        Assert.InRange(NotesOf(job), 400, 4000);
    }

    [Theory]
    [InlineData("underwriting.xml")]
    [InlineData("flawed.xml")]
    public void A_rule_package_is_packed_as_it_is_encoded(string file)
    {
        var job = new Submission(new JobRequest());
        var packer = new EmbeddingPacker(job, null);
        var package = RulePackage.Load(Repository.PathOf("programs", "tame", file));
        AssertStreamed(package.ToEmbedding(), package.ToEmbedding(packer), packer, job);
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

    private static void AssertStreamed(Embedding plain, Embedding streamed, EmbeddingPacker packer, Submission job)
    {
        packer.Finish("check", streamed, 0, 1, () => Submission.RoomyNodes);
        var count = plain.DupleCount;
        Assert.Equal((0, count), (streamed.DupleCount, packer.DupleCount));
        Assert.Equal(Lines(plain, count), Lines(new StoredDuples(job).ReadWhole().Embedding, count));
        Assert.Equal(plain.Constants, new StoredDuples(job).ReadNames());

        var duples = Enumerable.Range(0, count).Concat(new Random(1).GetItems([.. Enumerable.Range(0, count)], 500));
        Assert.Equal(duples.Select(plain.OriginOf), duples.Select(streamed.SourceMap.OriginOf));
    }

    private static int NotesOf(Submission job) =>
        job.Pieces.Keys.Count(key => key.Part.StartsWith(PartNames.Note, StringComparison.Ordinal));

    private static Slice[] Dealt(Submission job)
    {
        var stored = new StoredDuples(job);
        for (var run = 0; run < stored.RunCount; run++)
        {
            stored.Deal(run, default);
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
