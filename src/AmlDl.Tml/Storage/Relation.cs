using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Storage;

/// <summary>
/// The facts of one relation. Rows below <see cref="Old"/> were there before the last step, and those from there to
/// <see cref="Visible"/> are what it added. Later rows are being added by the current step, and no rule sees them.
/// </summary>
internal sealed class Relation(Signature signature)
{
    private const int DeadRowsTolerated = 4;

    private readonly List<ColumnIndex> indexes = [];

    public Signature Signature => signature;

    public TupleSet Tuples { get; } = new(signature.Arity);

    public int Old { get; private set; }

    public int Visible { get; private set; }

    /// <summary>Whether a tuple stands in a row below <paramref name="limit"/>.</summary>
    public bool Holds(ReadOnlySpan<int> tuple, int limit) => (uint)Tuples.Find(tuple) < (uint)limit;

    public ColumnIndex IndexOn(int[] columns)
    {
        var index = indexes.Find(known => known.Columns.AsSpan().SequenceEqual(columns));
        if (index is null)
        {
            index = new ColumnIndex(Tuples, columns);
            indexes.Add(index);
        }

        return index;
    }

    /// <summary>Ends a step: the rows that it added become visible, as the new ones.</summary>
    public void Publish()
    {
        Old = Visible;
        Visible = Tuples.Rows;
    }

    /// <summary>Removes tuples that the relation holds. Every row must be visible.</summary>
    public void Remove(TupleSet doomed)
    {
        for (var row = 0; row < doomed.Rows; row++)
        {
            Tuples.RemoveAt(Tuples.Find(doomed[row]));
        }

        if (Tuples.Rows > (2L * Tuples.Count) + DeadRowsTolerated)
        {
            Tuples.Compact();
            indexes.ForEach(index => index.Reset());
            Visible = Tuples.Rows;
        }
    }
}
