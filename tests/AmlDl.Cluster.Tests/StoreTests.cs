using AmlDl.Cluster.Client;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Shards;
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

    private JobData Parts => new(Job, store);

    private Keeper Keeper => field ??= new(store, AskAsync, keepFor: TimeSpan.FromHours(1));

    [Theory]
    [InlineData(0)]
    [InlineData(Piece.MostBytes)]
    [InlineData((2 * Piece.MostBytes) + 1)]
    public async Task A_part_is_whole_however_often_and_in_whatever_order_its_pieces_come(int length)
    {
        store.Jobs.Enlist(Job, Noon);
        var part = new byte[length];
        new Random(length).NextBytes(part);
        var sent = new Submission(new JobRequest()) { PieceBytes = Piece.MostBytes };
        sent.Write("p", part);
        var puts = sent.Pieces
            .Select(put => new PutPiece { Job = Job, Part = put.Key.Part, Index = put.Key.Index, Piece = put.Value })
            .ToList();
        foreach (var put in Enumerable.Reverse(puts).Concat(puts))
        {
            await Gateway.AnswerAsync(put, default);
        }

        Assert.True(part.AsSpan().SequenceEqual(Parts.Read("p")));
    }

    [Fact]
    public async Task A_damaged_piece_is_not_stored()
    {
        var piece = new Piece(Piece.Of(new byte[] { 1, 2, 3 }, 1)) { Data = ByteString.CopyFrom(1, 2, 4) };
        var refusal = await Assert.ThrowsAsync<UnavailableException>(
            () => Gateway.AnswerAsync(new PutPiece { Job = Job, Part = "p", Piece = piece }, default));
        Assert.Contains("is damaged", refusal.Message, StringComparison.Ordinal);
        Assert.Contains(
            "is not in the store",
            Assert.Throws<UnavailableException>(() => Parts.Read("p")).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_oversized_job_is_refused_as_soon_as_its_size_is_known()
    {
        var refusal = await Assert.ThrowsAsync<LimitException>(
            () => Gateway.AnswerAsync(new OpenJob { Job = Job, Bytes = 1001 }, default));
        Assert.Contains("--max-job-bytes", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(store.Jobs.Latest(9));
        await Gateway.AnswerAsync(new OpenJob { Job = Job, Bytes = 1000 }, default);
        Assert.Equal([Job], store.Jobs.Latest(9));

        await Gateway.AnswerAsync(PieceOf(bytes: 1000), default);
        await Assert.ThrowsAsync<LimitException>(() => Gateway.AnswerAsync(PieceOf(bytes: 1001), default));
        await Assert.ThrowsAsync<LimitException>(
            () => Gateway.AnswerAsync(new OpenJob { Job = Job, Bytes = 1001, IsRenewal = true }, default));
    }

    [Fact]
    public async Task The_keeper_wakes_a_job_until_it_ends_and_deletes_it_when_its_time_is_up()
    {
        store.Jobs.Enlist(Job, Noon);
        Parts.Write("p", [1]);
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
        Assert.Equal([1], Parts.Read("p"));

        status = new JobStatus();
        await Keeper.SweepAsync(Noon.AddDays(9).AddMinutes(61), default);
        Assert.IsType<Forget>(asked[^1]);
        store.Purge(default);
        Assert.Equal(0, Rows());
    }

    [Fact]
    public async Task An_upload_lasts_while_it_is_renewed_and_then_goes_whole_and_takes_nothing_more()
    {
        var renewal = new OpenJob { Job = Job, IsRenewal = true };
        await Gateway.AnswerAsync(new OpenJob { Job = Job }, default);
        for (var minute = 0; minute < 6; minute += 2)
        {
            await Gateway.AnswerAsync(minute == 2 ? PieceOf(bytes: 1) : renewal, default);
            await Keeper.SweepAsync(Noon.AddMinutes(minute), default);
        }

        await Keeper.SweepAsync(Noon.AddMinutes(4.9), default);
        Assert.Single(store.Jobs.Latest(9));
        await Keeper.SweepAsync(Noon.AddMinutes(5.1), default);
        await RefusesAllAsync();
        store.Purge(default);
        await RefusesAllAsync();
        Assert.Equal(0, Rows());

        async Task RefusesAllAsync()
        {
            foreach (var late in (IMessage[])[renewal, PieceOf(bytes: 1), new Submit { Job = Job }])
            {
                var refusal = await Assert.ThrowsAsync<UnavailableException>(() => Gateway.AnswerAsync(late, default));
                Assert.Contains("has deleted the upload", refusal.Message, StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public void A_client_renews_its_upload_while_no_piece_comes()
    {
        var often = TimeSpan.FromMilliseconds(5);
        using var client = new ClusterClient(new DirectLink(Gateway)) { RenewalInterval = often };
        using var upload = new Upload(client, Job, 0, default);
        Eventually.Sees(() => store.Jobs.Unfinished()[0].Lease, lease => lease > 3);
    }

    [Fact]
    public void A_large_job_is_deleted_a_little_at_a_time_and_an_interruption_loses_none_of_the_rest()
    {
        store.Jobs.Enlist(Job, Noon);
        Enumerable.Range(0, 100).ToList().ForEach(part => Parts.Write($"p{part}", [1]));
        store.Jobs.Condemn(Job);
        Assert.Throws<OperationCanceledException>(() => store.Purge(new CancellationToken(canceled: true)));
        Assert.InRange(Rows(), 50, 100);
        store.Purge(default);
        Assert.Equal(0, Rows());
    }

    [Fact]
    public async Task A_store_that_can_be_read_and_not_written_is_not_healthy()
    {
        async Task<string> FailureAsync() =>
            ((Greeting)await Gateway.AnswerAsync(new Greet { ProbesStore = true }, default)).StoreFailure;
        Assert.Equal(("", 0), (await FailureAsync(), Rows()));
        store.Database.Execute(
            "CREATE TRIGGER no_room BEFORE INSERT ON amldl_pieces BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
        Assert.Contains("disk is full", await FailureAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_released_store_is_migrated_by_several_nodes_at_once_with_all_its_parts()
    {
        var path = CopyOfRelease();
        using var old = Database.At(path);
        const string Parts = "SELECT job || part || hex(data) FROM amldl_pieces ORDER BY 1";
        var before = old.Query(Parts, row => row.GetString(0));
        old.Execute("DELETE FROM amldl_nodes");
        old.Execute("INSERT INTO journal VALUES (99, 0, 1, 'job-deleted', 3, x'', '', 0, '')");

        var stores = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => Store.Open(path))));
        Assert.Equal(4, stores[0].Jobs.Latest(9).Count);
        Array.ForEach(stores, migrated => migrated.Dispose());
        Assert.Equal(before, old.Query(Parts, row => row.GetString(0)));
        Assert.Equal(
            [(2, 12)],
            old.Query(
                "SELECT format, (SELECT COUNT(*) FROM journal) FROM amldl_store",
                row => (row.GetInt32(0), row.GetInt32(1))));
    }

    [Fact]
    public void A_store_is_not_migrated_under_living_nodes()
    {
        using var old = Database.At(CopyOfRelease());
        var roll = new Roll(old, "old:1");
        roll.Enter();
        var opening = Task.Run(() => Store.Open(old.Name));
        Eventually.Sees(
            () =>
            {
                roll.Beat();
                return opening.Exception;
            },
            _ => opening.IsCompleted);
        Assert.Contains("stop them all to upgrade", opening.Exception?.Message, StringComparison.Ordinal);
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
        Assert.Equal((false, true), (first.Beat(), second.Beat()));
    }

    [Fact]
    public void A_store_keeps_its_id_and_one_of_a_later_format_is_refused()
    {
        using (var again = Store.Open(store.Database.Name))
        {
            Assert.Equal(store.Id, again.Id);
        }

        store.Database.Execute("UPDATE amldl_store SET format = 3");
        Assert.Contains(
            "has format 3",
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

    private static PutPiece PieceOf(long bytes) =>
        new() { Job = Job, Part = "p", Piece = Piece.Of(new byte[1], 1), Bytes = bytes };

    private long Rows() => store.Database.Query(
        "SELECT (SELECT COUNT(*) FROM amldl_jobs) + (SELECT COUNT(*) FROM amldl_pieces)", row => row.GetInt64(0))[0];

    private string CopyOfRelease()
    {
        File.Copy(Repository.PathOf("tests", "Releases", "0.1.0", "stored", "store.db"), folder.PathOf("old.db"));
        return folder.PathOf("old.db");
    }

    private Task<JobStatus> AskAsync(string job, IMessage command, CancellationToken cancellation)
    {
        asked.Add(command);
        return Task.FromResult(status);
    }

    private sealed class DirectLink(Gateway gateway) : ILink
    {
        public string Name => "direct";

        public async Task<TReply> CallAsync<TReply>(IMessage request, CancellationToken cancellation)
            where TReply : class, IMessage => (TReply)await gateway.AnswerAsync(request, cancellation);

        public void Dispose()
        {
        }
    }
}
