namespace AmlDl.LangX.Reduction;

/// <summary>A printable term, which is what a programmer can write, with its initial priority.</summary>
internal class Symbol(string text, int priority)
{
    public string Text { get; } = text;

    public int Priority { get; } = priority;
}

/// <summary>One occurrence of a symbol in a program.</summary>
/// <param name="Symbol">What stands there.</param>
/// <param name="Position">Where it stands. The reducer only carries this along.</param>
/// <param name="Extent">For a token that opens a group, the tokens from it to its partner; otherwise 0.</param>
internal readonly record struct Token(Symbol Symbol, int Position = 0, int Extent = 0);
