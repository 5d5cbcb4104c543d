namespace AmlDl.LangX.Values;

/// <summary>A type term: an atomic type with the arguments that it has been given so far.</summary>
internal sealed class ScriptType
{
    private const int AnyNumber = int.MaxValue;

    private readonly ScriptType atom;
    private readonly int arity;

    /// <summary>Makes an atomic type.</summary>
    /// <param name="name">What scripts call it.</param>
    /// <param name="noun">What messages call a value of it.</param>
    /// <param name="arity">The most arguments that it takes.</param>
    public ScriptType(string name, string noun, int arity = 0)
    {
        atom = this;
        this.arity = arity;
        Name = name;
        Noun = noun;
        Arguments = [];
    }

    private ScriptType(ScriptType atom, ScriptType[] arguments)
        : this(atom.Name, atom.Noun, atom.arity)
    {
        this.atom = atom;
        Arguments = arguments;
    }

    public static ScriptType Num { get; } = new("Num", "a number");

    public static ScriptType Text { get; } = new("Text", "a text");

    /// <summary>Without an argument, this is the type of the untyped empty list.</summary>
    public static ScriptType List { get; } = new("List", "a list", 1);

    public static ScriptType Product { get; } = new("Product", "a product", AnyNumber);

    public static ScriptType Closure { get; } = new("Closure", "a function");

    public static ScriptType Primitive { get; } = new("Primitive", "a primitive");

    public static ScriptType Type { get; } = new("Type", "a type");

    public static ScriptType[] Standard => [Num, Text, List, Product, Closure, Primitive, Type];

    public string Name { get; }

    public string Noun { get; }

    public ScriptType[] Arguments { get; }

    /// <summary>The type of a list's items; null for the untyped list and for what is no list.</summary>
    public ScriptType? Item => atom == List && Arguments.Length == 1 ? Arguments[0] : null;

    /// <summary>This type with more arguments. It keeps the array.</summary>
    public ScriptType Of(params ScriptType[] more)
    {
        if (Arguments.Length + more.Length > arity)
        {
            var wanted = arity == 0 ? "none" : "one";
            throw new InputException($"found too many arguments for the type {Name}, which takes {wanted}");
        }

        return new ScriptType(atom, Arguments.Length == 0 ? more : [.. Arguments, .. more]);
    }

    public bool Matches(ScriptType other) => this == other || ValueEquality.Same(this, other);

    /// <summary>Whether the types agree when their arguments are left aside.</summary>
    public bool HasShapeOf(ScriptType other) => atom == other.atom && Arguments.Length == other.Arguments.Length;

    public override string ToString() => ValueText.Brief(ScriptValue.Of(this));
}
