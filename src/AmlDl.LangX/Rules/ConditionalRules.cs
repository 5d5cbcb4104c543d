using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.CaptureRules;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary><c>if</c> takes its condition, captures two blocks, and emits one of them.</summary>
internal static class ConditionalRules
{
    public static ScriptRule[] All() =>
    [
        new(If, Value, IfBool, First, TakeCondition),
        new(IfBool, Code, IfThen, First, (in condition, in code, _) =>
            new(condition.Payload.Value, code.Payload.Detail)),
        new(IfThen, Code, Chosen, First, (in first, in second, run) =>
        {
            var chosen = first.Payload.Value.Number != 0 ? first.Payload : second.Payload;
            run.Emit(TokensOf(chosen), BlockRules.Opener(Branch, first.Position));
            return SetCapturing(run, false);
        }),
        new(Branch, RbraceValue, Value, Infinity, ArithmeticRules.KeepRight),
        new(Branch, Rbrace, BranchEnd, Infinity, ArithmeticRules.KeepLeft),
        new(Chosen, Value, Value, First, ArithmeticRules.KeepRight),
        new(Chosen, BranchEnd, Finished, MinusInfinity, (in _, in end, run) => BlockRules.LastValue(end, run)),
    ];

    private static Payload TakeCondition(in ScriptTerm keyword, in ScriptTerm condition, ScriptReducer run)
    {
        run.Position = condition.Position;
        return condition.Payload.Value.Content is null
            ? SetCapturing(run, true, condition.Payload)
            : throw condition.Payload.Value.Unwanted(
                "a number as the condition, in parentheses unless it is one token");
    }
}
