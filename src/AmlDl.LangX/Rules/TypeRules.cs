using AmlDl.LangX.Values;
using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary>Types applied to types, and <c>e : T</c>, which relabels a value without checking it.</summary>
internal static class TypeRules
{
    public static ScriptRule[] All() =>
    [
        new(Value, Value, Value, Second, (in type, in argument, _) =>
            new(ScriptValue.Of(TypeOf(type.Payload.Value).Of(TypesOf(argument.Payload.Value)))))
        {
            When = (in left, in _) => left.Payload.Value.Content is ScriptType,
        },
        new(Colon, Value, Typer, Second, (in _, in type, _) => new(ScriptValue.Of(TypeOf(type.Payload.Value)))),
        new(Value, Typer, Value, Second, (in left, in type, _) =>
            new(left.Payload.Value.Labelled(TypeOf(type.Payload.Value))))
        {
            StandsAtRight = false,
        },
    ];

    private static ScriptType TypeOf(ScriptValue value) => value.As<ScriptType>(ScriptType.Type);

    private static ScriptType[] TypesOf(ScriptValue value) =>
        value.Content is ScriptValue[] parts ? Array.ConvertAll(parts, TypeOf) : [TypeOf(value)];
}
