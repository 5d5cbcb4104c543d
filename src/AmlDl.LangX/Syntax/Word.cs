using AmlDl.LangX.Reduction;
using AmlDl.LangX.Rules;

namespace AmlDl.LangX.Syntax;

/// <summary>A Lang-X symbol. A run has one object for each spelling, so words compare by reference.</summary>
internal sealed class Word : Symbol
{
    /// <summary>A name.</summary>
    public Word(string text)
        : base(text, Reduction.Priority.Infinity)
    {
    }

    /// <summary>A numeral or a quoted text.</summary>
    public Word(string text, ScriptValue literal)
        : this(text)
    {
        Kind = KindWhileCapturing = Kinds.Value;
        Meaning = new Payload(literal);
    }

    public Word(string text, Sign sign)
        : base(text, sign.Priority)
    {
        Kind = sign.Kind;
        KindWhileCapturing = sign.WhileCapturing ?? sign.Kind;
        Meaning = Payload.Holding(sign.Operator ?? (object)this);
    }

    /// <summary>
    /// Nothing for a name. No script can rebind another word, so its meaning is kept here and not in frames.
    /// </summary>
    public TermKind Kind { get; }

    public TermKind KindWhileCapturing { get; }

    public Payload Meaning { get; }

    public bool IsName => Kind == TermKind.Nothing;

    /// <summary>The word that a term holds as its detail.</summary>
    public static Word Of(in ScriptTerm term) => (Word)term.Payload.Detail!;

    public bool Is(TermKind kind) => Kind == kind;

    public override string ToString() => Text;
}
