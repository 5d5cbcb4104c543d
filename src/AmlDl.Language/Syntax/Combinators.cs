using Sprache;

namespace AmlDl.Language.Syntax;

/// <summary>
/// Sprache parsers over tokens. A production fails softly only on its first token; after that its parts are required,
/// and a missing one is the line's error. So nothing is parsed twice.
/// </summary>
internal static class Combinators
{
    public static Parser<Token> Word { get; } = TokenWhere(token => token.Kind == TokenKind.Name);

    private static Parser<Token> Comma { get; } = Symbol(",");

    public static Parser<Token> TokenWhere(Func<Token, bool> accepts) => input =>
        accepts((Token)input) ? Result.Success((Token)input, input.Advance()) : Decline<Token>(input);

    public static Parser<Token> Symbol(string symbol) => TokenWhere(token => token.Symbol == symbol);

    public static Parser<Token> Expect(string symbol, string? wanted = null) =>
        Symbol(symbol).Required(wanted ?? $"'{symbol}'");

    public static Parser<T> Required<T>(this Parser<T> parser, string wanted) => input =>
        parser(input) is { WasSuccessful: true } result ? result : throw ((Token)input).Unexpected(wanted);

    /// <summary>Lets the next token choose the production. Null declines.</summary>
    public static Parser<T> Choose<T>(Func<Token, Parser<T>?> choice) => input =>
        choice((Token)input) is { } parser ? parser(input) : Decline<T>(input);

    /// <summary>Goes on with <paramref name="rest"/> if the token after <paramref name="head"/> calls for it.</summary>
    public static Parser<T> Extended<T>(
        this Parser<T> head, Func<Token, bool> when, Func<T, Parser<T>> rest) => input =>
    {
        var result = head(input);
        return result.WasSuccessful && when((Token)result.Remainder) ? rest(result.Value)(result.Remainder) : result;
    };

    /// <summary>
    /// Sprache's <c>Contained</c> for a parser that cannot decline, without its closures for each use.
    /// </summary>
    public static Parser<T> Between<T>(this Parser<T> parser, Parser<Token> open, Parser<Token> close) => input =>
    {
        var result = parser(open(input).Remainder);
        return Result.Success(result.Value, close(result.Remainder).Remainder);
    };

    /// <summary>Counts one level of nesting around <paramref name="parser"/>.</summary>
    public static Parser<T> Nested<T>(this Parser<T> parser) => input =>
    {
        var context = ((Token)input).Context;
        context.Enter(input.Position);
        var result = parser(input);
        context.Leave();
        return result;
    };

    /// <summary>The value after <paramref name="symbol"/>, or null if the symbol is not there.</summary>
    public static Parser<T?> After<T>(string symbol, Parser<T> value)
        where T : class => Symbol(symbol).Then(_ => value).OrNull();

    public static Parser<T?> OrNull<T>(this Parser<T> parser)
        where T : class => parser.Optional().Select(option => option.GetOrDefault());

    /// <summary>Any number of items between commas, with one more comma allowed at the end.</summary>
    public static Parser<List<T>> Listed<T>(this Parser<T> item) => input =>
    {
        var items = new List<T>();
        for (var next = item(input); next.WasSuccessful; next = item(input))
        {
            items.Add(next.Value);
            input = next.Remainder;
            if (((Token)input).Symbol != ",")
            {
                break;
            }

            input = input.Advance();
        }

        return ((Token)input).Symbol == ","
            ? throw ((Token)input).Unexpected("something before it")
            : Result.Success(items, input);
    };

    /// <summary>One item alone, or a tuple of them if a comma follows it.</summary>
    public static Parser<Expression> OrTuple(this Parser<Expression> item) => item.Extended(
        token => token.Symbol == ",",
        first => Comma.Then(_ => item.Listed())
            .Select(Expression (rest) => new Expression.Display(first.Offset, Shape.Tuple, [first, .. rest])));

    private static IResult<T> Decline<T>(IInput input) => Result.Failure<T>(input, "", []);
}
