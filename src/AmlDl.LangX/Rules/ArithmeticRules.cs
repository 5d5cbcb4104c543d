using AmlDl.LangX.Reduction;
using AmlDl.LangX.Values;
using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary>Operators, parentheses, and the signs that end an expression.</summary>
internal static class ArithmeticRules
{
    public static ScriptAction KeepLeft { get; } = (in left, in _, _) => left.Payload;

    public static ScriptAction KeepRight { get; } = (in _, in right, _) => right.Payload;

    private static ScriptAction Attach { get; } = (in left, in op, _) => new(left.Payload.Value, op.Payload.Detail);

    // The right term keeps its kind and detail, so the same action folds an operator into whatever ends its operand.
    private static ScriptAction Fold { get; } =
        (in left, in right, _) => new(Calculate(left.Payload, right.Payload.Value), right.Payload.Detail);

    public static ScriptRule[] All() =>
    [
        new(Value, End, Value, MinusInfinity, KeepLeft),
        new(Value, Op, OpValue, Second, Attach),
        new(Value, Pop, OpValue, Of(1), Attach) { StandsAtRight = true },
        new(OpValue, OpValue, OpValue, Second, Fold),
        new(OpValue, Value, Value, Second, Fold),
        new(Pop, Value, Value, Second, (in op, in right, _) => new(OperatorOf(op.Payload).Prefix!(right.Payload.Value)))
        {
            StandsAtRight = false,
        },
        .. Closing(Rparen, RparenValue),
        new(Lparen, RparenValue, Value, First, KeepRight),
    ];

    /// <summary>
    /// The rules by which a sign takes the value before it and settles the operators that wait for it.
    /// </summary>
    public static ScriptRule[] Closing(TermKind sign, TermKind signWithValue) =>
    [
        new(Value, sign, signWithValue, Second, KeepLeft),
        new(OpValue, signWithValue, signWithValue, Second, Fold),
    ];

    private static Operator OperatorOf(in Payload payload) => (Operator)payload.Detail!;

    private static ScriptValue Calculate(in Payload pending, in ScriptValue right)
    {
        var op = OperatorOf(pending);
        return pending.Value.Type.Matches(right.Type) || op.TakesMixedTypes
            ? op.Infix(pending.Value, right)
            : throw Mismatch(pending.Value, op, right);
    }

    private static InputException Mismatch(ScriptValue left, Operator op, ScriptValue right)
    {
        var hint = (left.Type, right.Type) switch
        {
            var (a, b) when a == ScriptType.List || b == ScriptType.List => "; give [] a type, as in [] : (List Num)",
            _ when left.Content is Closure or Primitive && op.Prefix is not null =>
                "; to pass a negative, write f (-1)",
            _ when left.Content is string || right.Content is string => "; 'text' turns a value into a text",
            _ => "",
        };
        var wanted = $"wanted operands of one type, not {left.Type} and {right.Type}{hint}";
        var pending = $"{ValueText.Brief(left)} {op.Symbol}";
        return new InputException(StuckRules.Message(pending, ValueText.Brief(right), wanted));
    }
}
