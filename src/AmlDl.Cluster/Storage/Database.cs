using System.Data.Common;
using System.Net.Sockets;
using AmlDl.Cluster.Protocol;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace AmlDl.Cluster.Storage;

/// <summary>
/// An SQLite file or a PostgreSQL database, and the little in which the two differ. Any thread may use it.
/// </summary>
internal abstract class Database : IDisposable
{
    private long failures;

    /// <summary>Is told why a statement has failed.</summary>
    public event Action<string>? Failed;

    /// <summary>How many statements have failed.</summary>
    public long Failures => Interlocked.Read(ref failures);

    /// <summary>What to call it in messages. It holds no password.</summary>
    public abstract string Name { get; }

    public abstract string ConnectionString { get; }

    /// <summary>The name by which the journal knows this kind of database.</summary>
    public abstract string Provider { get; }

    public abstract string BytesType { get; }

    /// <summary>What makes a transaction wait for every other that begins so.</summary>
    protected abstract string Exclusion { get; }

    protected abstract string JournalQuery { get; }

    /// <summary>A PostgreSQL connection string, or else the path of an SQLite file.</summary>
    /// <exception cref="InputException">It is a connection string that cannot be read.</exception>
    public static Database At(string store) =>
        string.IsNullOrWhiteSpace(store) ? throw new InputException("found an empty name for the store")
        : IsServer(store) ? new Postgres(store)
        : new Sqlite(store);

    public static bool IsServer(string store) =>
        store.Contains("://", StringComparison.Ordinal)
        || store.Split(';').Any(
            pair => pair.Split('=') is [var key, _, ..] && key.Trim().ToUpperInvariant() is "HOST" or "SERVER");

    /// <summary>
    /// Runs a statement whose parameters are <c>@p0</c>, <c>@p1</c> and so on, and counts the rows it changed.
    /// </summary>
    /// <exception cref="TransientException">The database is down, or refused.</exception>
    public int Execute(string sql, params object[] values) => Write(sql, values, command => command.ExecuteNonQuery());

    /// <summary>Runs statements all or not at all, and while no node runs others in this way.</summary>
    /// <exception cref="TransientException">The database is down, or refused.</exception>
    public int ExecuteAlone(string sql, params object[] values) => Write(Exclusion + sql, values, command =>
    {
        using var transaction = command.Transaction = command.Connection!.BeginTransaction();
        var rows = command.ExecuteNonQuery();
        transaction.Commit();
        return rows;
    });

    /// <summary>Sets what must be set before tables are made.</summary>
    public virtual void Prepare()
    {
    }

    /// <summary>Akka makes the journal's table when a node first starts, and an embedded node has none.</summary>
    public bool HasJournal() => Query(JournalQuery, _ => true).Count > 0;

    /// <exception cref="TransientException">The database is down, or refused.</exception>
    public List<T> Query<T>(string sql, Func<DbDataReader, T> readRow, params object[] values) =>
        Run(sql, values, command =>
        {
            using var reader = command.ExecuteReader();
            List<T> rows = [];
            while (reader.Read())
            {
                rows.Add(readRow(reader));
            }

            return rows;
        });

    public abstract void Dispose();

    protected abstract DbConnection Open();

    protected virtual int Write(string sql, object[] values, Func<DbCommand, int> run) => Run(sql, values, run);

    private T Run<T>(string sql, object[] values, Func<DbCommand, T> run)
    {
        try
        {
            using var connection = Open();
            using var command = connection.CreateCommand();
            command.CommandText = sql;
            foreach (var (index, value) in values.Index())
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@p{index}";
                parameter.Value = value;
                command.Parameters.Add(parameter);
            }

            return run(command);
        }
        catch (Exception failure) when (failure
            is DbException or IOException or SocketException or TimeoutException or InputException)
        {
            var message = $"the store {Name} cannot be used: {failure.Message.TrimEnd('.')}";
            Interlocked.Increment(ref failures);
            Failed?.Invoke(message);
            throw new TransientException(message, failure);
        }
    }

    private sealed class Sqlite(string path) : Database
    {
        // SQLite has one writer at a time, and a thread that finds another there sleeps far longer than a write takes.
        private readonly Lock writing = new();

        public override string Name { get; } = Path.GetFullPath(path);

        public override string ConnectionString =>
            new SqliteConnectionStringBuilder { DataSource = Name, DefaultTimeout = 5 }.ToString();

        public override string Provider => "SQLite.MS";

        public override string BytesType => "BLOB";

        // Its transactions begin by taking the one lock for writing.
        protected override string Exclusion => "";

        protected override string JournalQuery => "SELECT 1 FROM sqlite_master WHERE name = 'journal'";

        public override void Prepare() => Execute("PRAGMA journal_mode = WAL");

        public override void Dispose()
        {
            foreach (var pool in (string[])[ConnectionString, OwnPool])
            {
                using var connection = new SqliteConnection(pool);
                SqliteConnection.ClearPool(connection);
            }
        }

        protected override int Write(string sql, object[] values, Func<DbCommand, int> run)
        {
            lock (writing)
            {
                return base.Write(sql, values, run);
            }
        }

        // These connections do not wait for the disk. The journal's do, and with an event they save all that came
        // before.
        private string OwnPool => $"{ConnectionString};Pooling=True";

        protected override DbConnection Open()
        {
            var connection = new SqliteConnection(OwnPool);
            try
            {
                connection.Open();
                using var settings = new SqliteCommand(
                    "PRAGMA busy_timeout = 5000; PRAGMA synchronous = NORMAL", connection);
                settings.ExecuteNonQuery();
                return connection;
            }
            catch
            {
                connection.Dispose();
                throw;
            }
        }
    }

    private sealed class Postgres : Database
    {
        // A node has one pool here and one in its journal, and PostgreSQL allows 100 connections unless told more.
        private const string Defaults = "Maximum Pool Size=8;Timeout=5;GSS Encryption Mode=Disable;";

        private readonly NpgsqlDataSource source;

        public Postgres(string store)
        {
            var settings = Parse(store);
            Name = $"{settings.Host}:{settings.Port}/{settings.Database ?? settings.Username}";
            ConnectionString = settings.ConnectionString;
            source = NpgsqlDataSource.Create(ConnectionString);
        }

        public override string Name { get; }

        public override string ConnectionString { get; }

        public override string Provider => "PostgreSQL.15";

        public override string BytesType => "BYTEA";

        protected override string Exclusion => "SELECT pg_advisory_xact_lock(7701);";

        protected override string JournalQuery => "SELECT 1 WHERE to_regclass('journal') IS NOT NULL";

        public override void Dispose() => source.Dispose();

        protected override DbConnection Open()
        {
            try
            {
                return source.OpenConnection();
            }
            catch (Exception failure) when (PasswordFile.Blame(failure, ConnectionString) is { } refusal)
            {
                throw refusal;
            }
        }

        private static NpgsqlConnectionStringBuilder Parse(string store)
        {
            const string Wanted = "a connection string such as Host=db;Database=amldl;Username=amldl";
            if (store.Contains("://", StringComparison.Ordinal) && !store.Contains(';', StringComparison.Ordinal))
            {
                throw new InputException($"found a URL as the store, wanted a file or {Wanted}");
            }

            try
            {
                return new NpgsqlConnectionStringBuilder(Defaults + store);
            }
            catch (Exception failure) when (failure is ArgumentException or FormatException)
            {
                throw new InputException($"cannot read the store's settings ({failure.Message}); wanted {Wanted}");
            }
        }
    }
}
