using Sprache;

namespace AmlDl.Language.Syntax;

internal enum TokenKind
{
    Name,

    /// <summary>Punctuation, an operator or a keyword.</summary>
    Symbol,

    /// <summary>A <c>^</c> or <c>/</c> that follows a command, and so starts a statement.</summary>
    Prefix,
    Number,
    Text,
    End,
}

/// <summary>
/// A token, linked to the rest of its logical line. It is also Sprache's input at that point, so the grammar moves a
/// token at a time and never scans a character twice.
/// </summary>
internal sealed class Token(TokenKind kind, string text, int offset, ParseContext context) : IInput
{
    // The parts of an f-string. No symbol that a user can type is spelled like these.
    public const string TemplateStart = "f'";
    public const string TemplateEnd = "'";
    public const string FieldStart = "f{";
    public const string FieldConversion = "f!";
    public const string FieldFormat = "f:";
    public const string FieldEnd = "f}";

    public TokenKind Kind => kind;

    /// <summary>The spelling; for a string, its value.</summary>
    public string Text => text;

    /// <summary>The spelling of a symbol, and nothing for other tokens.</summary>
    public string Symbol { get; } = kind == TokenKind.Symbol ? text : "";

    public object? Number { get; init; }

    public Token? Next { get; set; }

    public ParseContext Context => context;

    public int Position => offset;

    public bool AtEnd => kind == TokenKind.End;

    string IInput.Source => context.Source.Text;

    char IInput.Current => context.Source.Text[offset];

    int IInput.Line => context.Source.Locate(offset).Line;

    int IInput.Column => context.Source.Locate(offset).Column;

    IDictionary<object, object> IInput.Memos => field ??= new Dictionary<object, object>();

    /// <summary>Whether this is a name with an opening parenthesis after it.</summary>
    public bool StartsCall => kind == TokenKind.Name && Next?.Symbol == "(";

    public IInput Advance() => Next ?? this;

    bool IEquatable<IInput>.Equals(IInput? other) => ReferenceEquals(this, other);

    /// <summary>The error for meeting this token in place of <paramref name="wanted"/>.</summary>
    public InputException Unexpected(string wanted) =>
        context.Error(Vocabulary.Refusal(Symbol) ?? $"found {Describe()}, wanted {wanted}", offset);

    private string Describe() => kind switch
    {
        TokenKind.End => "the end of the line",
        TokenKind.Text => "a string",
        _ when Symbol == TemplateStart => "a string",
        _ when Symbol is FieldConversion or FieldFormat or FieldEnd => $"'{text[1]}'",
        _ => text.Length > 40 ? $"'{text[..40]}...'" : $"'{text}'",
    };
}
