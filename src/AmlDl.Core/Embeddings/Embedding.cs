using AmlDl.Core.Embeddings;

namespace AmlDl;

/// <summary>
/// Constants, and duples between terms of them. Both are named by their position, from zero. An embedding never
/// changes, and any number of threads may read it while its builder is at rest.
/// </summary>
public sealed class Embedding : IDupleSource
{
    private readonly SetList sides;
    private readonly bool[] signs;
    private readonly int[] regions;

    internal Embedding(ConstantTable constants, SetList sides, bool[] signs, int[] regions, int positiveCount)
    {
        Constants = constants;
        ConstantCount = constants.Count;
        DupleCount = sides.Count / 2;
        MemberCount = sides.MemberCount;
        PositiveCount = positiveCount;
        this.sides = sides;
        this.signs = signs;
        this.regions = regions;
    }

    /// <summary>The number of constants.</summary>
    public int ConstantCount { get; }

    /// <summary>The number of duples, repeats included.</summary>
    public int DupleCount { get; }

    /// <summary>The number of positive duples.</summary>
    public int PositiveCount { get; }

    /// <summary>The number of negative duples.</summary>
    public int NegativeCount => DupleCount - PositiveCount;

    internal int MemberCount { get; }

    /// <summary>Shared with the builder, which may have added more than <see cref="ConstantCount"/> since.</summary>
    internal ConstantTable Constants { get; }

    internal ISourceMap? SourceMap { get; init; }

    /// <summary>The name of a constant.</summary>
    public string NameOf(int constant)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(constant, ConstantCount);
        return Constants[constant];
    }

    /// <summary>The position of the constant with this name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public int Find(string name) => Constants.Find(name, ConstantCount);

    /// <summary>Whether a duple says <c>left ≤ right</c>, and not <c>left ≰ right</c>.</summary>
    public bool IsPositive(int duple) => signs[Checked(duple)];

    /// <summary>The constants of a duple's left side, in rising order.</summary>
    public ReadOnlySpan<int> Left(int duple) => sides[2 * Checked(duple)];

    /// <summary>The constants of a duple's right side, in rising order.</summary>
    public ReadOnlySpan<int> Right(int duple) => sides[(2 * Checked(duple)) + 1];

    /// <summary>The region that a duple carries. It labels the duple and changes no answer.</summary>
    public int RegionOf(int duple) => regions[Checked(duple)];

    /// <summary>The statement that made a duple, or null if it came from no source text.</summary>
    public DupleOrigin? OriginOf(int duple) => SourceMap?.OriginOf(Checked(duple));

    /// <summary>A duple by its constants' names, as in <c>a &lt;= b son</c> or <c>a !&lt;= b daughter</c>.</summary>
    public string Describe(int duple) => Describe(duple, int.MaxValue);

    string IDupleSource.Describe(int duple, int most) => Describe(duple, most);

    /// <summary>A duple with at most <paramref name="most"/> names on each side.</summary>
    internal string Describe(int duple, int most) =>
        Constants.Describe(IsPositive(duple), Left(duple), Right(duple), most);

    /// <summary>The positions of the positive or of the negative duples.</summary>
    internal int[] DuplesOfSign(bool positive)
    {
        var duples = new int[positive ? PositiveCount : NegativeCount];
        var next = 0;
        for (var i = 0; i < duples.Length; i++)
        {
            next += signs.AsSpan(next).IndexOf(positive);
            duples[i] = next++;
        }

        return duples;
    }

    private int Checked(int duple)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)duple, (uint)DupleCount, nameof(duple));
        return duple;
    }
}
