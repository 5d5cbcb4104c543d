using AmlDl.LangX.Reduction;
using AmlDl.LangX.Running;
using AmlDl.LangX.Syntax;
using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary>Takes blocks and patterns as they are written, without looking up their names.</summary>
internal static class CaptureRules
{
    public static ScriptRule[] All() =>
    [
        // Gathering a block token by token would cost its length at each call, and again for each block around it.
        new(CaptureBrace, Nothing, Code, Infinity, (in brace, in _, run) =>
            brace.Payload.Value.Number is > 0 and var extent
                ? Payload.Holding(run.Take((int)extent))
                : throw new InputException("found '{' that is never closed, wanted its '}'")),
        .. Patterns(CaptureParen),
        new(CaptureParen, Printable, Plist, First, (in open, in _, _) => Payload.Holding(Close(open)))
        {
            When = IsClosing,
        },
        .. Patterns(LetParen),
        new(LetParen, Printable, LetVar, First, (in open, in _, run) =>
        {
            SetCapturing(run, false);
            return Payload.Holding(new Target(Close(open)));
        })
        {
            When = IsClosing,
        },
    ];

    public static Payload SetCapturing(ScriptReducer run, bool capturing, in Payload result = default)
    {
        run.State.IsCapturing = capturing;
        return result;
    }

    public static ArraySegment<Token> TokensOf(in Payload code) => (ArraySegment<Token>)code.Detail!;

    public static Word NameAfter(in ScriptTerm left, in ScriptTerm token, ScriptReducer run) =>
        Word.Of(token) is { IsName: true } name ? name : throw StuckRules.Stuck(left, token, run, "wanted a name");

    private static ScriptRule[] Patterns(TermKind open) =>
    [
        new(open, Printable, open, First, (in left, in token, run) =>
            Word.Of(token).Is(Comma) ? left.Payload : Add(left, new Pattern(NameAfter(left, token, run))))
        {
            When = (in _, in token) => !Word.Of(token).Is(Lparen) && !Word.Of(token).Is(Rparen),
        },
        new(open, Plist, open, First, (in left, in inner, _) => Add(left, (Pattern)inner.Payload.Detail!)),
    ];

    private static bool IsClosing(in ScriptTerm open, in ScriptTerm token) => Word.Of(token).Is(Rparen);

    private static Payload Add(in ScriptTerm open, Pattern part)
    {
        var parts = (List<Pattern>?)open.Payload.Detail ?? [];
        parts.Add(part);
        return Payload.Holding(parts);
    }

    private static Pattern Close(in ScriptTerm open) => (List<Pattern>?)open.Payload.Detail switch
    {
        null => throw new InputException("found '()', wanted a name in it: every function takes one argument"),
        [var only] => only,
        var parts => new Pattern([.. parts]),
    };
}
