using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Storage;

/// <summary>The relations of one run of a program, and the bounds on that run.</summary>
internal sealed class Database(ParsedProgram program, Limits limits, CancellationToken cancellation)
{
    private readonly Dictionary<Signature, Relation> relations =
        program.Relations.ToDictionary(signature => signature, signature => new Relation(signature));

    public ValueTable Values { get; } = program.Values;

    public Universe Universe { get; } = program.Universe;

    public Limits Limits => limits;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The number of facts.</summary>
    public long Count { get; private set; }

    /// <summary>
    /// Room for the tuples that a join has found and not yet handed over. One join uses it at a time.
    /// </summary>
    public int[] Batch { get; } = new int[1024];

    public Relation this[Signature signature] => relations[signature];

    public static LimitException TooManyFacts(Limits limits) =>
        LimitException.Passed("facts", limits.MaxFacts, "--max-facts");

    /// <summary>Adds tuples, which stay unseen until the relation publishes them.</summary>
    public void Add(Relation relation, ReadOnlySpan<int> tuples, int count)
    {
        Count += relation.Tuples.AddRange(tuples, count);
        CheckRoom(0);
    }

    /// <summary>Adds given facts and makes them visible.</summary>
    public void Add(FactTable table)
    {
        var relation = this[table.Relation];
        Add(relation, table.Cells, table.Count);
        relation.Publish();
    }

    public void Remove(Relation relation, TupleSet doomed)
    {
        relation.Remove(doomed);
        Count -= doomed.Count;
    }

    public void CheckRoom(int more)
    {
        if (Count + more > limits.MaxFacts)
        {
            throw TooManyFacts(limits);
        }
    }
}
