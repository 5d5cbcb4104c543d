using AmlDl.Core.Circuits;
using AmlDl.Core.Ordering;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Duples;

/// <summary>
/// A test of the numbers in one cell of the input, which are given as a row with a slot for each input.
/// </summary>
internal abstract record Test(Scale Scale) : Node
{
    public virtual int Rank => Scale.Rank;

    public abstract bool Holds(ReadOnlySpan<double> row);
}

internal sealed record Threshold(Scale Scale, Relation Relation, double Number) : Test(Scale)
{
    public override bool Holds(ReadOnlySpan<double> row) => Relation.Holds(row[Scale.Slot], Number);
}

internal sealed record Wholeness(Scale Scale) : Test(Scale)
{
    public override bool Holds(ReadOnlySpan<double> row) => double.IsInteger(row[Scale.Slot]);
}

/// <summary>
/// A comparison of two inputs. The duples know only that exactly one of less, equal and greater holds.
/// </summary>
internal sealed record Comparison(Scale Scale, Relation Relation, Scale Other) : Test(Scale)
{
    public override int Rank => Math.Max(Scale.Rank, Other.Rank);

    public override bool Holds(ReadOnlySpan<double> row) => Relation.Holds(row[Scale.Slot], row[Other.Slot]);
}

/// <summary>Holds when <paramref name="Body"/> does in some cell, which need not be the cell asked about.</summary>
internal sealed record SomeCell(int Body, int Rank) : Node;

/// <summary>Holds when an operand that might lack it has the cell that is asked about.</summary>
internal sealed record Presence(Operand Of) : Node;
