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
    private const int MembersInBatch = 1 << 16;

    private readonly Limits limits;
    private readonly SetList sides = new();
    private bool[] signs = new bool[16];
    private int[] regions = new int[16];
    private int positiveCount;

    // While duples go to an outlet, the fields above hold only a batch, and this counts what went before.
    private DupleOutlet? outlet;
    private (int Duples, int Positives, long Members) gone;

    /// <summary>Starts an empty embedding.</summary>
    public EmbeddingBuilder(Limits? limits = null)
    {
        this.limits = limits ?? Limits.Default;
    }

    /// <summary>Starts an embedding whose duples go to an outlet, until somebody wants to look at them.</summary>
    internal EmbeddingBuilder(Limits limits, DupleOutlet? outlet)
        : this(limits)
    {
        this.outlet = outlet;
    }

    internal ConstantTable Constants { get; } = new();

    internal int DupleCount => gone.Duples + HeldCount;

    internal int PositiveCount => gone.Positives + positiveCount;

    /// <summary>Whether more duples take more memory.</summary>
    internal bool HoldsDuples => outlet is null;

    private int HeldCount => sides.Count / 2;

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

    /// <summary>The embedding so far. An outlet gives back what it has, and gets no more from this builder.</summary>
    internal Embedding Build(ISourceMap? sourceMap)
    {
        if (outlet is { } former && gone.Duples > 0)
        {
            Flush(former);
            (outlet, gone) = (null, default);
            former.GiveBack(this);
        }

        outlet = null;
        return Held(sourceMap);
    }

    /// <summary>The whole embedding; or if its duples go to an outlet, its constants and source map alone.</summary>
    internal Embedding Finish(ISourceMap? sourceMap)
    {
        if (outlet is not null)
        {
            Flush(outlet);
        }

        return Held(sourceMap);
    }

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

        if (outlet is not null && sides.MemberCount >= MembersInBatch)
        {
            Flush(outlet);
        }

        CheckRoom(1, (long)left.Length + right.Length);
        MakeRoom(1, (long)left.Length + right.Length);
        var duple = HeldCount;
        sides.AddSorted(left);
        sides.AddSorted(right);
        signs[duple] = positive;
        regions[duple] = region;
        positiveCount += positive ? 1 : 0;
        return gone.Duples + duple;
    }

    /// <summary>Refuses that many more duples and members if they would pass a limit. Allocates nothing.</summary>
    internal void CheckRoom(long moreDuples, long moreMembers)
    {
        if (moreDuples > limits.MaxDuples - DupleCount)
        {
            throw LimitException.Passed("duples", limits.MaxDuples, "--max-duples");
        }

        if (moreMembers > limits.MaxMembers - gone.Members - sides.MemberCount)
        {
            throw LimitException.Passed("term members", limits.MaxMembers, "--max-members");
        }
    }

    /// <summary>Checks the limits, then makes room for that many more duples and members in one step.</summary>
    internal void Reserve(long moreDuples, long moreMembers)
    {
        CheckRoom(moreDuples, moreMembers);
        if (HoldsDuples)
        {
            MakeRoom(moreDuples, moreMembers);
        }
    }

    private void MakeRoom(long moreDuples, long moreMembers)
    {
        sides.Reserve(2 * moreDuples, moreMembers);
        SetList.Grow(ref signs, HeldCount + moreDuples);
        SetList.Grow(ref regions, HeldCount + moreDuples);
    }

    private Embedding Held(ISourceMap? sourceMap) =>
        new(Constants, sides, signs, regions, positiveCount) { SourceMap = sourceMap };

    private void Flush(DupleOutlet into)
    {
        into.Take(Held(null));
        gone = (DupleCount, PositiveCount, gone.Members + sides.MemberCount);
        sides.Clear();
        positiveCount = 0;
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
