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
    // A statement that deletes this many takes a fraction of a second, and other writers get their turn after it.
    private const int PiecesDeletedAtOnce = 32;

    private Store(Database database, string id)
    {
        Database = database;
        Jobs = new JobTable(database);
        Id = id;
    }

    public Database Database { get; }

    public JobTable Jobs { get; }

    /// <summary>The pieces that this node has written.</summary>
    public Tally Written { get; } = new();

    /// <summary>The pieces that it has read.</summary>
    public Tally Fetched { get; } = new();

    /// <summary>The pieces that it could not write.</summary>
    public Tally Refused { get; } = new();

    /// <summary>Tells this store from every other, so that nodes can see whether they share one.</summary>
    public string Id { get; }

    /// <summary>Opens a store, and makes or migrates its tables.</summary>
    /// <exception cref="UnavailableException">It cannot be reached.</exception>
    /// <exception cref="InputException">
    /// A later release made it, an earlier one is using it, or the file of passwords is bad.
    /// </exception>
    public static Store Open(string address)
    {
        var database = Database.At(address);
        try
        {
            return new Store(database, Schema.Prepare(database));
        }
        catch (Exception failure)
        {
            database.Dispose();
            if (failure is TransientException)
            {
                throw failure.InnerException as InputException ?? (Exception)new UnavailableException(failure.Message);
            }

            throw;
        }
    }

    public static UnavailableException GivenUp(string job) => new(
        $"the cluster has deleted the upload of job {job}, having heard nothing from its client for a minute; "
        + "run the command again");

    /// <summary>Writes so many bytes and deletes them. A full or read-only store can still be read.</summary>
    public void Probe(int bytes)
    {
        // PostgreSQL would compress zeros.
        var noise = new byte[bytes];
        Random.Shared.NextBytes(noise);
        Database.Execute("INSERT INTO amldl_pieces VALUES ('probe', @p0, 0, 1, 0, @p1)", PartNames.Fresh(""), noise);
        Database.Execute("DELETE FROM amldl_pieces WHERE job = 'probe'");
    }

    /// <summary>Stores a piece of a job that is listed, and renews its lease.</summary>
    /// <exception cref="UnavailableException">The job is condemned or gone.</exception>
    public void Put(string job, string part, int index, Piece piece)
    {
        // Renewed, the job cannot be condemned in the next minute. The condition is for a node that pauses for longer.
        const string Insert =
            """
            INSERT INTO amldl_pieces SELECT job, @p1, @p2, @p3, @p4, @p5 FROM amldl_jobs WHERE job = @p0 AND lease >= 0
            ON CONFLICT DO NOTHING
            """;
        try
        {
            if (!Jobs.Renew(job))
            {
                throw GivenUp(job);
            }

            Database.Execute(Insert, job, part, index, piece.Count, (long)piece.Checksum, piece.Data.ToByteArray());
            Written.Add(piece.Data.Length);
        }
        catch (TransientException)
        {
            Refused.Add(piece.Data.Length);
            throw;
        }
    }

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
        if (rows is not [var piece])
        {
            throw new UnavailableException($"piece {index} of part '{part}' of job {job} is not in the store");
        }

        Fetched.Add(piece.Data.Length);
        return piece;
    }

    /// <summary>Deletes the parts whose names begin with <paramref name="prefix"/>.</summary>
    public void Delete(string job, string prefix, CancellationToken cancellation = default)
    {
        const string Some =
            """
            DELETE FROM amldl_pieces WHERE (job, part, piece) IN (
                SELECT job, part, piece FROM amldl_pieces WHERE job = @p0 AND part LIKE @p1 LIMIT @p2)
            """;
        while (Database.Execute(Some, job, $"{prefix}%", PiecesDeletedAtOnce) == PiecesDeletedAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Deletes the checkpoints and derived parts of a job that has ended, and then lists its end.</summary>
    public void Finish(string job, Ended ended)
    {
        Delete(job, PartNames.Checkpoint);
        Delete(job, PartNames.Work);
        Jobs.NoteEnd(job, ended);
    }

    /// <summary>Deletes all that is left of the condemned jobs. It may be interrupted at any point.</summary>
    public void Purge(CancellationToken cancellation)
    {
        foreach (var job in Jobs.Condemned())
        {
            Delete(job, prefix: "", cancellation);

            // The journal keeps a row for the last event that it deleted, to count on from.
            if (Database.HasJournal())
            {
                Database.Execute("DELETE FROM journal WHERE persistence_id = @p0", $"job-{job}");
            }

            Jobs.Remove(job);
        }
    }

    public void Dispose() => Database.Dispose();
}
