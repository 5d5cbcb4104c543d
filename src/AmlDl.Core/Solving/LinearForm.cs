namespace AmlDl.Core.Solving;

/// <summary>A term of a sum: the weight counts when the literal holds.</summary>
internal readonly record struct Weighted(int Literal, long Weight);

/// <summary>
/// A weighted sum as a constant and positive weights on distinct variables, heaviest first. The sizes of all weights
/// together must fit in 63 bits, so that no part of a sum can overflow.
/// </summary>
internal sealed class LinearForm
{
    public const string Rule = "without their signs, the weights may add up to 9,223,372,036,854,775,807 at most";

    /// <exception cref="OverflowException">The weights break the <see cref="Rule"/>.</exception>
    public LinearForm(ReadOnlySpan<Weighted> terms)
    {
        var room = long.MaxValue;
        var sorted = terms.ToArray();
        if (!Array.TrueForAll(sorted, term => TryTake(term.Weight, ref room)))
        {
            throw new OverflowException(Rule);
        }

        Array.Sort(sorted, static (a, b) => a.Literal.CompareTo(b.Literal));
        var count = 0;
        for (var i = 0; i < sorted.Length;)
        {
            var variable = Literal.Variable(sorted[i].Literal);
            long ifTrue = 0, ifFalse = 0;
            for (; i < sorted.Length && Literal.Variable(sorted[i].Literal) == variable; i++)
            {
                (Literal.Value(sorted[i].Literal) ? ref ifTrue : ref ifFalse) += sorted[i].Weight;
            }

            Least += Math.Min(ifTrue, ifFalse);
            if (ifTrue != ifFalse)
            {
                sorted[count++] = new Weighted(Literal.Of(variable, ifTrue > ifFalse), Math.Abs(ifTrue - ifFalse));
                Range += Math.Abs(ifTrue - ifFalse);
            }
        }

        Terms = count == sorted.Length ? sorted : sorted[..count];
        if (Array.Exists(Terms, term => term.Weight != Terms[0].Weight))
        {
            Array.Sort(Terms, static (a, b) =>
                a.Weight == b.Weight ? a.Literal - b.Literal : b.Weight.CompareTo(a.Weight));
        }
    }

    public Weighted[] Terms { get; }

    /// <summary>The value when no term holds.</summary>
    public long Least { get; }

    /// <summary>The weights together.</summary>
    public long Range { get; }

    /// <summary>Takes the size of a weight off the room, which starts at <see cref="long.MaxValue"/>.</summary>
    public static bool TryTake(long weight, ref long room) =>
        weight != long.MinValue && (room -= Math.Abs(weight)) >= 0;

    public static Weighted[] Negated(ReadOnlySpan<Weighted> terms)
    {
        var negated = new Weighted[terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            negated[i] = terms[i] with { Weight = checked(-terms[i].Weight) };
        }

        return negated;
    }

    /// <summary>The value of a sum when each variable has the value at its place.</summary>
    public static long ValueOf(ReadOnlySpan<Weighted> terms, bool[] values)
    {
        var value = 0L;
        foreach (var (literal, weight) in terms)
        {
            value += values[Literal.Variable(literal)] == Literal.Value(literal) ? weight : 0;
        }

        return value;
    }

    /// <summary>What the terms may add if the sum is to be at most a bound: from -1 to <see cref="Range"/>.</summary>
    public long RoomBelow(long most) => most < Least ? -1 : most >= Least + Range ? Range : most - Least;
}
