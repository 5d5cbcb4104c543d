using AmlDl.Core.Embeddings;

namespace AmlDl;

/// <summary>Collects constants and duples into an <see cref="Embedding"/>. One thread may use it at a time.</summary>
/// <example><code>
/// var embedding = new EmbeddingBuilder()
///     .Include(["a"], ["b", "son"])
///     .Exclude(["a"], ["b", "daughter"])
///     .Build();
/// </code></example>
public sealed class EmbeddingBuilder
{
    private readonly Limits limits;
    private readonly SetList sides = new();
    private bool[] signs = new bool[16];
    private int[] regions = new int[16];
    private int positiveCount;

    /// <summary>Starts an empty embedding.</summary>
    public EmbeddingBuilder(Limits? limits = null)
    {
        this.limits = limits ?? Limits.Default;
    }

    internal ConstantTable Constants { get; } = new();

    internal int DupleCount => sides.Count / 2;

    /// <summary>Declares a constant if it is new, and gives its position.</summary>
    public int Constant(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (Constants.Count >= limits.MaxConstants && !Constants.TryFind(name, out _))
        {
            CheckConstants(1);
        }

        return Constants.GetOrAdd(name);
    }

    /// <summary>Adds <c>left ≤ right</c>, declaring the names that are new. Neither side may be empty.</summary>
    public EmbeddingBuilder Include(IEnumerable<string> left, IEnumerable<string> right, int region = 0) =>
        AddNamed(positive: true, left, right, region);

    /// <summary>Adds <c>left ≰ right</c>, declaring the names that are new. Neither side may be empty.</summary>
    public EmbeddingBuilder Exclude(IEnumerable<string> left, IEnumerable<string> right, int region = 0) =>
        AddNamed(positive: false, left, right, region);

    /// <summary>The embedding so far. It copies nothing, and later additions do not show in it.</summary>
    public Embedding Build() => Build(null);

    internal Embedding Build(ISourceMap? sourceMap) =>
        new(Constants, sides, signs, regions, positiveCount) { SourceMap = sourceMap };

    /// <summary>Declares <c>name[0]</c> to <c>name[length-1]</c>, unless one of those names is taken.</summary>
    internal bool TryAddVector(string name, long length, out int first)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        CheckConstants(length);
        return Constants.TryAddVector(name, (int)length, out first);
    }

    /// <summary>Adds a duple and gives its position. The sides may be in any order and hold repeats.</summary>
    internal int Add(bool positive, ReadOnlySpan<int> left, ReadOnlySpan<int> right, int region = 0)
    {
        if (left.IsEmpty || right.IsEmpty)
        {
            throw new ArgumentException("A side of a duple is empty.", left.IsEmpty ? nameof(left) : nameof(right));
        }

        Reserve(1, (long)left.Length + right.Length);
        var duple = DupleCount;
        sides.AddSorted(left);
        sides.AddSorted(right);
        signs[duple] = positive;
        regions[duple] = region;
        positiveCount += positive ? 1 : 0;
        return duple;
    }

    /// <summary>Refuses that many more duples and members if they would pass a limit. Allocates nothing.</summary>
    internal void CheckRoom(long moreDuples, long moreMembers)
    {
        if (moreDuples > limits.MaxDuples - DupleCount)
        {
            throw LimitException.Passed("duples", limits.MaxDuples, "--max-duples");
        }

        if (moreMembers > limits.MaxMembers - sides.MemberCount)
        {
            throw LimitException.Passed("term members", limits.MaxMembers, "--max-members");
        }
    }

    /// <summary>Checks the limits, then makes room for that many more duples and members in one step.</summary>
    internal void Reserve(long moreDuples, long moreMembers)
    {
        CheckRoom(moreDuples, moreMembers);
        sides.Reserve(2 * moreDuples, moreMembers);
        SetList.Grow(ref signs, DupleCount + moreDuples);
        SetList.Grow(ref regions, DupleCount + moreDuples);
    }

    private void CheckConstants(long more)
    {
        if (more > limits.MaxConstants - Constants.Count)
        {
            throw LimitException.Passed("constants", limits.MaxConstants, "--max-constants");
        }
    }

    private EmbeddingBuilder AddNamed(bool positive, IEnumerable<string> left, IEnumerable<string> right, int region)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(region);
        Add(positive, [.. left.Select(Constant)], [.. right.Select(Constant)], region);
        return this;
    }
}
