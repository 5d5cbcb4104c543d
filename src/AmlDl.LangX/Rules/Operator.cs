using AmlDl.LangX.Values;

namespace AmlDl.LangX.Rules;

/// <summary>A left-associative operator between two values.</summary>
internal sealed record Operator(string Symbol, int Priority, Func<ScriptValue, ScriptValue, ScriptValue> Infix)
{
    /// <summary>What it does when no value stands before it, if it may stand so.</summary>
    public Func<ScriptValue, ScriptValue>? Prefix { get; init; }

    public bool TakesMixedTypes { get; init; }

    public static Operator[] Standard(Limits limits) =>
    [
        new("*", 2, (a, b) => a.AsNumber() * b.AsNumber()),
        new("/", 2, (a, b) => a.AsNumber() / Divisor(b)),
        new("+", 1, (a, b) => Summand(a) + b.AsNumber()),
        new("-", 1, (a, b) => a.AsNumber() - b.AsNumber()) { Prefix = Negate },
        new("@", 1, (a, b) => Join(a, b, limits)),
        new("==", 0, (a, b) => ValueEquality.Same(a, b)),
        new("!=", 0, (a, b) => !ValueEquality.Same(a, b)),
        new("<", 0, (a, b) => Order(a, b) < 0),
        new("<=", 0, (a, b) => Order(a, b) <= 0),
        new(">", 0, (a, b) => Order(a, b) > 0),
        new(">=", 0, (a, b) => Order(a, b) >= 0),
    ];

    public static double Divisor(ScriptValue value) =>
        value.AsNumber() != 0 ? value.Number : throw new InputException("found a division by 0");

    /// <summary>Orders two numbers, or two texts by their UTF-16 units.</summary>
    public static int Order(ScriptValue left, ScriptValue right) => left.Content switch
    {
        null => left.Number.CompareTo(right.AsNumber()),
        string text => string.CompareOrdinal(text, right.AsText()),
        _ => throw left.Unwanted("a number or a text to compare"),
    };

    private static double Summand(ScriptValue value) =>
        value.Content is string or ItemList
            ? throw value.Unwanted("a number; '@' joins texts and lists")
            : value.AsNumber();

    private static ScriptValue Negate(ScriptValue value) =>
        value.Content is null
            ? -value.Number
            : throw value.Unwanted("a number after '-', which takes the very next value: write -(xs.0) or -(f x)");

    private static ScriptValue Join(ScriptValue left, ScriptValue right, Limits limits)
    {
        switch (left.Content)
        {
            case string text:
                ValueText.CheckLength((long)text.Length + right.AsText().Length, limits);
                return text + right.AsText();
            case ItemList list:
                ItemList.CheckLength((long)list.Count + right.AsList().Count, limits);
                return new ScriptValue(left.Type, list.Concat(right.AsList()));
            default:
                throw left.Unwanted("a list or a text to join");
        }
    }
}
