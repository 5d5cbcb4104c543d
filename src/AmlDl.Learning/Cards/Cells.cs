using System.Runtime.CompilerServices;

namespace AmlDl.Learning.Cards;

/// <summary>
/// Rows in groups that a card cannot tell apart. They are far fewer than the rows, so weights are fitted on them.
/// </summary>
/// <param name="CellOf">The cell at each place.</param>
/// <param name="Examples">The first place of each cell.</param>
internal sealed record Cells(int[] CellOf, int[] Examples)
{
    public int Count => Examples.Length;

    public static Cells Whole(int rows) => new(new int[rows], rows == 0 ? [] : [0]);

    /// <summary>The cells when the rows in a mask are told from the others too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cells Split(byte[] mask)
    {
        var cellOf = GC.AllocateUninitializedArray<int>(CellOf.Length);
        var numbers = new int[2 * Count];
        var examples = new int[2 * Count];
        var count = 0;
        for (var place = 0; place < cellOf.Length; place++)
        {
            ref var number = ref numbers[(2 * CellOf[place]) + (mask[place] & 1)];
            if (number == 0)
            {
                examples[count] = place;
                number = ++count;
            }

            cellOf[place] = number - 1;
        }

        return new Cells(cellOf, examples[..count]);
    }
}
