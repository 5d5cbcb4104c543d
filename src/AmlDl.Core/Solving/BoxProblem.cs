namespace AmlDl.Core.Solving;

/// <summary>The cells from <paramref name="Start"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct CellRun(int Start, int End)
{
    public int Length => End - Start;

    public IEnumerable<int> Cells => Enumerable.Range(Start, Length);

    public bool Contains(int cell) => cell >= Start && cell < End;
}

/// <summary>Holds where an axis is at one of some cells.</summary>
internal readonly record struct CellTest(int Axis, CellRun[] Runs)
{
    public bool HoldsAt(int[] point)
    {
        foreach (var run in Runs)
        {
            if (run.Contains(point[Axis]))
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>A weight that counts where all of some tests hold. They are given by their numbers.</summary>
internal readonly record struct Product(long Weight, int[] Tests);

/// <summary>
/// Finite axes, and tests of them. A point is a cell of each axis. The cells of all axes are numbered together, one
/// axis after another.
/// </summary>
/// <param name="Axes">The cells of each axis.</param>
/// <param name="Tests">The tests that sums may use.</param>
internal sealed record BoxProblem(CellRun[] Axes, CellTest[] Tests)
{
    public int CellCount => Axes is [.., var last] ? last.End : 0;

    /// <summary>Where axes are tied to each other: closes cells that the open ones of other axes rule out.</summary>
    public Action<bool[]>? Narrow { get; init; }
}
