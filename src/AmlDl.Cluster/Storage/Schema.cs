using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Storage;

/// <summary>The tables of a store. A new one is made in format 1 and migrated, as an old one is.</summary>
internal static class Schema
{
    public const int Format = 2;

    private static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(3);

    /// <summary>Makes or migrates the tables, and gives the store's id. Several nodes may do so at once.</summary>
    /// <exception cref="InputException">A later release made the store, or an earlier one is using it.</exception>
    public static string Prepare(Database database)
    {
        database.Prepare();
        database.ExecuteAlone(
            """
            CREATE TABLE IF NOT EXISTS amldl_store (
                single INTEGER PRIMARY KEY, format INTEGER NOT NULL, id TEXT NOT NULL);
            INSERT INTO amldl_store VALUES (1, 1, @p0) ON CONFLICT DO NOTHING
            """,
            Guid.NewGuid().ToString("N"));
        var format = FormatOf(database);
        if (format > Format)
        {
            throw new InputException(
                $"the store {database.Name} has format {format}, "
                + $"which is newer than this amldl reads ({Format}); update amldl");
        }

        if (format == 1)
        {
            MakeFormat1(database);
            RefuseIfInUse(database);
            MigrateToFormat2(database);
        }

        return database.Query("SELECT id FROM amldl_store", row => row.GetString(0))[0];
    }

    private static int FormatOf(Database database) =>
        database.Query("SELECT format FROM amldl_store", row => row.GetInt32(0))[0];

    private static void MakeFormat1(Database database) => database.ExecuteAlone(
        $"""
        CREATE TABLE IF NOT EXISTS amldl_nodes (address TEXT PRIMARY KEY, beat BIGINT NOT NULL);
        CREATE TABLE IF NOT EXISTS amldl_jobs (job TEXT PRIMARY KEY, opened BIGINT NOT NULL, ended BIGINT);
        CREATE INDEX IF NOT EXISTS amldl_jobs_by_end ON amldl_jobs (ended);
        CREATE TABLE IF NOT EXISTS amldl_pieces (
            job TEXT, part TEXT, piece INTEGER, pieces INTEGER NOT NULL, checksum BIGINT NOT NULL,
            data {database.BytesType} NOT NULL, PRIMARY KEY (job, part, piece))
        """);

    /// <summary>A migration under the nodes of an earlier release would break them.</summary>
    private static void RefuseIfInUse(Database database)
    {
        var roll = new Roll(database, self: "");
        var before = roll.Others();
        Thread.Sleep(before.Count > 0 ? SignOfLife : TimeSpan.Zero);
        if (roll.Others().Except(before).Any() && FormatOf(database) == 1)
        {
            throw new InputException(
                $"nodes of an earlier amldl are using the store {database.Name}; stop them all to upgrade");
        }
    }

    /// <summary>
    /// Format 1 did not list how a job ended, and kept its checkpoints. So every end is unlisted here, and the keeper
    /// learns it again from the journal. That format also left a row there for each job that it deleted.
    /// </summary>
    private static void MigrateToFormat2(Database database)
    {
        const string DeleteStrayEvents =
            "DELETE FROM journal WHERE persistence_id NOT IN (SELECT 'job-' || job FROM amldl_jobs);";
        try
        {
            database.ExecuteAlone(
                $"""
                ALTER TABLE amldl_jobs ADD COLUMN lease BIGINT NOT NULL DEFAULT 0;
                ALTER TABLE amldl_jobs ADD COLUMN state INTEGER NOT NULL DEFAULT 0;
                ALTER TABLE amldl_jobs ADD COLUMN turn BIGINT;
                ALTER TABLE amldl_jobs ADD COLUMN memory BIGINT;
                CREATE INDEX amldl_jobs_by_turn ON amldl_jobs (turn);
                CREATE INDEX amldl_jobs_by_lease ON amldl_jobs (lease) WHERE lease < 0;
                UPDATE amldl_jobs SET ended = NULL;
                {(database.HasJournal() ? DeleteStrayEvents : "")}
                UPDATE amldl_store SET format = 2
                """);
        }
        catch (TransientException)
        {
            // Unless another node was first.
            if (FormatOf(database) == 1)
            {
                throw;
            }
        }
    }
}
