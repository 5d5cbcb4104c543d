using System.Diagnostics;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>What the search of a <see cref="Cnf"/> came to; with a solution, whether each variable is true.</summary>
internal sealed record CnfAnswer(Verdict Verdict, bool[]? Values, long Conflicts);

/// <summary>Plain clauses, as a DIMACS file gives them.</summary>
internal sealed record Cnf(int VariableCount, SetList Clauses)
{
    /// <summary>Looks for a solution, which it checks against the clauses as they were given.</summary>
    public CnfAnswer Solve(IProgress<WorkProgress>? progress, CancellationToken stop)
    {
        var search = new Search(VariableCount);
        search.Pulse = () => progress?.Report(PickProblem.Searching(search.Conflicts));
        for (var clause = 0; clause < Clauses.Count; clause++)
        {
            if (stop.IsCancellationRequested)
            {
                return new CnfAnswer(Verdict.OutOfBudget, null, 0);
            }

            search.AddClause(Clauses[clause]);
        }

        var verdict = search.Find([], long.MaxValue, stop);
        var values = verdict == Verdict.Found ? search.Picks() : null;
        return values is null || Accepts(values)
            ? new CnfAnswer(verdict, values, search.Conflicts)
            : throw new UnreachableException("the solver's values break a clause");
    }

    public bool Accepts(bool[] values)
    {
        for (var clause = 0; clause < Clauses.Count; clause++)
        {
            var holds = false;
            foreach (var literal in Clauses[clause])
            {
                holds |= values[Literal.Variable(literal)] == Literal.Value(literal);
            }

            if (!holds)
            {
                return false;
            }
        }

        return true;
    }
}
