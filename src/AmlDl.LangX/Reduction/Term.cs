namespace AmlDl.LangX.Reduction;

/// <summary>An internal term with its priority and value, and the position of a token that it came from.</summary>
internal readonly struct Term<TValue>(TermKind kind, int priority, int position, TValue payload)
{
    // Fields, because a property would copy the value at each use on the reducer's hottest path.
    public readonly TermKind Kind = kind;
    public readonly int Priority = priority;
    public readonly int Position = position;
    public readonly TValue Payload = payload;
}
