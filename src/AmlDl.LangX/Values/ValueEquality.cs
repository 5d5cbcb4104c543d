namespace AmlDl.LangX.Values;

/// <summary>
/// Compares values and types by structure. They may be nested a million deep, or share their parts so that a small
/// one unfolds to an enormous tree, so the walk keeps its own stack and compares no pair of parts twice.
/// </summary>
internal sealed class ValueEquality
{
    private readonly Stack<(object Left, object Right)> open = new();
    private readonly HashSet<(object Left, object Right)> seen = [];

    public static bool Same(ScriptValue left, ScriptValue right) =>
        left.Content is null || right.Content is null
            ? SameNumber(left, right)
            : new ValueEquality().Compare(left.Content, right.Content);

    public static bool Same(ScriptType left, ScriptType right) =>
        left.HasShapeOf(right)
        && (left.Arguments.AsSpan().SequenceEqual(right.Arguments) || new ValueEquality().Compare(left, right));

    private static bool SameNumber(ScriptValue left, ScriptValue right) =>
        left.Content == right.Content && left.Number == right.Number;

    private bool Compare(object left, object right)
    {
        var same = CompareTops(left, right);
        while (same && open.TryPop(out var pair))
        {
            same = CompareTops(pair.Left, pair.Right);
        }

        return same;
    }

    private bool CompareTops(object left, object right) => (left, right) switch
    {
        (ItemList first, ItemList second) => CompareItems(first.Items, second.Items),
        (ScriptValue[] first, ScriptValue[] second) => CompareItems(first, second),
        (ScriptType first, ScriptType second) => CompareTypes(first, second),
        _ => left.Equals(right),
    };

    private bool CompareItems(ReadOnlySpan<ScriptValue> left, ReadOnlySpan<ScriptValue> right)
    {
        if (left.Length != right.Length)
        {
            return false;
        }

        for (var i = 0; i < left.Length; i++)
        {
            if (left[i].Content is { } first && right[i].Content is { } second)
            {
                Postpone(first, second);
            }
            else if (!SameNumber(left[i], right[i]))
            {
                return false;
            }
        }

        return true;
    }

    private bool CompareTypes(ScriptType left, ScriptType right)
    {
        if (!left.HasShapeOf(right))
        {
            return false;
        }

        for (var i = 0; i < left.Arguments.Length; i++)
        {
            Postpone(left.Arguments[i], right.Arguments[i]);
        }

        return true;
    }

    private void Postpone(object left, object right)
    {
        if (left != right && seen.Add((left, right)))
        {
            open.Push((left, right));
        }
    }
}
