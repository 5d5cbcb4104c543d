using System.Runtime.InteropServices;
using AmlDl.Tml.Storage;

namespace AmlDl.Tml.Syntax;

/// <summary>Facts and rules that run to their fixed point before the next block starts.</summary>
internal sealed class Block
{
    /// <summary>The plain facts, which join the database when the block starts.</summary>
    public List<FactTable> Facts { get; } = [];

    /// <summary>Facts with variables or negation, each a rule with one head. They apply once, at the start.</summary>
    public List<Rule> Patterns { get; } = [];

    public List<Rule> Rules { get; } = [];
}

/// <summary>The plain facts of one relation in one file and block, as rows of interned values.</summary>
/// <param name="relation">The relation.</param>
/// <param name="locate">Turns a fact's place, such as an offset or a line, into a location.</param>
internal sealed class FactTable(Signature relation, Func<int, SourceLocation> locate)
{
    private readonly List<int> cells = [];
    private readonly List<int> places = [];

    public Signature Relation => relation;

    /// <summary>Whether the facts came beside the program and not in it.</summary>
    public bool IsInput { get; init; }

    public int Count => places.Count;

    public ReadOnlySpan<int> Cells => CollectionsMarshal.AsSpan(cells);

    public ReadOnlySpan<int> this[int row] => Cells.Slice(row * relation.Arity, relation.Arity);

    public SourceLocation LocationOf(int row) => locate(row < Count ? places[row] : 0);

    public void Add(ReadOnlySpan<Value> fact, int place, ValueTable values)
    {
        foreach (var value in fact)
        {
            cells.Add(values.Mention(value));
        }

        places.Add(place);
    }
}
