namespace AmlDl.Cluster.Storage;

/// <summary>
/// The members that use a store, each with a count that it keeps raising. A node that cannot reach them can still see
/// that they live, and so does not found a second cluster on their jobs. No clocks are compared.
/// </summary>
internal sealed class Roll(Database database, string self)
{
    public Dictionary<string, long> Others() => database
        .Query(
            "SELECT address, beat FROM amldl_nodes WHERE address <> @p0",
            row => (row.GetString(0), row.GetInt64(1)),
            self)
        .ToDictionary();

    public void Enter() => database.Execute(
        "INSERT INTO amldl_nodes VALUES (@p0, 0) ON CONFLICT (address) DO UPDATE SET beat = amldl_nodes.beat + 1",
        self);

    /// <summary>False if this node has been struck off.</summary>
    public bool Beat() => database.Execute("UPDATE amldl_nodes SET beat = beat + 1 WHERE address = @p0", self) > 0;

    /// <summary>False if the node has raised its count since, or is gone.</summary>
    public bool StrikeOff(string address, long beat) =>
        database.Execute("DELETE FROM amldl_nodes WHERE address = @p0 AND beat = @p1", address, beat) > 0;

    public void Leave() => database.Execute("DELETE FROM amldl_nodes WHERE address = @p0", self);

    /// <summary>Strikes off the <paramref name="silent"/>, and enters this node if nobody is left then.</summary>
    public bool TryFound(Dictionary<string, long> silent)
    {
        foreach (var (address, beat) in silent)
        {
            StrikeOff(address, beat);
        }

        // Of two nodes that do this at once, at least the later one sees the other, and steps back.
        Enter();
        if (Others().Count == 0)
        {
            return true;
        }

        Leave();
        return false;
    }
}
