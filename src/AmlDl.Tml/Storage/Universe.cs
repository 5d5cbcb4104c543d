using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Storage;

/// <summary>
/// What an unbound variable ranges over: the integers from 0 to the largest mentioned, and the symbols and characters
/// mentioned. It is fixed once the input is read. A part of it that holds only a range of integers is one too.
/// </summary>
internal sealed class Universe
{
    private readonly ValueTable values;
    private readonly long lowest;
    private readonly int[] others;

    public Universe(ValueTable values)
        : this(values, 0, values.LargestMentioned, [.. NonIntegers(values)])
    {
    }

    private Universe(ValueTable values, long lowest, long highest, int[] others)
    {
        this.values = values;
        this.lowest = lowest;
        this.others = others;
        Highest = highest;
        Count = (long)Int128.Min(Int128.Max(0, (Int128)highest - lowest + 1) + others.Length, long.MaxValue);
    }

    public long Highest { get; }

    /// <summary>The number of values, or <see cref="long.MaxValue"/> if there are more.</summary>
    public long Count { get; }

    public int this[long index] =>
        index < others.Length ? others[index] : values.IdOf(Value.Integer(lowest + index - others.Length));

    /// <summary>The part that holds the integers from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public Universe Integers(long low = 0, long high = long.MaxValue) =>
        new(values, Math.Max(lowest, low), Math.Min(Highest, high), []);

    public bool Contains(int id)
    {
        var value = values[id];

        // Ids rise in order of interning, and whatever was interned later was computed and not mentioned.
        return value.Kind == ValueKind.Integer
            ? value.Number >= lowest && value.Number <= Highest
            : others.Length > 0 && id <= others[^1];
    }

    /// <summary>Whether the universe would be larger if the program spelled out <paramref name="value"/>.</summary>
    public bool WouldGrowBy(Value value) =>
        value.Kind == ValueKind.Integer ? value.Number > Highest : !Contains(values.IdOf(value));

    /// <summary>The fewest values whose mention gives this universe.</summary>
    public IEnumerable<Value> Generators() =>
        others.Select(id => values[id]).Concat(Highest < 0 ? [] : [Value.Integer(Highest)]);

    private static IEnumerable<int> NonIntegers(ValueTable values) =>
        Enumerable.Range(0, values.Interned.Count)
            .Where(index => values.Interned[index].Kind != ValueKind.Integer)
            .Select(ValueTable.IdAt);
}
