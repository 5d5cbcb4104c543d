using AmlDl.Core.Embeddings;
using AmlDl.Core.Solving;

namespace AmlDl.Core.Circuits;

/// <summary>
/// Constants in complementary pairs, what each pair means, and the duples between them. A constant's number is a
/// solver's literal, so its complement is <see cref="Literal.Not"/>. Rule packages and learned models are both put in
/// this form: an ordered input is a chain of constants, a listed one a set, and all that is built on them gates.
/// </summary>
internal sealed class Circuit : ISourceMap
{
    /// <summary>The constant <c>input</c>, which every question holds.</summary>
    public const int True = 0;

    /// <summary>The constant <c>conflict</c>.</summary>
    public const int False = 1;

    // The duples of a gate grow with the square of its parts, so a wider one becomes a tree.
    private const int WidestGate = 32;

    private readonly EmbeddingBuilder builder;
    private readonly List<IPlace?> placeOfDuple = [];
    private readonly List<IPlace?> placeOfNode = [];
    private readonly List<Node> nodes = [];

    public Circuit(Limits limits, IPlace? root = null, DupleOutlet? outlet = null)
    {
        builder = new EmbeddingBuilder(limits, outlet);
        builder.Constant("input");
        builder.Constant("conflict");
        nodes.Add(new Gate(True, []));
        placeOfNode.Add(root);
    }

    public int NodeCount => nodes.Count;

    /// <summary>The meaning of a constant and of its complement.</summary>
    public Node this[int constant] => nodes[Literal.Variable(constant)];

    public string NameOf(int constant) => builder.Constants[constant];

    public IPlace? PlaceOf(int duple) => placeOfDuple[duple];

    /// <summary>The embedding so far, without the duples that have gone to an outlet.</summary>
    public Embedding Build() => builder.Finish(this);

    /// <summary>A solver that picks one constant of each pair of <paramref name="built"/>, for one term.</summary>
    public Solver SolverOf(Embedding built, ReadOnlySpan<int> term, CancellationToken cancellation)
    {
        var pairs = Enumerable.Range(0, NodeCount).Select(node => (Literal.Of(node, true), Literal.Of(node, false)));
        return new Solver(built, term, [.. pairs], cancellation);
    }

    public DupleOrigin? OriginOf(int duple) =>
        placeOfDuple[duple] is { } place ? new(place.Location, place.Application) : null;

    public SourceLocation? DeclarationOf(int constant) => placeOfNode[Literal.Variable(constant)]?.Location;

    /// <summary>Declares a constant and its complement, with <c>conflict</c> below the two together.</summary>
    public int Add(Node node, string name, string? complement, IPlace? place = null)
    {
        var constant = builder.Constant(Unused(name));
        builder.Constant(Unused(complement ?? "!" + NameOf(constant)));
        nodes.Add(node);
        placeOfNode.Add(place);
        Include([False], [constant, Literal.Not(constant)], place);
        return constant;
    }

    public void Include(ReadOnlySpan<int> left, ReadOnlySpan<int> right, IPlace? place = null) =>
        AddDuple(positive: true, left, right, place);

    /// <summary>Asks whether these constants can hold together: <c>conflict ≰ right</c>.</summary>
    public void Ask(ReadOnlySpan<int> right, IPlace? place = null) => AddDuple(positive: false, [False], right, place);

    /// <summary>
    /// Says that one constant brings another, and so the complement of that one brings its complement.
    /// </summary>
    public void Imply(int premise, int conclusion, IPlace? place = null)
    {
        Include([conclusion], [premise], place);
        Include([Literal.Not(premise)], [Literal.Not(conclusion)], place);
    }

    /// <summary>Says that these constants never all hold: any but one bring the complement of the last.</summary>
    public void Forbid(int[] together, IPlace? place = null)
    {
        for (var i = 0; i < together.Length; i++)
        {
            int[] others = together.Length == 1 ? [True] : [.. together[..i], .. together[(i + 1)..]];
            Include([Literal.Not(together[i])], others, place);
        }
    }

    /// <summary>Makes two constants neighbours in a chain, which may start at true and end at false.</summary>
    public void Link(int lower, int upper, IPlace? place = null)
    {
        if (lower != True && upper != False)
        {
            Imply(upper, lower, place);
        }
    }

    public void ExactlyOne(int[] constants, IPlace? place = null)
    {
        var complements = Array.ConvertAll(constants, Literal.Not);
        Forbid(complements, place);
        for (var i = 0; i < constants.Length && constants.Length > 1; i++)
        {
            Include([.. complements[..i], .. complements[(i + 1)..]], [constants[i]], place);
        }
    }

    /// <summary>Declares the conjunction or the disjunction of some parts.</summary>
    public int AddGate(string name, string? complement, bool isAny, IReadOnlyList<Part> parts, IPlace? place = null)
    {
        while (parts.Count > WidestGate)
        {
            parts = [.. parts.Chunk(WidestGate).Select(chunk => AddSubgate(name, isAny, chunk))];
        }

        var constant = Literal.Of(nodes.Count, true);
        Add(GateOf(constant, isAny, parts), name, complement, place);
        Define(constant, isAny, parts, place);
        return constant;
    }

    /// <summary>Ties a constant to the conjunction or the disjunction of some parts.</summary>
    public void Define(int constant, bool isAny, IReadOnlyList<Part> parts, IPlace? place = null)
    {
        var (all, members) = GateOf(constant, isAny, parts);
        Include([all], members.Length == 0 ? [True] : members, place);
        for (var i = 0; i < members.Length; i++)
        {
            Imply(all, members[i], parts[i].Place);
            Include([Literal.Not(members[i])], [Literal.Not(all), .. members[..i], .. members[(i + 1)..]], place);
        }
    }

    private static Gate GateOf(int constant, bool isAny, IReadOnlyList<Part> parts) => isAny
        ? new Gate(Literal.Not(constant), [.. parts.Select(part => Literal.Not(part.Constant))])
        : new Gate(constant, [.. parts.Select(part => part.Constant)]);

    private Part AddSubgate(string owner, bool isAny, Part[] parts) =>
        new(AddGate($"{owner}/part{nodes.Count}", null, isAny, parts, parts[0].Place), parts[0].Place);

    private void AddDuple(bool positive, ReadOnlySpan<int> left, ReadOnlySpan<int> right, IPlace? place)
    {
        builder.Add(positive, left, right);
        placeOfDuple.Add(place);
    }

    /// <summary>A class may be called <c>input</c>, or anything else that a constant already is.</summary>
    private string Unused(string name) =>
        builder.Constants.TryFind(name, out _) ? Unused($"{name}~{nodes.Count}") : name;
}
