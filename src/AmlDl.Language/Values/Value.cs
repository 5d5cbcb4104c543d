using AmlDl.Core.Text;

namespace AmlDl.Language.Values;

/// <summary>
/// What all values share. A value is a <see cref="long"/>, <see cref="double"/>, <see cref="bool"/>,
/// <see cref="string"/>, <see cref="None"/>, or one of the classes of this namespace; never null.
/// </summary>
internal static class Value
{
    public static readonly object None = new();

    private static readonly object True = true;
    private static readonly object False = false;
    private static readonly object?[] SmallIntegers = new object?[4096];

    public static object Of(bool value) => value ? True : False;

    public static object Of(long value) =>
        (ulong)value < (ulong)SmallIntegers.Length ? SmallIntegers[value] ??= value : value;

    public static bool IsTrue(object value) => value switch
    {
        bool truth => truth,
        long integer => integer != 0,
        double number => number != 0,
        string text => text.Length > 0,
        Sequence sequence => sequence.Count > 0,
        Dict dict => dict.Count > 0,
        DictView view => view.Dict.Count > 0,
        IntegerRange range => range.Length > 0,
        Word word => IsTrue(word.Meaning),
        _ => value != None,
    };

    /// <summary>An integer's value; booleans count as 1 and 0.</summary>
    public static bool IsInteger(object value, out long integer)
    {
        integer = value is long whole ? whole : value is true ? 1 : 0;
        return value is long or bool;
    }

    public static bool IsNumber(object value, out double number)
    {
        var isInteger = IsInteger(value, out var integer);
        number = value is double real ? real : integer;
        return isInteger || value is double;
    }

    public static long Integer(object value, string role) =>
        IsInteger(value, out var integer) ? integer : throw Mismatch(value, $"an integer {role}");

    /// <summary>The text of a string or a bare word, or null.</summary>
    public static string? TextOf(object value) => value as string ?? (value as Word)?.Text;

    /// <summary>A bare word's declaration; any other value itself.</summary>
    public static object Meaning(object value) => value is Word word ? word.Meaning : value;

    public static InputException Mismatch(object found, string wanted) =>
        new Blame(found).For($"found {Describe(Meaning(found))}, wanted {wanted}");

    public static string Describe(object value) => value switch
    {
        _ when value == None || value is bool => Printer.Brief(value),
        Sequence or Dict => $"a {TypeName(value)} of {Phrase.Count(Iteration.Length(value), "item")}",
        long or double or string or Word or Constant => $"the {TypeName(value)} {Printer.Brief(value)}",
        _ => $"a {TypeName(value)}",
    };

    public static string TypeName(object value) => value switch
    {
        bool => "boolean",
        long => "integer",
        double => "float",
        string or Word => "string",
        Items items => items.IsTuple ? "tuple" : "list",
        Dict dict => dict.IsSet ? "set" : "dict",
        DictView => "view of a dict",
        IntegerRange => "range",
        Generator => "generator",
        Function => "function",
        Constant => "constant",
        Term => "term",
        Vector or Ledger => "vector",
        Module => "module",
        EmbeddingHandle => "Descriptor",
        Duples => "duple",
        CountValue => "count",
        StatedReason => "reason",
        IFamily => "family",
        _ => "None",
    };
}
