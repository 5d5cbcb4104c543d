using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// States as clauses which picks keep an embedding consistent. Variable i is true when pair i picks its first constant.
/// </summary>
/// <remarks>
/// Rules <c>pick ≤ goal</c> change only closures that hold the goal. For each such closure of a negative duple's right
/// side, a further variable says that a constant has joined it. Only constants that picks can bring, and that can help
/// to bring a left side, get one. Once all picks are made the rest are Horn clauses, which propagation alone decides.
/// </remarks>
internal sealed class PickClauses
{
    private readonly Embedding embedding;
    private readonly SetCloser closer;
    private readonly Buckets providers;
    private readonly Buckets pickLiterals;
    private readonly int[] allPicks;

    // The state of the closure at hand.
    private readonly Dictionary<int, int> literalOf = [];
    private readonly Dictionary<int, int> premiseOf = [];
    private readonly List<int> wanted = [];
    private HashSet<int> present = [];
    private HashSet<int> possible = [];

    public PickClauses(
        Embedding embedding,
        ReadOnlySpan<int> goal,
        IReadOnlyList<(int Yes, int No)> pairs,
        CancellationToken cancellation)
    {
        this.embedding = embedding;
        closer = new SetCloser(embedding);
        providers = new IndexedEmbedding(embedding).Providers;
        allPicks = new int[2 * pairs.Count];
        for (var pair = 0; pair < pairs.Count; pair++)
        {
            (allPicks[Literal.Of(pair, true)], allPicks[Literal.Of(pair, false)]) = pairs[pair];
            PairOfVariable.Add(pair);
        }

        pickLiterals = Buckets.OfPositions(allPicks, embedding.ConstantCount);
        var sides = RightSides.Group(embedding, embedding.DuplesOfSign(positive: false));
        for (var side = 0; side < sides.KeyCount; side++)
        {
            cancellation.ThrowIfCancellationRequested();
            Forbid(sides[side], goal);
        }
    }

    /// <summary>The clauses, each sorted and without repeats. An empty one means that there is no solution.</summary>
    public SetList Clauses { get; } = new();

    /// <summary>For each variable, a pair that picks its constant, or -1.</summary>
    public List<int> PairOfVariable { get; } = [];

    /// <summary>Adds the clauses of negative duples that share a right side.</summary>
    private void Forbid(ReadOnlySpan<int> negatives, ReadOnlySpan<int> goal)
    {
        var closure = closer.Close(embedding.Right(negatives[0]));
        present = [.. closure];
        possible = IsWithin(goal, present) ? [.. closer.Close([.. closure, .. allPicks])] : present;
        foreach (var negative in negatives)
        {
            if (IsWithin(embedding.Left(negative), possible))
            {
                Clauses.AddSorted([.. Absences(embedding.Left(negative))]);
            }
        }

        for (var i = 0; i < wanted.Count; i++)
        {
            Define(wanted[i]);
        }

        wanted.Clear();
        literalOf.Clear();
        premiseOf.Clear();
    }

    /// <summary>Adds a clause for each way in which a constant can join the closure.</summary>
    private void Define(int constant)
    {
        var joined = literalOf[constant];
        foreach (var pick in pickLiterals[constant])
        {
            Clauses.AddSorted([Literal.Not(pick), joined]);
        }

        foreach (var duple in providers[constant])
        {
            var right = embedding.Right(duple);
            if (embedding.Left(duple).Length > 2 && right.Length > 2)
            {
                if (PremiseOf(duple) is var premise and not Literal.None)
                {
                    Clauses.AddSorted([Literal.Not(premise), joined]);
                }
            }
            else if (IsWithin(right, possible))
            {
                Clauses.AddSorted([.. Absences(right), joined]);
            }
        }
    }

    /// <summary>One literal for a whole right side, so that long sides cost their sum and not their product.</summary>
    private int PremiseOf(int duple)
    {
        if (!premiseOf.TryGetValue(duple, out var premise))
        {
            premise = IsWithin(embedding.Right(duple), possible) ? NewLiteral(pair: -1) : Literal.None;
            premiseOf.Add(duple, premise);
            if (premise != Literal.None)
            {
                Clauses.AddSorted([.. Absences(embedding.Right(duple)), premise]);
            }
        }

        return premise;
    }

    /// <summary>For each constant that the closure lacks at first, the literal saying that it stays out.</summary>
    private List<int> Absences(ReadOnlySpan<int> term)
    {
        var literals = new List<int>(term.Length);
        foreach (var constant in term)
        {
            if (!present.Contains(constant))
            {
                literals.Add(Literal.Not(LiteralOf(constant)));
            }
        }

        return literals;
    }

    private int LiteralOf(int constant)
    {
        var picks = pickLiterals[constant];
        if (picks.Length == 1 && providers[constant].IsEmpty)
        {
            return picks[0];
        }

        if (!literalOf.TryGetValue(constant, out var literal))
        {
            literal = NewLiteral(picks.IsEmpty ? -1 : Literal.Variable(picks[0]));
            literalOf.Add(constant, literal);
            wanted.Add(constant);
        }

        return literal;
    }

    private int NewLiteral(int pair)
    {
        PairOfVariable.Add(pair);
        return Literal.Of(PairOfVariable.Count - 1, true);
    }

    private static bool IsWithin(ReadOnlySpan<int> term, HashSet<int> set)
    {
        foreach (var constant in term)
        {
            if (!set.Contains(constant))
            {
                return false;
            }
        }

        return true;
    }
}
