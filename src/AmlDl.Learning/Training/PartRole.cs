namespace AmlDl.Learning.Training;

/// <summary>What training must know when its rows are one part of a table, and its model one of a union.</summary>
/// <param name="Number">The part, from 0.</param>
/// <param name="Count">The number of parts.</param>
/// <param name="SetAside">Rows that are kept for the union to be tested on.</param>
internal sealed record PartRole(int Number, int Count, int[] SetAside)
{
    public static PartRole Whole { get; } = new(0, 1, []);
}
