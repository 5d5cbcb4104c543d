using System.Text;
using AmlDl.Cluster.Partitions;
using AmlDl.Core.Embeddings;
using Google.Protobuf;

namespace AmlDl.Cluster.Tests;

/// <summary>Parts as streams of pieces, here of a few bytes each.</summary>
public sealed class PartContentTests
{
    [Fact]
    public void A_stream_reads_back_however_it_is_written_and_read() => Seeded.ForAll(200, random =>
    {
        var parts = PartsOf(random.Next(1, 20));
        var bytes = new byte[random.Next(100)];
        random.NextBytes(bytes);
        parts.Write("p", stream => bytes.Chunk(random.Next(1, 40)).ToList().ForEach(some => stream.Write(some)));

        using var reader = new BinaryReader(parts.Open("p"));
        var start = reader.ReadBytes(random.Next(100));
        Assert.Equal((bytes.Length, start.Length), (reader.BaseStream.Length, reader.BaseStream.Position));
        Assert.Equal(bytes, start.Concat(reader.ReadBytes(100)));
        Assert.All(parts.Pieces.Values, piece => Assert.InRange(piece.Data.Length, 0, parts.PieceBytes));
    });

    [Fact]
    public void Pieces_leave_while_later_ones_are_written_and_are_fetched_when_they_are_read()
    {
        var parts = PartsOf(10);
        parts.Write("p", stream =>
        {
            stream.Write(new byte[1000]);
            Assert.Equal(98, parts.Pieces.Keys.Count(key => key.Part == "p"));
        });
        using var content = parts.Open("p");
        content.ReadExactly(new byte[30]);
        Assert.Equal(4, parts.Reads);
    }

    [Fact]
    public void A_table_reads_back_from_small_pieces()
    {
        var (parts, table) = (PartsOf(7), Samples.Table(300));
        parts.Write("p", table.Write);
        Assert.Equal(table.ToBytes(), Table.Read(parts.Open("p")).ToBytes());
    }

    [Fact]
    public void A_result_is_stored_in_small_fragments_that_merge_into_it() => Seeded.ForAll(30, random =>
    {
        var parts = PartsOf(random.Next(20, 60));
        var atoms = new SetList();
        Enumerable.Range(0, random.Next(300)).ToList().ForEach(_ => atoms.AddSorted([random.Next(), random.Next(9)]));
        var result = new JobResult
        {
            Check = new CheckOutcome { Conflicts = { Enumerable.Range(0, random.Next(3) * 500) } },
            Model = random.Next(4) == 0
                ? null
                : new ModelOutcome { Atoms = { Sets.Batches(atoms, parts.PieceBytes) }, Rounds = random.Next(3) },
        };
        parts.WriteMessage("plain", result);
        parts.WritePacked("packed", result);

        Assert.Equal(result, parts.ReadMessage<JobResult>("plain"));
        Assert.Equal(result, parts.ReadPacked<JobResult>("packed"));
        Assert.Equal(Sets.Of(atoms), Sets.Of(Sets.Join(Sets.Batches(atoms, parts.PieceBytes))));
        using var reader = new BinaryReader(parts.Open("plain"));
        Assert.Equal(0, reader.ReadByte());
        while (reader.Read7BitEncodedInt() is not 0 and var length)
        {
            Assert.InRange(reader.ReadBytes(length).Length, 1, 3 * parts.PieceBytes);
        }
    });

    [Fact]
    public void The_size_of_a_message_may_pass_two_gigabytes()
    {
        var batch = new Sets { Packed = ByteString.CopyFrom(new byte[1 << 20]) };
        var snapshot = new ModelSnapshot { Atoms = { Enumerable.Repeat(batch, 5000) } };
        Assert.InRange(Fragments.SizeOf(snapshot), 5000L << 20, 5001L << 20);
    }

    [Fact]
    public void A_plain_message_of_version_1_is_read_and_one_that_is_cut_short_is_refused()
    {
        var parts = PartsOf(5);
        var shown = new Presentation { Printed = { "a", "", "é" }, HasTable = true };
        parts.Write("old", shown.ToByteArray());
        parts.WriteMessage("new", shown);
        parts.Write("short", parts.Read("new")[..^1]);

        Assert.Equal(shown, parts.ReadMessage<Presentation>("old"));
        Assert.Equal(new Presentation(), parts.ReadMessage<Presentation>(PartNames.Presentation));
        Assert.Throws<EndOfStreamException>(() => parts.ReadMessage<Presentation>("short"));
    }

    [Fact]
    public void A_second_attempt_completes_the_pieces_of_one_that_failed() => Seeded.ForAll(10, random =>
    {
        var lines = Enumerable.Range(0, 40_000).Select(_ => ByteString.CopyFrom($"{random.Next()}", Encoding.UTF8));
        var outcome = new LearnOutcome { Fits = { lines } };
        var parts = new FailingOnce(PartsOf(1000), failsAt: random.Next(1, 100));
        Assert.Throws<TransientException>(() => parts.WritePacked("p", outcome));
        parts.WritePacked("p", outcome);
        Assert.Equal(outcome, parts.ReadPacked<LearnOutcome>("p"));
    });

    private static Submission PartsOf(int pieceBytes) => new(new JobRequest()) { PieceBytes = pieceBytes };

    /// <summary>As in the store, a piece that is there stays as it is.</summary>
    private sealed class FailingOnce(Submission stored, int failsAt) : IParts
    {
        private int puts;

        public int PieceBytes => stored.PieceBytes;

        public Piece Get(string part, int index) => stored.Get(part, index);

        public void Put(string part, int index, Piece piece) =>
            stored.Pieces.TryAdd((part, index), ++puts == failsAt ? throw new TransientException("down") : piece);
    }
}
