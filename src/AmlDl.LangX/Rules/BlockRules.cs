using AmlDl.LangX.Reduction;
using AmlDl.LangX.Running;
using AmlDl.LangX.Syntax;
using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.ArithmeticRules;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary>
/// Runs of statements: the script, blocks, branches and function bodies. Each starts with an opener of priority minus
/// infinity, which can therefore take a value only once its statement has ended. The closing brace settles what is
/// pending, as a parenthesis does, so a block comes to one value or to none before the terms around it go on.
/// </summary>
internal static class BlockRules
{
    public static ScriptRule[] All() =>
    [
        new(Lbrace, Nothing, Block, MinusInfinity, (in _, in _, run) => Payload.Holding(run.State.Scope)),
        .. Closing(Rbrace, RbraceValue),
        .. Statements(Script),
        .. Statements(Block),
        .. Statements(Branch),
        .. Statements(Body),
        .. Ending(Block, Finished, MinusInfinity, (outside, state) => state.Scope = (Scope)outside!),
        .. Ending(Body, Value, Infinity, (_, state) => state.Return()),

        // No opener took it, so it is no statement but part of an expression.
        new(Finished, Nothing, Value, Infinity, KeepLeft),

        // A call that gives no value leaves its semicolon behind.
        new(Lparen, End, Lparen, First, KeepLeft),
        new(Lbrack, End, Lbrack, First, KeepLeft),
        new(LbrackValue, End, LbrackValue, First, KeepLeft),
    ];

    public static bool IsOpener(TermKind kind) => kind == Script || kind == Block || kind == Branch || kind == Body;

    public static ScriptTerm Opener(TermKind kind, int position) =>
        new(kind, Priority.MinusInfinity, position, default);

    /// <summary>The value that an opener kept from its last statement. Without one, the rule has no result.</summary>
    public static Payload LastValue(in ScriptTerm opener, ScriptReducer run) =>
        opener.Payload.Value.IsSet ? new(opener.Payload.Value) : run.DropResult();

    private static ScriptRule[] Statements(TermKind opener) =>
    [
        new(opener, Value, opener, First, KeepIfLast),
        new(opener, Finished, opener, First, KeepIfLast),
        new(opener, End, opener, First, KeepLeft),
    ];

    private static ScriptRule[] Ending(
        TermKind opener, TermKind afterSemicolon, ResultPriority priority, Action<object?, ScriptState> leave) =>
    [
        new(opener, RbraceValue, Value, Infinity, (in left, in last, run) =>
        {
            leave(left.Payload.Detail, run.State);
            return last.Payload;
        }),
        new(opener, Rbrace, afterSemicolon, priority, (in left, in _, run) =>
        {
            leave(left.Payload.Detail, run.State);
            return LastValue(left, run);
        }),
    ];

    private static Payload KeepIfLast(in ScriptTerm opener, in ScriptTerm statement, ScriptReducer run) =>
        run.Unread is [{ Symbol: Word next }, ..] && next.Is(Rbrace)
            ? new(statement.Payload.Value.Labelled(statement.Payload.Value.Type), opener.Payload.Detail)
            : opener.Payload;
}
