namespace AmlDl.LangX.Reduction;

/// <summary>A stack that hands out its terms by reference, which <see cref="Stack{T}"/> cannot.</summary>
internal sealed class TermStack<TValue>
{
    private Term<TValue>[] terms = new Term<TValue>[64];

    public int Count { get; private set; }

    public ref readonly Term<TValue> Top => ref terms[Count - 1];

    public ReadOnlySpan<Term<TValue>> From(int start) => terms.AsSpan(start, Count - start);

    public void Push(in Term<TValue> term)
    {
        if (Count == terms.Length)
        {
            Array.Resize(ref terms, 2 * Count);
        }

        terms[Count++] = term;
    }

    /// <summary>Removes the top term. The reference holds until the next push.</summary>
    public ref readonly Term<TValue> Pop() => ref terms[--Count];

    public void Clear() => Count = 0;
}
