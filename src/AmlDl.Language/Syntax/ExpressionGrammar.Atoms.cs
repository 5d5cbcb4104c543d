using Sprache;
using static AmlDl.Language.Syntax.Combinators;
using static AmlDl.Language.Syntax.Expression;

namespace AmlDl.Language.Syntax;

// Names, literals, f-strings, and everything in brackets.
internal static partial class ExpressionGrammar
{
    private static Parser<Expression>? AtomAt(Token token) => token.Kind switch
    {
        TokenKind.Name or TokenKind.Number => Leaf,
        TokenKind.Text when token.Next is { } next && !StartsString(next) => Leaf,
        _ when StartsString(token) => Strings(token),
        _ => token.Symbol switch
        {
            "True" or "False" or "None" => Leaf,
            "(" => Bracketed(token, Shape.Tuple, Item, ")"),
            "[" => Bracketed(token, Shape.List, Item, "]"),
            "{" => Bracketed(token, Shape.Dict, Choose(EntryAt), "}"),
            _ => null,
        },
    };

    private static IResult<Expression> Leaf(IInput input)
    {
        var token = (Token)input;
        Expression leaf = token.Kind switch
        {
            TokenKind.Name => new Name(token.Position, token.Text),
            TokenKind.Number => new Literal(token.Position, token.Number),
            TokenKind.Text => new Literal(token.Position, token.Text),
            _ => new Literal(token.Position, token.Symbol == "None" ? null : token.Symbol == "True"),
        };
        return Result.Success(leaf, token.Advance());
    }

    /// <summary>Strings side by side, which make one.</summary>
    private static Parser<Expression> Strings(Token first) =>
        Choose(StringAt).Many().Select(parts => new Template(first.Position, [.. parts]));

    private static bool StartsString(Token token) =>
        token.Kind == TokenKind.Text || token.Symbol == Token.TemplateStart;

    private static Parser<Expression>? StringAt(Token token) => token.Symbol != Token.TemplateStart
        ? token.Kind == TokenKind.Text ? PartAt(token) : null
        : from parts in Any.Then(_ => Parts(token))
          from end in Expect(Token.TemplateEnd, "the end of the string")
          select parts;

    private static Parser<Template> Parts(Token start) =>
        Choose(PartAt).Many().Select(parts => new Template(start.Position, [.. parts]));

    private static Parser<Expression>? PartAt(Token token) =>
        token.Kind == TokenKind.Text ? Leaf
        : token.Symbol != Token.FieldStart ? null
        : from value in Any.Then(_ => RequiredSeveral)
          from conversion in After(Token.FieldConversion, Word)
          from format in After(Token.FieldFormat, Parts(token).Nested())
          from end in Expect(Token.FieldEnd, "'}'")
          select new Field(value.Offset, value, conversion?.Text, format);

    private static Parser<Expression> EntryAt(Token token) => token.Symbol == "**"
        ? Star(Single)
        : Item.Extended(
            next => next.Symbol == ":",
            key => Any.Then(_ => RequiredSingle).Select(value => new Pair(key.Offset, key, value)));

    private static Parser<Expression> Bracketed(Token open, Shape shape, Parser<Expression> item, string closer) =>
        from first in Any.Then(_ => item.OrNull())
        from whole in first is null
            ? Parse.Return(new Display(open.Position, shape, []))
            : Choose(next => ContentsAt(next, open, shape, first, item))
        from close in Expect(closer, first is null ? $"an expression or '{closer}'" : $"',' or '{closer}'")
        select whole;

    private static Parser<Expression> ContentsAt(
        Token next, Token open, Shape shape, Expression first, Parser<Expression> item)
    {
        shape = shape == Shape.Dict && !Checks.IsEntry(first) ? Shape.Set : shape;
        if (next.Symbol == "for")
        {
            return Clauses(open.Position, shape == Shape.Tuple ? Shape.Generator : shape, first);
        }

        if (next.Symbol != ",")
        {
            return Parse.Return(shape == Shape.Tuple ? first : new Display(open.Position, shape, [first]));
        }

        return Any.Then(_ => item.Listed())
            .Select(rest => Checks.Items(new Display(open.Position, shape, [first, .. rest]), open.Context));
    }

    private static Parser<Expression> Clauses(int offset, Shape shape, Expression element)
    {
        var clause =
            from target in Symbol("for").Then(_ => LoopTarget())
            from keyword in Expect("in")
            from source in Disjunction.Nested().Required(AnExpression)
            from conditions in Symbol("if").Then(_ => Disjunction.Nested().Required("a condition")).Many()
            select new Clause(target, source, [.. conditions]);
        return clause.Many().Select(clauses => new Comprehension(offset, shape, element, [.. clauses]));
    }
}
