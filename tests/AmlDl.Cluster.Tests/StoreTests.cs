using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Storage;
using Google.Protobuf;

namespace AmlDl.Cluster.Tests;

/// <summary>The store, and the gateway and the keeper that work on it.</summary>
public sealed class StoreTests : IDisposable
{
    private const string Job = "0123456789ab";
    private static readonly DateTimeOffset Noon = new(2030, 1, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly ScratchFolder folder = new();
    private readonly Store store;
    private readonly List<IMessage> asked = [];
    private JobStatus status = new();

    public StoreTests()
    {
        store = Store.Open(folder.PathOf("store.db"));
    }

    private Gateway Gateway => new(store, AskAsync, () => new Greeting(), maxJobBytes: 1000);

    private Keeper Keeper => new(store, AskAsync, keepFor: TimeSpan.FromHours(1));

    [Theory]
    [InlineData(0)]
    [InlineData(Piece.MostBytes)]
    [InlineData((2 * Piece.MostBytes) + 1)]
    public async Task A_part_is_whole_however_often_and_in_whatever_order_its_pieces_come(int length)
    {
        var part = new byte[length];
        new Random(length).NextBytes(part);
        var puts = Piece.Split(part)
            .Select((piece, i) => new PutPiece { Job = Job, Part = "p", Index = i, Piece = piece })
            .ToList();
        foreach (var put in Enumerable.Reverse(puts).Concat(puts))
        {
            await Gateway.AnswerAsync(put, default);
        }

        Assert.True(part.AsSpan().SequenceEqual(store.Read(Job, "p")));
    }

    [Fact]
    public async Task A_damaged_piece_is_not_stored()
    {
        var piece = new Piece(Piece.Split([1, 2, 3])[0]) { Data = ByteString.CopyFrom(1, 2, 4) };
        var refusal = await Assert.ThrowsAsync<UnavailableException>(
            () => Gateway.AnswerAsync(new PutPiece { Job = Job, Part = "p", Piece = piece }, default));
        Assert.Contains("is damaged", refusal.Message, StringComparison.Ordinal);
        Assert.Contains(
            "is not in the store",
            Assert.Throws<UnavailableException>(() => store.Read(Job, "p")).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_oversized_job_is_refused_before_any_of_it_is_sent()
    {
        var refusal = await Assert.ThrowsAsync<LimitException>(
            () => Gateway.AnswerAsync(new OpenJob { Job = Job, Bytes = 1001 }, default));
        Assert.Contains("--max-job-bytes", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(store.Latest(9));
        await Gateway.AnswerAsync(new OpenJob { Job = Job, Bytes = 1000 }, default);
        Assert.Equal([Job], store.Latest(9));
    }

    [Fact]
    public async Task The_keeper_wakes_a_job_until_it_ends_and_deletes_it_when_its_time_is_up()
    {
        store.Enlist(Job, Noon);
        store.Write(Job, "p", [1]);
        status = new JobStatus { State = JobState.Running };
        await Keeper.SweepAsync(Noon.AddDays(9), default);
        status = new JobStatus
        {
            State = JobState.Done,
            Ended = new Ended { UnixMilliseconds = Noon.AddDays(9).ToUnixTimeMilliseconds() },
        };
        await Keeper.SweepAsync(Noon.AddDays(9), default);
        await Keeper.SweepAsync(Noon.AddDays(9).AddMinutes(59), default);
        Assert.Equal([new Watch { Job = Job }, new Watch { Job = Job }], asked);
        Assert.Equal([1], store.Read(Job, "p"));

        status = new JobStatus();
        await Keeper.SweepAsync(Noon.AddDays(9).AddMinutes(61), default);
        Assert.IsType<Forget>(asked[^1]);
        Assert.Empty(store.Latest(9));
        Assert.Throws<UnavailableException>(() => store.Read(Job, "p"));
    }

    [Fact]
    public async Task An_upload_that_never_became_a_job_is_deleted_after_a_day()
    {
        store.Enlist(Job, Noon);
        await Keeper.SweepAsync(Noon.AddHours(23), default);
        Assert.Single(store.Latest(9));
        await Keeper.SweepAsync(Noon.AddHours(25), default);
        Assert.Empty(store.Latest(9));
    }

    [Fact]
    public void No_cluster_is_founded_while_another_node_beats()
    {
        var (first, second) = (new Roll(store.Database, "a:1"), new Roll(store.Database, "b:1"));
        Assert.True(first.TryFound([]));
        Assert.False(second.TryFound([]));
        var seen = second.Others();
        first.Beat();
        Assert.False(second.TryFound(seen));
        Assert.True(second.TryFound(second.Others()));
    }

    [Fact]
    public void A_store_keeps_its_id_and_one_of_a_later_format_is_refused()
    {
        using (var again = Store.Open(store.Database.Name))
        {
            Assert.Equal(store.Id, again.Id);
        }

        store.Database.Execute("UPDATE amldl_store SET format = 2");
        Assert.Contains(
            "has format 2",
            Assert.Throws<InputException>(() => Store.Open(store.Database.Name)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_store_that_cannot_be_used_is_named_without_its_password()
    {
        var text = folder.Write("notes.txt", "This is some text, and long enough for SQLite to look at it.");
        Assert.Contains(
            "not a database",
            Assert.Throws<UnavailableException>(() => Store.Open(text)).Message,
            StringComparison.Ordinal);

        var port = Ports.Closed();
        var failure = Assert.Throws<UnavailableException>(
            () => Store.Open($"Host=127.0.0.1;Port={port};Database=d;Password=sesame"));
        Assert.Contains($"the store 127.0.0.1:{port}/d cannot be used", failure.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("sesame", failure.Message, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Store.Open("postgres://127.0.0.1/d"));
        Assert.Throws<InputException>(() => Store.Open("Host=127.0.0.1;Colour=red"));
    }

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    private Task<JobStatus> AskAsync(string job, IMessage command, CancellationToken cancellation)
    {
        asked.Add(command);
        return Task.FromResult(status);
    }
}
