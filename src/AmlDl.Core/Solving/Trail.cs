using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>When and why a variable got its value. <see cref="Reason"/> says how to read the last.</summary>
internal readonly record struct Assignment(int Level, int Position, int Reason);

/// <summary>Why a literal holds, as one number. From 0 up it is the place of a clause in the store.</summary>
internal static class Reason
{
    /// <summary>A decision, an assumption or a fact.</summary>
    public const int None = -1;

    /// <summary>One false literal is the whole reason, as in a clause of two.</summary>
    public static int OfLiteral(int literal) => -2 - (2 * literal);

    public static int OfSum(int sum) => -3 - (2 * sum);

    /// <summary>For a reason below <see cref="None"/>: whether it is a sum, and not a literal.</summary>
    public static bool IsSum(int reason) => (reason & 1) != 0;

    /// <summary>The literal or the sum.</summary>
    public static int Subject(int reason) => (-2 - reason) >> 1;
}

/// <summary>The literals that hold so far, in order and by decision level. Level 0 has the facts.</summary>
internal sealed class Trail
{
    /// <summary>Makes room before the literals for <see cref="Literal.None"/>, which is always false.</summary>
    public const int ValueOffset = 1;

    private sbyte[] values = [-1];
    private Assignment[] assignments = [];
    private int[] literals = [];
    private int[] levelStarts = new int[4];

    public int VariableCount { get; private set; }

    public int Count { get; private set; }

    public int Level { get; private set; }

    /// <summary>For each literal from the offset on, 1 if it holds, -1 if its opposite does, and otherwise 0.</summary>
    public sbyte[] Values => values;

    public Assignment[] Assignments => assignments;

    public int this[int position] => literals[position];

    public void AddVariables(int count)
    {
        VariableCount += count;
        SetList.Grow(ref values, ValueOffset + (2L * VariableCount));
        SetList.Grow(ref assignments, VariableCount);
        SetList.Grow(ref literals, VariableCount);
        SetList.Grow(ref levelStarts, VariableCount + 2L);
    }

    public bool Holds(int literal) => values[ValueOffset + literal] > 0;

    public bool Fails(int literal) => values[ValueOffset + literal] < 0;

    public bool IsOpen(int literal) => values[ValueOffset + literal] == 0;

    public int LevelOf(int literal) => assignments[Literal.Variable(literal)].Level;

    public int PositionOf(int literal) => assignments[Literal.Variable(literal)].Position;

    public int ReasonOf(int literal) => assignments[Literal.Variable(literal)].Reason;

    /// <summary>How many literals the levels up to this one have.</summary>
    public int CountUpTo(int level) => level < Level ? levelStarts[level] : Count;

    public ReadOnlySpan<int> UpTo(int level) => literals.AsSpan(0, CountUpTo(level));

    /// <summary>The literals that were assigned after <paramref name="level"/>. The first is a decision.</summary>
    public ReadOnlySpan<int> Above(int level) => literals.AsSpan(CountUpTo(level)..Count);

    public void OpenLevel() => levelStarts[Level++] = Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int literal, int reason)
    {
        values[ValueOffset + literal] = 1;
        values[ValueOffset + Literal.Not(literal)] = -1;
        assignments[Literal.Variable(literal)] = new Assignment(Level, Count, reason);
        literals[Count++] = literal;
    }

    public void ReplaceReason(int literal, int reason)
    {
        ref var assignment = ref assignments[Literal.Variable(literal)];
        assignment = assignment with { Reason = reason };
    }

    public void BackTo(int level)
    {
        foreach (var literal in Above(level))
        {
            values[ValueOffset + literal] = 0;
            values[ValueOffset + Literal.Not(literal)] = 0;
        }

        Count = CountUpTo(level);
        Level = Math.Min(Level, level);
    }
}
