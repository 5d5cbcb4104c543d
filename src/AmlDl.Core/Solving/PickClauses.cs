using System.Runtime.InteropServices;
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
    private readonly Search search;
    private readonly SetCloser present;
    private readonly SetCloser reachable;
    private readonly Buckets providers;
    private readonly Buckets pickLiterals;
    private readonly int[] allPicks;
    private readonly List<int> clause = [];

    // The state of the closure at hand.
    private readonly int[] literalOf;
    private readonly Dictionary<int, int> premiseOf = [];
    private readonly List<int> wanted = [];
    private readonly HashSet<int> exclusivePairs = [];
    private SetCloser possible;

    public PickClauses(Embedding embedding, IReadOnlyList<(int Yes, int No)> pairs, Search search)
    {
        (this.embedding, this.search) = (embedding, search);
        possible = present = new SetCloser(embedding);
        reachable = new SetCloser(embedding);
        providers = new IndexedEmbedding(embedding).Providers;
        allPicks = new int[2 * pairs.Count];
        for (var pair = 0; pair < pairs.Count; pair++)
        {
            (allPicks[Literal.Of(pair, true)], allPicks[Literal.Of(pair, false)]) = pairs[pair];
        }

        pickLiterals = Buckets.OfPositions(allPicks, embedding.ConstantCount);
        literalOf = new int[embedding.ConstantCount];
        Array.Fill(literalOf, Literal.None);
    }

    public void AddAll(ReadOnlySpan<int> goal, CancellationToken cancellation)
    {
        var sides = RightSides.Group(embedding, embedding.DuplesOfSign(positive: false));
        for (var side = 0; side < sides.KeyCount; side++)
        {
            cancellation.ThrowIfCancellationRequested();
            Forbid(sides[side], goal, cancellation);
        }
    }

    /// <summary>Adds the clauses of negative duples that share a right side.</summary>
    private void Forbid(ReadOnlySpan<int> negatives, ReadOnlySpan<int> goal, CancellationToken cancellation)
    {
        var right = embedding.Right(negatives[0]);
        present.Visit(right);
        possible = present.Holds(goal) ? reachable.Visit([.. right, .. allPicks]) : present;
        foreach (var negative in negatives)
        {
            if (possible != present && embedding.Left(negative) is [var wrong])
            {
                NoteExclusivePairs(wrong);
            }
        }

        foreach (var negative in negatives)
        {
            if (possible.Holds(embedding.Left(negative)))
            {
                AddImplication(embedding.Left(negative), Literal.None);
            }
        }

        for (var i = 0; i < wanted.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Define(wanted[i]);
        }

        wanted.ForEach(constant => literalOf[constant] = Literal.None);
        wanted.Clear();
        premiseOf.Clear();
        exclusivePairs.Clear();
    }

    /// <summary>
    /// Finds the pairs whose two constants together bring a forbidden one. Such a constant is in the closure exactly
    /// when it is picked, so it needs no variable of its own.
    /// </summary>
    private void NoteExclusivePairs(int wrong)
    {
        foreach (var duple in providers[wrong])
        {
            if (embedding.Right(duple) is [var first, var second]
                && pickLiterals[first] is [var literal] && allPicks[Literal.Not(literal)] == second
                && pickLiterals[second].Length == 1)
            {
                exclusivePairs.Add(Literal.Variable(literal));
            }
        }
    }

    /// <summary>Adds a clause for each way in which a constant can join the closure.</summary>
    private void Define(int constant)
    {
        var joined = literalOf[constant];
        foreach (var pick in pickLiterals[constant])
        {
            search.AddClause([Literal.Not(pick), joined]);
        }

        foreach (var duple in providers[constant])
        {
            var right = embedding.Right(duple);
            if (embedding.Left(duple).Length > 2 && right.Length > 2)
            {
                if (PremiseOf(duple) is var premise and not Literal.None)
                {
                    search.AddClause([Literal.Not(premise), joined]);
                }
            }
            else if (possible.Holds(right))
            {
                AddImplication(right, joined);
            }
        }
    }

    /// <summary>One literal for a whole right side, so that long sides cost their sum and not their product.</summary>
    private int PremiseOf(int duple)
    {
        if (!premiseOf.TryGetValue(duple, out var premise))
        {
            premise = possible.Holds(embedding.Right(duple)) ? search.AddVariable() : Literal.None;
            premiseOf.Add(duple, premise);
            if (premise != Literal.None)
            {
                AddImplication(embedding.Right(duple), premise);
            }
        }

        return premise;
    }

    /// <summary>
    /// Says that a literal holds if the closure gets all of a term; or without one, that it must not.
    /// </summary>
    private void AddImplication(ReadOnlySpan<int> term, int consequence)
    {
        clause.Clear();
        foreach (var constant in term)
        {
            if (!present.Holds([constant]))
            {
                clause.Add(Literal.Not(LiteralOf(constant)));
            }
        }

        if (consequence != Literal.None)
        {
            clause.Add(consequence);
        }

        search.AddClause(CollectionsMarshal.AsSpan(clause));
    }

    private int LiteralOf(int constant)
    {
        var picks = pickLiterals[constant];
        if (picks.Length == 1 && providers[constant].IsEmpty)
        {
            return picks[0];
        }

        if (literalOf[constant] == Literal.None)
        {
            var pair = picks.IsEmpty ? -1 : Literal.Variable(picks[0]);
            literalOf[constant] = exclusivePairs.Contains(pair) ? picks[0] : search.AddVariable(pair);
            wanted.Add(constant);
        }

        return literalOf[constant];
    }
}
