using AmlDl.Cluster.Protocol;
using Google.Protobuf;

namespace AmlDl.Cluster.Storage;

/// <summary>
/// What the nodes share beside the journal of events: the parts of jobs, and the list of jobs. Parts never change, so
/// they need no journal, and a shard on any node reads just its own. Each method throws
/// <see cref="TransientException"/> while the database is down.
/// </summary>
internal sealed class Store : IDisposable
{
    public const int Format = 1;

    private Store(Database database, string id)
    {
        Database = database;
        Id = id;
    }

    public Database Database { get; }

    /// <summary>Tells this store from every other, so that nodes can see whether they share one.</summary>
    public string Id { get; }

    /// <summary>Opens a store, and makes its tables if it is new.</summary>
    /// <exception cref="UnavailableException">It cannot be reached.</exception>
    /// <exception cref="InputException">A later release made it.</exception>
    public static Store Open(string address)
    {
        var database = Database.At(address);
        try
        {
            return new Store(database, Prepare(database));
        }
        catch (Exception failure)
        {
            database.Dispose();
            if (failure is TransientException)
            {
                throw new UnavailableException(failure.Message);
            }

            throw;
        }
    }

    public void Probe() => Database.Query("SELECT id FROM amldl_store", row => row.GetString(0));

    public void Put(string job, string part, int index, Piece piece) => Database.Execute(
        "INSERT INTO amldl_pieces VALUES (@p0, @p1, @p2, @p3, @p4, @p5) ON CONFLICT DO NOTHING",
        job, part, index, piece.Count, (long)piece.Checksum, piece.Data.ToByteArray());

    /// <exception cref="UnavailableException">There is no such piece.</exception>
    public Piece Get(string job, string part, int index)
    {
        var rows = Database.Query(
            "SELECT pieces, checksum, data FROM amldl_pieces WHERE job = @p0 AND part = @p1 AND piece = @p2",
            row => new Piece
            {
                Count = row.GetInt32(0),
                Checksum = (uint)row.GetInt64(1),
                Data = UnsafeByteOperations.UnsafeWrap(row.GetFieldValue<byte[]>(2)),
            },
            job, part, index);
        return rows is [var piece]
            ? piece
            : throw new UnavailableException($"piece {index} of part '{part}' of job {job} is not in the store");
    }

    public void Write(string job, string part, byte[] bytes)
    {
        foreach (var (index, piece) in Piece.Split(bytes).Index())
        {
            Put(job, part, index, piece);
        }
    }

    /// <exception cref="UnavailableException">The part is missing or damaged.</exception>
    public byte[] Read(string job, string part) => Piece.Join(job, part, index => Get(job, part, index));

    /// <summary>Lists a job before anything else of it is stored, so that none can be overlooked.</summary>
    public void Enlist(string job, DateTimeOffset now) => Database.Execute(
        "INSERT INTO amldl_jobs VALUES (@p0, @p1, NULL) ON CONFLICT DO NOTHING", job, now.ToUnixTimeMilliseconds());

    public void NoteEnd(string job, long unixMilliseconds) =>
        Database.Execute("UPDATE amldl_jobs SET ended = @p1 WHERE job = @p0", job, unixMilliseconds);

    public List<string> Latest(int most) =>
        Database.Query("SELECT job FROM amldl_jobs ORDER BY opened DESC LIMIT @p0", row => row.GetString(0), most);

    /// <summary>The jobs that are not known to have ended, with the times at which their uploads began.</summary>
    public List<(string Job, DateTimeOffset Opened)> Unfinished() => Database.Query(
        "SELECT job, opened FROM amldl_jobs WHERE ended IS NULL",
        row => (row.GetString(0), DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(1))));

    public List<string> EndedBefore(DateTimeOffset time) => Database.Query(
        "SELECT job FROM amldl_jobs WHERE ended < @p0 LIMIT 100",
        row => row.GetString(0),
        time.ToUnixTimeMilliseconds());

    public void Delete(string job) =>
        Database.Execute("DELETE FROM amldl_pieces WHERE job = @p0; DELETE FROM amldl_jobs WHERE job = @p0", job);

    public void Dispose() => Database.Dispose();

    private static string Prepare(Database database)
    {
        database.Execute(
            $"""
            {database.Preamble};
            CREATE TABLE IF NOT EXISTS amldl_store (
                single INTEGER PRIMARY KEY, format INTEGER NOT NULL, id TEXT NOT NULL);
            INSERT INTO amldl_store VALUES (1, {Format}, @p0) ON CONFLICT DO NOTHING
            """,
            Guid.NewGuid().ToString("N"));
        var (format, id) =
            database.Query("SELECT format, id FROM amldl_store", row => (row.GetInt32(0), row.GetString(1)))[0];
        if (format > Format)
        {
            throw new InputException(
                $"the store {database.Name} has format {format}, "
                + $"which is newer than this amldl reads ({Format}); update amldl");
        }

        database.Execute(
            $"""
            {database.Preamble};
            CREATE TABLE IF NOT EXISTS amldl_nodes (address TEXT PRIMARY KEY, beat BIGINT NOT NULL);
            CREATE TABLE IF NOT EXISTS amldl_jobs (job TEXT PRIMARY KEY, opened BIGINT NOT NULL, ended BIGINT);
            CREATE INDEX IF NOT EXISTS amldl_jobs_by_end ON amldl_jobs (ended);
            CREATE TABLE IF NOT EXISTS amldl_pieces (
                job TEXT, part TEXT, piece INTEGER, pieces INTEGER NOT NULL, checksum BIGINT NOT NULL,
                data {database.BytesType} NOT NULL, PRIMARY KEY (job, part, piece))
            """);
        return id;
    }
}
