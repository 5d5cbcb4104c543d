using System.Runtime.InteropServices;
using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary>Values between commas, and the products that parentheses make of them.</summary>
internal static class ProductRules
{
    /// <summary>Adds the right term's value to those that the left term has gathered.</summary>
    public static ScriptAction Gather { get; } = (in left, in right, _) =>
    {
        var values = Gathered(left.Payload);
        values.Add(right.Payload.Value);
        return Payload.Holding(values);
    };

    public static ScriptRule[] All() =>
    [
        .. ArithmeticRules.Closing(Comma, CommaValue),
        new(CommaValue, CommaValue, CommaValue, Second, Gather),
        new(CommaValue, RparenValue, ListRparen, Second, Gather),
        new(Lparen, ListRparen, Value, Infinity, (in _, in parts, _) =>
            new(ScriptValue.Product(CollectionsMarshal.AsSpan(Gathered(parts.Payload))))),
    ];

    /// <summary>The values of a term that gathers them. It makes no list until it has two.</summary>
    public static List<ScriptValue> Gathered(in Payload payload) =>
        (List<ScriptValue>?)payload.Detail ?? new(4) { payload.Value };
}
