using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Storage;

/// <summary>
/// The list of a store's jobs, each from before its first piece until after its last. A row has a lease, which is a
/// count that the uploader keeps raising, and once the job is accepted a turn in the queue. A lease of -1 condemns the
/// job: nothing more is stored for it, and what there is will be deleted.
/// </summary>
internal sealed class JobTable(Database database)
{
    private const string NextTurn = "(SELECT COALESCE(MAX(turn), 0) + 1 FROM amldl_jobs)";

    /// <summary>Lists a job before anything else of it is stored, so that none can be overlooked.</summary>
    public void Enlist(string job, DateTimeOffset now) => database.Execute(
        "INSERT INTO amldl_jobs (job, opened) VALUES (@p0, @p1) ON CONFLICT DO NOTHING",
        job, now.ToUnixTimeMilliseconds());

    /// <summary>False if the job is condemned or gone.</summary>
    public bool Renew(string job) =>
        database.Execute("UPDATE amldl_jobs SET lease = lease + 1 WHERE job = @p0 AND lease >= 0", job) > 0;

    /// <summary>Renews a job, and gives it the next turn unless it has one. False if it is condemned or gone.</summary>
    public bool Enqueue(string job, long memory) => 0 < database.ExecuteAlone(
        $"""
        UPDATE amldl_jobs SET lease = lease + 1, turn = COALESCE(turn, {NextTurn}), memory = COALESCE(memory, @p1)
        WHERE job = @p0 AND lease >= 0
        """,
        job, memory);

    /// <summary>Gives a job the next turn and more memory. False if it had that much.</summary>
    public bool Requeue(string job, long memory) => 0 < database.ExecuteAlone(
        $"UPDATE amldl_jobs SET turn = {NextTurn}, memory = @p1 WHERE job = @p0 AND memory < @p1", job, memory);

    /// <summary>The unfinished jobs with an earlier turn, their memory, and this job's own.</summary>
    public (int Count, long Memory, long Own) Ahead(string job) => database.Query(
        """
        SELECT COUNT(other.job), CAST(COALESCE(SUM(other.memory), 0) AS BIGINT), COALESCE(MAX(own.memory), 0)
        FROM amldl_jobs own LEFT JOIN amldl_jobs other
            ON other.ended IS NULL AND other.lease >= 0 AND other.turn < own.turn
        WHERE own.job = @p0
        """,
        row => ((int)row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)),
        job)[0];

    /// <summary>Whether another job is running, or has ended <paramref name="since"/>.</summary>
    public bool HadCompany(string job, DateTimeOffset since) => Jobs(
        "job <> @p0 AND (state = @p1 OR ended >= @p2) LIMIT 1",
        job, (int)JobState.Running, since.ToUnixTimeMilliseconds()).Count > 0;

    public void NoteState(string job, JobState state) => database.Execute(
        "UPDATE amldl_jobs SET state = @p1 WHERE job = @p0 AND state <> @p1 AND ended IS NULL", job, (int)state);

    public void NoteEnd(string job, Ended ended) => database.Execute(
        "UPDATE amldl_jobs SET state = @p1, ended = @p2 WHERE job = @p0",
        job, (int)ended.State, ended.UnixMilliseconds);

    public bool IsRunning(string job) => Jobs("job = @p0 AND state = @p1", job, (int)JobState.Running).Count > 0;

    /// <summary>How many jobs are in each state. Uploads count as <see cref="JobState.Unknown"/>.</summary>
    public Dictionary<JobState, long> CountByState() => database
        .Query(
            "SELECT state, COUNT(*) FROM amldl_jobs WHERE lease >= 0 GROUP BY state",
            row => ((JobState)row.GetInt32(0), row.GetInt64(1)))
        .ToDictionary();

    public List<string> Latest(int most) => Jobs("lease >= 0 ORDER BY opened DESC LIMIT @p0", most);

    /// <summary>The uploads, and the jobs that are not known to have ended.</summary>
    public List<(string Job, long Lease)> Unfinished() => database.Query(
        "SELECT job, lease FROM amldl_jobs WHERE ended IS NULL AND lease >= 0 ORDER BY opened",
        row => (row.GetString(0), row.GetInt64(1)));

    public List<string> EndedBefore(DateTimeOffset time) =>
        Jobs("ended < @p0 AND lease >= 0 LIMIT 100", time.ToUnixTimeMilliseconds());

    /// <summary>Condemns a job, unless it has been renewed beyond <paramref name="lease"/>.</summary>
    public void Condemn(string job, long lease = long.MaxValue) =>
        database.Execute("UPDATE amldl_jobs SET lease = -1 WHERE job = @p0 AND lease <= @p1", job, lease);

    public List<string> Condemned() => Jobs("lease < 0");

    public void Remove(string job) => database.Execute("DELETE FROM amldl_jobs WHERE job = @p0", job);

    private List<string> Jobs(string condition, params object[] values) =>
        database.Query($"SELECT job FROM amldl_jobs WHERE {condition}", row => row.GetString(0), values);
}
