namespace AmlDl.Tables.Reading;

/// <summary>Records that can be looked at before they are taken.</summary>
internal sealed class RecordQueue(RecordQueue.Reader read)
{
    private readonly Queue<Record> ahead = new();

    /// <summary>Fills <paramref name="record"/> with the next one, or replaces it; false at the end.</summary>
    public delegate bool Reader(ref Record record);

    /// <summary>The records to come, which stay to be taken. Only those that are asked for are kept.</summary>
    public IEnumerable<Record> LookAhead()
    {
        foreach (var record in ahead)
        {
            yield return record;
        }

        for (var record = new Record(); read(ref record); record = new Record())
        {
            ahead.Enqueue(record);
            yield return record;
        }
    }

    /// <inheritdoc cref="Reader"/>
    public bool Take(ref Record record)
    {
        if (ahead.Count == 0)
        {
            return read(ref record);
        }

        record = ahead.Dequeue();
        return true;
    }

    /// <summary>Passes over records that have been looked at.</summary>
    public void Drop(int count)
    {
        for (var i = 0; i < count; i++)
        {
            ahead.Dequeue();
        }
    }
}
