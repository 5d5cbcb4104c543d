using AmlDl.LangX.Rules;
using AmlDl.LangX.Values;

namespace AmlDl.LangX.Primitives;

/// <summary>The list operations that would be slow or impossible to write in Lang-X.</summary>
internal sealed class ListPrimitives(Limits limits)
{
    public Primitive[] All() =>
    [
        new("len", "list", list => (ScriptValue)(list.Content is string text ? text.Length : list.AsList().Count)),
        new("tail", "list", list =>
            list.AsList().Count > 0 ? Drop(list, 1) : throw list.Unwanted("a list with an item")),
        Primitive.OfParts("append", "list, item", a => Append(a[0], a[1])),
        Primitive.OfParts("drop", "list, count", a => Drop(a[0], a[1].AsWhole(0, a[0].AsList().Count))),
        Primitive.OfParts("take", "list, count", a =>
            new ScriptValue(a[0].Type, a[0].AsList().Slice(0, a[1].AsWhole(0, a[0].AsList().Count)))),
        Primitive.OfParts("range", "from, to", a => Range(a[0].AsWhole(-int.MaxValue), a[1].AsWhole(-int.MaxValue))),
        new("sort", "list", list => Sort(list)),
    ];

    private static ScriptValue Drop(ScriptValue list, int count) =>
        new(list.Type, list.AsList().Slice(count, list.AsList().Count - count));

    private static ScriptValue Sort(ScriptValue list)
    {
        var items = list.AsList().Items.ToArray();

        // Array.Sort would wrap a comparer's exception, so what cannot be ordered is refused first.
        foreach (var item in items)
        {
            Operator.Order(items[0], item);
        }

        Array.Sort(items, Operator.Order);
        return new ScriptValue(list.Type, new ItemList(items));
    }

    private ScriptValue Append(ScriptValue list, ScriptValue item)
    {
        var items = list.AsList();
        var type = list.Type.Item is null ? ScriptType.List.Of(items.Items.FirstOrDefault(item).Type) : list.Type;
        item.CheckItemOf(type.Item!);
        ItemList.CheckLength(items.Count + 1L, limits);
        return new ScriptValue(type, items.Append(item));
    }

    private ScriptValue Range(int from, int to)
    {
        var count = Math.Max(0, (long)to - from);
        ItemList.CheckLength(count, limits);
        return ScriptValue.ListOf(ScriptType.Num, Enumerable.Range(from, (int)count).Select(i => (ScriptValue)i));
    }
}
