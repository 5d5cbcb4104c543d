using System.Runtime.CompilerServices;
using AmlDl.Tml.Storage;

namespace AmlDl.Tml.Evaluation;

/// <summary>Takes <paramref name="count"/> tuples that stand one after another. Some may be repeats.</summary>
internal delegate void TupleSink(ReadOnlySpan<int> tuples, int count);

/// <summary>
/// Nested loops over operations, run without recursion so that no length of rule can overflow the stack.
/// </summary>
/// <param name="database">What the operations read.</param>
/// <param name="operations">The levels, outermost first.</param>
/// <param name="retreats">
/// For each level, and last for the output: the level to advance once that one is exhausted, or -1 to stop. The levels
/// that it skips set nothing that is read from there on, so advancing them could only repeat the same work.
/// </param>
/// <param name="registers">The variables, and the constants, which are already set.</param>
/// <param name="outputs">The registers that make up a result.</param>
internal sealed class Join(Database database, Operation[] operations, int[] retreats, int[] registers, int[] outputs)
{
    private const int TurnsBetweenChecks = 1 << 16;

    private readonly int[] batch = outputs.Length <= database.Batch.Length ? database.Batch : new int[outputs.Length];
    private int turns;

    /// <summary>Says which rows the join starts from, if it was planned with a seed.</summary>
    public Join From(TupleSet tuples, int firstRow, int endRow)
    {
        ((Scan)operations[0]).Aim(tuples, firstRow, endRow);
        return this;
    }

    public bool Any()
    {
        Prepare();
        return Search(0, isFresh: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(TupleSink sink)
    {
        var width = outputs.Length;
        var count = 0;
        for (var found = Any(); found; found = Search(retreats[^1], isFresh: false))
        {
            Operation.Gather(registers, outputs, batch.AsSpan(count * width, width));
            if (++count * width > batch.Length - width)
            {
                sink(batch.AsSpan(0, count * width), count);
                count = 0;
            }
        }

        if (count > 0)
        {
            sink(batch.AsSpan(0, count * width), count);
        }
    }

    private void Prepare()
    {
        foreach (var operation in operations)
        {
            operation.Prepare();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Search(int level, bool isFresh)
    {
        var levels = operations;
        while ((uint)level < (uint)levels.Length)
        {
            isFresh = isFresh ? levels[level].First(registers) : levels[level].Next(registers);
            level = isFresh ? level + 1 : retreats[level];
            if (++turns % TurnsBetweenChecks == 0)
            {
                database.Cancellation.ThrowIfCancellationRequested();
            }
        }

        return level >= 0;
    }
}
