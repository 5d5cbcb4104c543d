using AmlDl.LangX.Running;
using AmlDl.LangX.Syntax;
using AmlDl.LangX.Values;
using static AmlDl.LangX.Reduction.ResultPriority;
using static AmlDl.LangX.Rules.Kinds;

namespace AmlDl.LangX.Rules;

/// <summary>What a <c>let</c> assigns: a pattern, or a name and the indexes after it.</summary>
internal sealed record Target(Pattern Pattern)
{
    public List<double>? Indexes { get; set; }

    public override string ToString() =>
        $"{Pattern}{string.Concat(Indexes?.Select(i => $".{ValueText.Number(i)}") ?? [])}";
}

/// <summary>The three forms of <c>let</c>. Each writes the top frame.</summary>
internal static class VariableRules
{
    public static ScriptRule[] All() =>
    [
        new(Let, Printable, LetVar, Infinity, (in let, in name, run) =>
            Payload.Holding(new Target(new Pattern(CaptureRules.NameAfter(let, name, run)))))
        {
            When = (in _, in token) => !Word.Of(token).Is(Lparen),
        },
        new(Let, Lparen, LetParen, Infinity, (in _, in _, run) => CaptureRules.SetCapturing(run, true)),
        new(LetVar, Kinds.Index, LetVar, First, AddIndex)
        {
            When = (in target, in _) => TargetOf(target).Pattern.Name is not null,
        },
        new(LetVar, Equal, LetEq, MinusInfinity, ArithmeticRules.KeepLeft),
        new(LetEq, Value, Nothing, First, Assign),
    ];

    private static Target TargetOf(in ScriptTerm term) => (Target)term.Payload.Detail!;

    private static Payload AddIndex(in ScriptTerm target, in ScriptTerm index, ScriptReducer run)
    {
        (TargetOf(target).Indexes ??= []).Add(index.Payload.Value.Number);
        return target.Payload;
    }

    private static Payload Assign(in ScriptTerm left, in ScriptTerm right, ScriptReducer run)
    {
        var target = TargetOf(left);
        var value = right.Payload.Value;
        if (target.Indexes is { } indexes)
        {
            value = Replace(run.State.Find(target.Pattern.Name!), indexes, value);
        }

        run.State.Scope = target.Pattern.Bind(value, run.State.Scope);
        return default;
    }

    /// <summary>A copy of nested lists with another item at the end of a path of indexes.</summary>
    private static ScriptValue Replace(ScriptValue outermost, List<double> indexes, ScriptValue item)
    {
        List<ScriptValue> path = [outermost];
        foreach (var index in indexes)
        {
            path.Add(ListRules.ItemAt(path[^1], index));
        }

        item.CheckItemOf(path[^1].Type);
        for (var i = indexes.Count - 1; i >= 0; i--)
        {
            item = new ScriptValue(path[i].Type, path[i].AsList().With((int)indexes[i], item));
        }

        return item;
    }
}
