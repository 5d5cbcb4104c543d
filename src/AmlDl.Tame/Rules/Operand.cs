using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Rules;

/// <summary>Something that a match can read: an input, a constant, or a classification's yield.</summary>
internal abstract class Operand(string name, Place place)
{
    /// <summary>The name that matches use. For a classification it is the yield's.</summary>
    public string Name { get; } = name;

    public Place Place { get; } = place;

    public int Rank { get; set; }

    /// <summary>The position among the rule set's inputs, or among its classifications.</summary>
    public int Index { get; set; }
}

/// <summary>A param, or a calculated value, which is given like one.</summary>
internal sealed class Input(string name, Place place, Domain type) : Operand(name, place)
{
    public Domain Type { get; } = type;

    /// <summary>The default that the package states, if it does.</summary>
    public double? StatedDefault { get; init; }

    public double Default => StatedDefault ?? 0;

    public bool IsCalculated { get; init; }

    /// <summary>Whether this is the switch that turns assertions off. The analysis leaves it at its default.</summary>
    public bool IsSwitch => Name == "assert_ignore";
}

/// <summary>A named constant, an item of an enum, or a literal.</summary>
internal sealed class Constant : Operand
{
    public Constant(string name, Place place, Value value)
        : base(name, place)
    {
        Value = value;
        Rank = value.Rank;
    }

    public Value Value { get; }

    /// <summary>A scalar's number.</summary>
    public double Number => Value[0, 0] ?? 0;

    /// <summary>Whether it was written as <c>c:const</c>, and not by a name.</summary>
    public bool IsInline { get; init; }
}
