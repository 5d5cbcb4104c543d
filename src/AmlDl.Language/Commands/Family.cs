using AmlDl.Core.Text;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>
/// A family is a recipe: an operation on operands, some of which are families, with iterators at the bottom. Its
/// members are made only while a <see cref="FamilyWalk"/> runs through them.
/// </summary>
internal class Family : IFamily
{
    private readonly Budget budget;

    /// <summary>The family of <paramref name="operation"/> on each member of the operands.</summary>
    public Family(object[] operands, Func<object[], object> operation, Budget budget)
    {
        this.budget = budget;
        Operands = operands;
        Operation = operation;
        foreach (var operand in operands)
        {
            if (operand is Family family)
            {
                Height = Math.Max(Height, family.Height + 1);
                family.Leaders.ForEach(Meet);
            }
        }

        budget.Spend(16);
        budget.CheckDepth(Math.Max(Height, Leaders.Count), "nested families");
    }

    public object[] Operands { get; }

    /// <summary>Makes a member from the operands' members. It must not keep or change the array.</summary>
    public Func<object[], object> Operation { get; }

    /// <summary>For each index, slowest first, the first iterator met with it. That one decides the length.</summary>
    public List<Iterator> Leaders { get; } = [];

    /// <summary>Whether this is a family of <c>M</c>, whose operands a duple can take in its place.</summary>
    public bool IsMerge { get; init; }

    private int Height { get; }

    public static bool AnyIn(object?[] operands)
    {
        foreach (var operand in operands)
        {
            if (operand is Family)
            {
                return true;
            }
        }

        return false;
    }

    public Items Members()
    {
        var walk = new FamilyWalk([this], budget);
        budget.Items(walk.Count(budget.Limits.MaxConstants));
        var members = new List<object>();
        walk.Run(() => members.Add(walk.Current[0]));
        return new Items(members);
    }

    protected void Meet(Iterator iterator)
    {
        budget.Spend(1 + Leaders.Count);
        var leader = Leaders.Find(known => known.Label == iterator.Label);
        if (leader is null)
        {
            Leaders.Add(iterator);
        }
        else if (leader.Operands[0] is Sequence first
            && iterator.Operands[0] is Sequence second && first.Count != second.Count)
        {
            throw iterator.Unequal(first.Count, second.Count);
        }
    }
}

/// <summary>What <c>T</c> gives. Its one operand is a sequence, or a family of sequences to iterate inside.</summary>
internal sealed class Iterator : Family
{
    public Iterator(object source, string label, Budget budget)
        : base([source], operands => operands[0], budget)
    {
        Label = label;
        Meet(this);
    }

    /// <summary>The index as messages show it: a word, or "index 1" for a number.</summary>
    public string Label { get; }

    /// <summary>The variable that the index came from, if it did.</summary>
    public string? Variable { get; init; }

    /// <summary>Whether its length is the same for every value of the indexes outside it.</summary>
    public bool IsEven => Operands[0] is Sequence;

    public InputException Unequal(int first, int second) => new(
        $"families over {(Label.Contains(' ') ? "" : "index ")}{Label} move together, so they must be equally long; "
        + $"found lengths {Phrase.Number(first)} and {Phrase.Number(second)}");
}

/// <summary>The integer in a variable that was given to <c>T</c> as its index.</summary>
internal sealed record IndexVariable(string Name, long Index);
