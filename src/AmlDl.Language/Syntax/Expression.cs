namespace AmlDl.Language.Syntax;

/// <summary>An expression, with the offset in its file that a message about it points to.</summary>
internal abstract record Expression(int Offset)
{
    /// <summary>A number, a string, a boolean, or null for <c>None</c>.</summary>
    public sealed record Literal(int Offset, object? Value) : Expression(Offset);

    public sealed record Name(int Offset, string Text) : Expression(Offset);

    /// <summary>An f-string: literals and fields.</summary>
    public sealed record Template(int Offset, IReadOnlyList<Expression> Parts) : Expression(Offset);

    public sealed record Field(int Offset, Expression Value, string? Conversion, Template? Format) : Expression(Offset);

    /// <summary>A list, tuple, set or dict written out. The items of a dict are pairs.</summary>
    public sealed record Display(int Offset, Shape Shape, List<Expression> Items) : Expression(Offset);

    public sealed record Pair(int Offset, Expression Key, Expression Value) : Expression(Offset);

    public sealed record Comprehension(int Offset, Shape Shape, Expression Element, IReadOnlyList<Clause> Clauses)
        : Expression(Offset);

    /// <summary><c>*value</c>, or <c>**value</c> for a mapping.</summary>
    public sealed record Starred(int Offset, Expression Value, bool IsMapping) : Expression(Offset);

    /// <summary><c>name=value</c> in a call.</summary>
    public sealed record Keyword(int Offset, string Text, Expression Value) : Expression(Offset);

    public sealed record Unary(int Offset, string Operator, Expression Operand) : Expression(Offset);

    /// <summary>Operators of one precedence, from the left. A chain is flat, so its length costs no stack.</summary>
    public sealed record Chain(int Offset, Expression First, IReadOnlyList<Link> Links) : Expression(Offset);

    public sealed record Conditional(int Offset, Expression Condition, Expression Then, Expression Else)
        : Expression(Offset);

    public sealed record Lambda(int Offset, IReadOnlyList<Parameter> Parameters, Expression Body) : Expression(Offset);

    public sealed record Call(int Offset, Expression Callee, List<Expression> Arguments) : Expression(Offset);

    public sealed record Member(int Offset, Expression Owner, string Text) : Expression(Offset);

    public sealed record Subscript(int Offset, Expression Owner, Expression Key) : Expression(Offset);

    public sealed record Slice(int Offset, Expression? Start, Expression? Stop, Expression? Step) : Expression(Offset);
}

internal enum Shape
{
    List,
    Tuple,
    Set,
    Dict,
    Generator,
}

internal sealed record Link(int Offset, string Operator, Expression Operand);

/// <summary>One <c>for</c> of a comprehension, with the conditions that follow it.</summary>
internal sealed record Clause(Expression Target, Expression Source, IReadOnlyList<Expression> Conditions);

/// <summary>A parameter, whose stars are "", "*" or "**". A lone star has no name.</summary>
internal sealed record Parameter(int Offset, string Stars, string Name, Expression? Default);
