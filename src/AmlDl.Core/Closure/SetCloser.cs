using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// Closes one set at a time by counting: each positive duple counts the members of its right side that have arrived,
/// and fires when all have. A closure costs what it reaches. The index is linked lists, so that a program can
/// alternate between adding duples and asking. One thread may use it at a time.
/// </summary>
internal sealed class SetCloser
{
    private const int Given = -1;

    private readonly List<int> reached = [];
    private readonly List<int> counted = [];
    private readonly List<int> fired = [];
    private Embedding embedding;
    private int indexed;

    // Watch 0 ends every list.
    private int[] firstWatch = [];
    private (int Duple, int Next)[] watches = new (int, int)[1];
    private int watchCount = 1;

    private int[] missing = [];
    private bool[] isReached = [];
    private bool[] isWanted = [];

    public SetCloser(Embedding embedding)
    {
        this.embedding = embedding;
        Update(embedding);
    }

    /// <summary>The duples that added a constant in the last closure, in firing order.</summary>
    /// <remarks>The order depends only on the duples that fire, and not on any others in the embedding.</remarks>
    public IReadOnlyList<int> Fired => fired;

    /// <summary>Moves on to a later embedding of the same builder, indexing only its new duples.</summary>
    public void Update(Embedding later)
    {
        embedding = later;
        SetList.Grow(ref firstWatch, later.ConstantCount);
        SetList.Grow(ref isReached, later.ConstantCount);
        SetList.Grow(ref isWanted, later.ConstantCount);
        SetList.Grow(ref missing, later.DupleCount);
        long needed = watchCount;
        for (var duple = indexed; duple < later.DupleCount; duple++)
        {
            needed += later.IsPositive(duple) ? later.Right(duple).Length : 0;
        }

        SetList.Grow(ref watches, needed);
        for (; indexed < later.DupleCount; indexed++)
        {
            if (later.IsPositive(indexed))
            {
                Watch(indexed);
            }
        }
    }

    /// <summary>All constants below <paramref name="term"/>, in rising order.</summary>
    public int[] Close(ReadOnlySpan<int> term)
    {
        Run(term, wanted: int.MaxValue);
        var closure = reached.ToArray();
        Array.Sort(closure);
        return closure;
    }

    /// <summary>Closes a term, for <see cref="Holds"/> to be asked about it.</summary>
    public SetCloser Visit(ReadOnlySpan<int> term)
    {
        Run(term, wanted: int.MaxValue);
        return this;
    }

    /// <summary>Whether the closure that was visited last has all of a term.</summary>
    public bool Holds(ReadOnlySpan<int> term)
    {
        foreach (var constant in term)
        {
            if (!isReached[constant])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether every model of the positive duples satisfies <c>left ≤ right</c>. Stops once it knows.
    /// </summary>
    public bool Entails(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        var wanted = 0;
        foreach (var constant in left)
        {
            wanted += isWanted[constant] ? 0 : 1;
            isWanted[constant] = true;
        }

        var entailed = Run(right, wanted);
        foreach (var constant in left)
        {
            isWanted[constant] = false;
        }

        return entailed;
    }

    /// <summary>Keeps a positive duple from firing, by making it wait for one constant more than it has.</summary>
    public void Mute(int duple) => missing[duple]++;

    public void Unmute(int duple) => missing[duple]--;

    private void Watch(int duple)
    {
        var right = embedding.Right(duple);
        missing[duple] = right.Length;
        foreach (var constant in right)
        {
            watches[watchCount] = (duple, firstWatch[constant]);
            firstWatch[constant] = watchCount++;
        }
    }

    private bool Run(ReadOnlySpan<int> term, int wanted)
    {
        Reset();
        wanted -= Reach(term, Given);
        for (var next = 0; next < reached.Count && wanted > 0; next++)
        {
            for (var watch = firstWatch[reached[next]]; watch != 0 && wanted > 0; watch = watches[watch].Next)
            {
                var duple = watches[watch].Duple;
                counted.Add(duple);
                if (--missing[duple] == 0)
                {
                    wanted -= Reach(embedding.Left(duple), duple);
                }
            }
        }

        return wanted == 0;
    }

    /// <summary>Adds constants to the set, and counts the wanted ones among those that are new.</summary>
    private int Reach(ReadOnlySpan<int> constants, int duple)
    {
        var before = reached.Count;
        var found = 0;
        foreach (var constant in constants)
        {
            if (!isReached[constant])
            {
                isReached[constant] = true;
                reached.Add(constant);
                found += isWanted[constant] ? 1 : 0;
            }
        }

        if (duple != Given && reached.Count > before)
        {
            fired.Add(duple);
        }

        return found;
    }

    private void Reset()
    {
        foreach (var constant in reached)
        {
            isReached[constant] = false;
        }

        foreach (var duple in counted)
        {
            missing[duple]++;
        }

        reached.Clear();
        counted.Clear();
        fired.Clear();
    }
}
