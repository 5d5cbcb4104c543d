using System.Diagnostics;
using AmlDl.Core.Closure;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// Confirms a solution by the definition: it closes the right side of each negative duple with the picks, and adds up
/// each count. It knows nothing of clauses, so a fault in the search cannot reach the user as an answer.
/// </summary>
internal sealed class SolutionCheck
{
    private readonly PickProblem problem;
    private readonly SetCloser closer;
    private readonly Buckets sides;

    // The sides whose closure holds the goal, and so gains the picks.
    private readonly List<int> open = [];
    private readonly bool isBrokenAlready;
    private int[] term = [];

    public SolutionCheck(PickProblem problem)
    {
        this.problem = problem;
        closer = new SetCloser(problem.Embedding);
        sides = RightSides.Group(problem.Embedding, problem.Embedding.DuplesOfSign(positive: false));
        for (var side = 0; side < sides.KeyCount; side++)
        {
            if (closer.Visit(problem.Embedding.Right(sides[side][0])).Holds(problem.Goal))
            {
                open.Add(side);
            }

            isBrokenAlready |= Breaks(side);
        }
    }

    /// <exception cref="UnreachableException">The picks are no solution.</exception>
    public bool[] Confirm(bool[] picks) =>
        Accepts(picks) ? picks : throw new UnreachableException("the solver's picks break a duple or a count");

    public bool Accepts(bool[] picks)
    {
        foreach (var quota in problem.Quotas)
        {
            if (LinearForm.ValueOf(quota.Terms, picks) is var value && (value < quota.Least || value > quota.Most))
            {
                return false;
            }
        }

        var count = problem.Pairs.Length;
        SetList.Grow(ref term, count);
        for (var pair = 0; pair < count; pair++)
        {
            term[pair] = picks[pair] ? problem.Pairs[pair].Yes : problem.Pairs[pair].No;
        }

        foreach (var side in open)
        {
            var right = problem.Embedding.Right(sides[side][0]);
            SetList.Grow(ref term, count + right.Length);
            right.CopyTo(term.AsSpan(count));
            closer.Visit(term.AsSpan(0, count + right.Length));
            if (Breaks(side))
            {
                return false;
            }
        }

        return !isBrokenAlready;
    }

    private bool Breaks(int side)
    {
        foreach (var negative in sides[side])
        {
            if (closer.Holds(problem.Embedding.Left(negative)))
            {
                return true;
            }
        }

        return false;
    }
}
