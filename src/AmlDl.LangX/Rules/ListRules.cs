using AmlDl.LangX.Values;
using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.ArithmeticRules;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary>Lists written <c>[1; 2;]</c> or <c>[1, 2]</c>, and indexes.</summary>
internal static class ListRules
{
    public static ScriptRule[] All() =>
    [
        new(Lbrack, Rbrack, Value, Infinity, (in _, in _, _) => new(ScriptValue.List())),

        // A bracket has priority 0, so it can take a value only after a semicolon has lowered it.
        new(Lbrack, Value, LbrackValue, First, KeepRight),
        new(LbrackValue, Value, LbrackValue, First, AddItem),
        new(LbrackValue, Rbrack, Value, Infinity, (in items, in _, _) => ListOf(items.Payload)),

        .. Closing(Rbrack, RbrackValue),
        new(CommaValue, RbrackValue, ListRbrack, Second, ProductRules.Gather),
        new(CommaValue, Rbrack, ListRbrack, Second, KeepLeft),
        new(Lbrack, RbrackValue, Value, Infinity, (in _, in item, _) => ListOf(item.Payload)),
        new(Lbrack, ListRbrack, Value, Infinity, (in _, in items, _) => ListOf(items.Payload)),

        new(Period, Value, Kinds.Index, Of(0), (in _, in index, _) =>
            index.Payload.Value.Content is null
                ? index.Payload
                : throw index.Payload.Value.Unwanted("a number as an index")),
        new(Value, Kinds.Index, Value, First, (in list, in index, run) =>
        {
            run.Position = index.Position;
            return new(ItemAt(list.Payload.Value, index.Payload.Value.Number));
        }),
    ];

    public static ScriptValue ItemAt(ScriptValue list, double index)
    {
        var items = list.Content switch
        {
            ItemList found => found,
            ScriptValue[] => throw list.Unwanted("a list to index; take a product apart with let (a, b) = p;"),
            _ => throw list.Unwanted("a list to index"),
        };
        var item = items.Items[items.Position(index)];
        return list.Type.Item is { } label ? item.Labelled(label) : item;
    }

    private static Payload AddItem(in ScriptTerm items, in ScriptTerm item, ScriptReducer run)
    {
        var first = items.Payload.Detail is List<ScriptValue> values ? values[0] : items.Payload.Value;
        if (!item.Payload.Value.Type.Matches(first.Type))
        {
            var wanted = $"wanted an item of type {first.Type}, not {item.Payload.Value.Type}";
            throw StuckRules.Stuck(items, item, run, wanted);
        }

        return ProductRules.Gather(items, item, run);
    }

    private static Payload ListOf(in Payload items) => new(ScriptValue.List(ProductRules.Gathered(items)));
}
