namespace AmlDl.Tables.Reading;

/// <summary>
/// A value for each row, in an array that is seldom moved: fresh memory costs more than parsing what fills it. It grows
/// straight towards the expected size, though by bounded steps, since that is only a guess.
/// </summary>
internal sealed class GrowingColumn<T>(int expectedRows)
    where T : unmanaged
{
    private const int LongestStep = 32;

    private T[] items = [];

    public int Count { get; private set; }

    public Span<T> Items => items.AsSpan(0, Count);

    public void Add(T item) => Extend(1)[0] = item;

    /// <summary>Adds so many rows, for the caller to fill.</summary>
    public Span<T> Extend(int rows)
    {
        if (rows > items.Length - Count)
        {
            Grow(checked(Count + rows));
        }

        Count += rows;
        return items.AsSpan(Count - rows, rows);
    }

    public void Truncate(int mostRows) => Count = Math.Min(Count, mostRows);

    /// <summary>The values, in their own array unless much of that would be wasted.</summary>
    public ArraySegment<T> ToSegment() => new(items.Length - Count > Count / 4 ? Items.ToArray() : items, 0, Count);

    private void Grow(int needed)
    {
        long size = expectedRows >= needed ? expectedRows : Math.Min(2L * needed, Array.MaxLength);
        while (size > Math.Max(256, (long)LongestStep * needed))
        {
            size = (size + LongestStep - 1) / LongestStep;
        }

        var larger = GC.AllocateUninitializedArray<T>((int)Math.Max(size, needed));
        Items.CopyTo(larger);
        items = larger;
    }
}
