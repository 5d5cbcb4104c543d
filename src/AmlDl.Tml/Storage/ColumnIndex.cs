using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Tml.Storage;

/// <summary>
/// Finds the rows that have given values in some columns. Rows of one key form a chain, newest first. The index is
/// brought up to date only when a join is about to use it, so one that is no longer used costs no time.
/// </summary>
internal sealed class ColumnIndex(TupleSet tuples, int[] columns)
{
    private readonly TupleSet keys = new(columns.Length);
    private readonly int[] key = new int[columns.Length];
    private int[] newest = [];
    private int[] older = [];
    private int indexed;

    public int[] Columns => columns;

    /// <summary>Makes the index cover the first <paramref name="rows"/> rows.</summary>
    public void Extend(int rows)
    {
        SetList.Grow(ref older, rows);
        for (; indexed < rows; indexed++)
        {
            var tuple = tuples[indexed];
            for (var i = 0; i < key.Length; i++)
            {
                key[i] = tuple[columns[i]];
            }

            var chain = keys.Find(key);
            older[indexed] = chain < 0 ? -1 : newest[chain];
            if (chain < 0)
            {
                chain = keys.Rows;
                keys.Add(key);
                SetList.Grow(ref newest, keys.Rows);
            }

            newest[chain] = indexed;
        }
    }

    /// <summary>Forgets every row, after they were renumbered.</summary>
    public void Reset()
    {
        keys.Clear();
        indexed = 0;
    }

    /// <summary>The newest live row with these values, or -1.</summary>
    public int First(ReadOnlySpan<int> values)
    {
        var chain = keys.Find(values);
        return chain < 0 ? -1 : FirstLive(ref newest[chain]);
    }

    /// <summary>The live row of the same key before <paramref name="row"/>, or -1.</summary>
    public int Next(int row) => FirstLive(ref older[row]);

    // Dead rows are unlinked as they are met, or a fact that flips on every step would lengthen its chain for ever.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstLive(ref int link)
    {
        while (!tuples.IsLive(link))
        {
            link = older[link];
        }

        return link;
    }
}
