using AmlDl.LangX.Values;

namespace AmlDl;

/// <summary>
/// A Lang-X value, as a host's operators and primitives take and give it. It never changes. Reading it as what it is
/// not throws <see cref="InputException"/>, which the script's author sees with its position and call stack.
/// </summary>
public readonly struct ScriptValue
{
    private readonly ScriptType? type;

    internal ScriptValue(ScriptType type, object? content, double number = 0)
    {
        this.type = type;
        Content = content;
        Number = number;
    }

    /// <summary>
    /// The label that rules match. A script can change it, so what the value holds is told by its content.
    /// </summary>
    internal ScriptType Type => type ?? ScriptType.Num;

    /// <summary>Null for a number; a string, an item list, an array for a product, or another object.</summary>
    internal object? Content { get; }

    internal double Number { get; }

    /// <summary>False for the default value, which a host sees as the number 0.</summary>
    internal bool IsSet => type is not null;

    /// <summary>A number.</summary>
    public static implicit operator ScriptValue(double number) => new(ScriptType.Num, null, number);

    /// <summary>The number 1 or 0.</summary>
    public static implicit operator ScriptValue(bool truth) => truth ? 1.0 : 0.0;

    /// <summary>A text.</summary>
    public static implicit operator ScriptValue(string text) =>
        new(ScriptType.Text, text ?? throw new ArgumentNullException(nameof(text)));

    /// <summary>A list of items, which must be of one type.</summary>
    public static ScriptValue List(params IEnumerable<ScriptValue> items)
    {
        ScriptValue[] all = [.. items];
        if (all.Length == 0)
        {
            return new ScriptValue(ScriptType.List, ItemList.Empty);
        }

        foreach (var item in all)
        {
            item.CheckItemOf(all[0].Type);
        }

        return ListOf(all[0].Type, all);
    }

    /// <summary>A product of two parts or more.</summary>
    public static ScriptValue Product(params ReadOnlySpan<ScriptValue> parts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(parts.Length, 2, nameof(parts));
        var types = new ScriptType[parts.Length];
        for (var i = 0; i < types.Length; i++)
        {
            types[i] = parts[i].Type;
        }

        return new ScriptValue(ScriptType.Product.Of(types), parts.ToArray());
    }

    /// <summary>The number that this is.</summary>
    public double AsNumber() => Content is null ? Number : throw Unwanted("a number");

    /// <summary>The text that this is.</summary>
    public string AsText() => Content as string ?? throw Unwanted("a text");

    /// <summary>The items of a list, or the parts of a product.</summary>
    public IReadOnlyList<ScriptValue> AsItems() => (Items ?? throw Unwanted("a list or a product")).AsReadOnly();

    /// <summary>The value as a script prints it.</summary>
    public override string ToString() => ValueText.Full(this, Limits.Default);

    internal ArraySegment<ScriptValue>? Items => Content switch
    {
        ItemList list => list.Items,
        ScriptValue[] parts => new ArraySegment<ScriptValue>(parts),
        _ => default(ArraySegment<ScriptValue>?),
    };

    internal static ScriptValue Of(ScriptType type) => new(ScriptType.Type, type);

    internal static ScriptValue ListOf(ScriptType item, IEnumerable<ScriptValue> items) =>
        new(ScriptType.List.Of(item), new ItemList([.. items]));

    internal ScriptValue Labelled(ScriptType label) => new(label, Content, Number);

    internal ItemList AsList() => Content as ItemList ?? throw Unwanted("a list");

    internal T As<T>(ScriptType wanted)
        where T : class => Content as T ?? throw Unwanted(wanted.Noun);

    internal int AsWhole(int least = 0, int most = int.MaxValue) =>
        Content is null && double.IsInteger(Number) && Number >= least && Number <= most
            ? (int)Number
            : throw Unwanted($"a whole number from {ValueText.Number(least)} to {ValueText.Number(most)}");

    internal void CheckItemOf(ScriptType item)
    {
        if (!Type.Matches(item))
        {
            throw Unwanted($"an item of type {item}, since all items of a list have one type");
        }
    }

    internal InputException Unwanted(string wanted) => new($"found {ValueText.Described(this)}, wanted {wanted}");
}
