namespace AmlDl.LangX.Reduction;

/// <summary>The part of an internal term by which rules are chosen.</summary>
internal sealed class TermKind(string name)
{
    private static int count;

    /// <summary>The empty string: the right side of a rule on one term, or the result of a rule that has none.</summary>
    public static TermKind Nothing { get; } = new("nothing");

    /// <summary>As the right side of a rule, the next token before the state has given it a meaning.</summary>
    public static TermKind Printable { get; } = new("token");

    public int Id { get; } = Interlocked.Increment(ref count);

    public string Name { get; } = name;
}

/// <summary>An internal term with its priority and value, and the position of a token that it came from.</summary>
internal readonly struct Term<TValue>(TermKind kind, int priority, int position, TValue value)
{
    // Fields, because a property would copy the value at each use on the reducer's hottest path.
    public readonly TermKind Kind = kind;
    public readonly int Priority = priority;
    public readonly int Position = position;
    public readonly TValue Value = value;
}
