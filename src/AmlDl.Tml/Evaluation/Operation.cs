using System.Runtime.CompilerServices;
using AmlDl.Tml.Storage;

namespace AmlDl.Tml.Evaluation;

/// <summary>
/// One level of a join. It reads the registers that earlier levels set, and sets its own once for each way to hold.
/// </summary>
internal abstract class Operation
{
    /// <summary>Called before each run of the join, when the database has changed.</summary>
    public virtual void Prepare()
    {
    }

    public abstract bool First(int[] registers);

    public virtual bool Next(int[] registers) => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(ReadOnlySpan<int> values, int[] sources, Span<int> tuple)
    {
        for (var i = 0; i < sources.Length; i++)
        {
            tuple[i] = values[sources[i]];
        }
    }
}

/// <summary>Which columns of a row set a register, and which must then equal one.</summary>
internal sealed class RowPattern((int Column, int Register)[] sets, (int Column, int Register)[] checks)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Match(ReadOnlySpan<int> row, int[] registers)
    {
        foreach (var (column, register) in sets)
        {
            registers[register] = row[column];
        }

        foreach (var (column, register) in checks)
        {
            if (registers[register] != row[column])
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A relation as one literal reads it: all of it, or only what was there before the last step.</summary>
internal readonly record struct RelationView(Relation Relation, bool IsOldOnly)
{
    public int Limit => IsOldOnly ? Relation.Old : Relation.Visible;
}

/// <summary>Goes through a range of rows: those of a view, or those that it is aimed at.</summary>
internal sealed class Scan(RowPattern pattern, RelationView? view) : Operation
{
    private TupleSet tuples = null!;
    private int start;
    private int end;
    private int row;

    public void Aim(TupleSet source, int firstRow, int endRow)
    {
        tuples = source;
        start = firstRow;
        end = endRow;
    }

    public override void Prepare()
    {
        if (view is { } whole)
        {
            Aim(whole.Relation.Tuples, 0, whole.Limit);
        }
    }

    public override bool First(int[] registers)
    {
        row = start - 1;
        return Next(registers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Next(int[] registers)
    {
        while (++row < end)
        {
            if (tuples.IsLive(row) && pattern.Match(tuples[row], registers))
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>Goes through the rows that agree with the registers in an index's columns.</summary>
internal sealed class Lookup(RelationView view, ColumnIndex index, int[] sources, RowPattern pattern) : Operation
{
    private readonly TupleSet tuples = view.Relation.Tuples;
    private readonly int[] key = new int[sources.Length];
    private int limit;
    private int row;

    public override void Prepare()
    {
        limit = view.Limit;
        index.Extend(limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool First(int[] registers)
    {
        Gather(registers, sources, key);
        return Settle(index.First(key), registers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Next(int[] registers) => Settle(index.Next(row), registers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Settle(int candidate, int[] registers)
    {
        while (candidate >= limit || (candidate >= 0 && !pattern.Match(tuples[candidate], registers)))
        {
            candidate = index.Next(candidate);
        }

        row = candidate;
        return candidate >= 0;
    }
}

/// <summary>Tests whether the tuple in the registers is present, or absent.</summary>
internal sealed class Presence(RelationView view, int[] sources, bool isWanted) : Operation
{
    private readonly int[] tuple = new int[sources.Length];

    public override bool First(int[] registers)
    {
        Gather(registers, sources, tuple);
        return view.Relation.Holds(tuple, view.Limit) == isWanted;
    }
}

/// <summary>A built-in that holds in one way at most, and may set a register as it does.</summary>
internal sealed class Calculation(Func<int[], bool> holds) : Operation
{
    public override bool First(int[] registers) => holds(registers);
}

/// <summary>Sets a register to each of some candidates, which may depend on the other registers.</summary>
/// <param name="register">The register to set.</param>
/// <param name="only">Gives the one candidate worth trying, or null if all must be tried.</param>
/// <param name="count">Gives the number of candidates.</param>
/// <param name="candidate">Gives the candidate at a position.</param>
internal sealed class Enumeration(int register, Func<int[], int?>? only, Func<long> count, Func<long, int> candidate)
    : Operation
{
    private long next;
    private long end;

    public override bool First(int[] registers)
    {
        next = 0;
        end = 0;
        if (only?.Invoke(registers) is { } value)
        {
            registers[register] = value;
            return true;
        }

        end = count();
        return Next(registers);
    }

    public override bool Next(int[] registers)
    {
        if (next >= end)
        {
            return false;
        }

        registers[register] = candidate(next++);
        return true;
    }
}
