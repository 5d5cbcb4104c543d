using System.Globalization;

namespace AmlDl.Tml.Syntax;

/// <summary>The kinds of value, in the order in which facts are sorted.</summary>
internal enum ValueKind
{
    Integer,
    Character,
    Symbol,
}

/// <summary>An integer, a character (a Unicode code point) or a symbol. Values of different kinds differ.</summary>
internal readonly record struct Value(ValueKind Kind, long Number, string? Text)
{
    /// <summary>Integers, then characters, then symbols; each kind in its own order.</summary>
    public static IComparer<Value> Order { get; } = Comparer<Value>.Create(Compare);

    public static Value Integer(long number) => new(ValueKind.Integer, number, null);

    public static Value Character(int codePoint) => new(ValueKind.Character, codePoint, null);

    public static Value Symbol(string text) => new(ValueKind.Symbol, 0, text);

    /// <summary>A table's cell: an integer if that loses nothing of its spelling, and otherwise a symbol.</summary>
    public static Value OfCell(ReadOnlySpan<char> cell) =>
        cell is not (['+', ..] or ['0', _, ..] or ['-', '0', ..]) && cell is [.., >= '0' and <= '9']
        && long.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? Integer(number)
            : Symbol(cell.ToString());

    public static int Compare(Value left, Value right) =>
        left.Kind != right.Kind ? left.Kind - right.Kind
        : left.Kind == ValueKind.Symbol ? string.CompareOrdinal(left.Text, right.Text)
        : left.Number.CompareTo(right.Number);

    /// <summary>An integer as a <see cref="long"/>, and anything else as its text.</summary>
    public object ToObject() => Kind switch
    {
        ValueKind.Integer => Number,
        ValueKind.Character => char.ConvertFromUtf32((int)Number),
        _ => Text!,
    };

    /// <summary>The value as a program spells it.</summary>
    public override string ToString() => Kind switch
    {
        ValueKind.Integer => Number.ToString(CultureInfo.InvariantCulture),
        ValueKind.Character => Quoting.Quote(char.ConvertFromUtf32((int)Number), '\''),
        _ => Lexemes.IsName(Text) ? Text! : Quoting.Quote(Text!, '"'),
    };
}
