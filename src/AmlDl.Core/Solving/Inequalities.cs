using System.Runtime.InteropServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// What is left of a formula, as rows "these weighted literals add up to a bound at most". Literals that exclude each
/// other pair by pair may become one row, since only that says how few of them can hold.
/// </summary>
internal sealed class Inequalities
{
    // The search for such groups may read each clause of two literals this often.
    private const int PassesForGroups = 30;

    private readonly Trail trail;
    private readonly Residue residue;
    private readonly List<Weighted> terms = [];
    private readonly List<int> starts = [0];
    private readonly List<long> bounds = [];

    // The sum or the clause of each row, if it may rest on literals that have a value.
    private readonly List<(Sum? Sum, int Clause)> origins = [];

    public Inequalities(Formula formula, bool joinsPairs)
    {
        (trail, residue) = (formula.Trail, new Residue(formula));
        foreach (var sum in formula.Sums.All)
        {
            if (sum.Guard == Literal.None || trail.Holds(sum.Guard))
            {
                AddSum(sum);
            }
        }

        HasSums = Count > 0;
        if (joinsPairs)
        {
            AddGroups();
        }

        for (var clause = joinsPairs ? residue.BinaryCount : 0; clause < residue.Clauses.Count; clause++)
        {
            foreach (var literal in residue.Clauses[clause])
            {
                terms.Add(new Weighted(Literal.Not(literal), 1));
            }

            EndRow(residue.Clauses[clause].Length - 1, null, clause);
        }
    }

    public int Count => bounds.Count;

    public bool HasSums { get; }

    public int TermCount => terms.Count;

    public ReadOnlySpan<Weighted> this[int row] => CollectionsMarshal.AsSpan(terms)[starts[row]..starts[row + 1]];

    public long BoundOf(int row) => bounds[row];

    /// <summary>Adds the false literals without which a row would say less.</summary>
    public void AddPremises(int row, List<int> premises)
    {
        var (sum, clause) = origins[row];
        foreach (var literal in clause >= 0 ? residue.Whole(clause) : [])
        {
            if (trail.Fails(literal))
            {
                premises.Add(literal);
            }
        }

        if (sum is not null)
        {
            var held = sum.Terms.Select(term => term.Literal).Append(sum.Guard).Where(trail.Holds);
            premises.AddRange(held.Select(Literal.Not));
        }
    }

    private void AddSum(Sum sum)
    {
        var (room, range) = (sum.Bound, 0L);
        foreach (var term in sum.Terms)
        {
            room -= trail.Holds(term.Literal) ? term.Weight : 0;
            if (trail.IsOpen(term.Literal))
            {
                terms.Add(term);
                range += term.Weight;
            }
        }

        if (range > room)
        {
            EndRow(room, sum, -1);
        }
        else
        {
            CollectionsMarshal.SetCount(terms, starts[^1]);
        }
    }

    /// <summary>Covers the clauses of two literals with groups, each grown greedily from a clause.</summary>
    private void AddGroups()
    {
        var rivals = new Buckets(2 * trail.VariableCount);
        for (var clause = 0; clause < residue.BinaryCount; clause++)
        {
            rivals.Expect(residue.Clauses[clause]);
        }

        rivals.Allocate();
        for (var clause = 0; clause < residue.BinaryCount; clause++)
        {
            rivals.Add(residue.Clauses[clause], clause);
        }

        var isCovered = new bool[residue.BinaryCount];
        var allowance = 1_000_000 + (2L * PassesForGroups * residue.BinaryCount);
        var grower = new GroupGrower(residue.Clauses, rivals, isCovered);
        for (var clause = 0; clause < residue.BinaryCount; clause++)
        {
            if (!isCovered[clause])
            {
                foreach (var literal in grower.Ticks < allowance ? grower.Grow(clause) : residue.Clauses[clause])
                {
                    terms.Add(new Weighted(Literal.Not(literal), 1));
                }

                EndRow(1, null, -1);
            }
        }
    }

    private void EndRow(long bound, Sum? sum, int clause)
    {
        starts.Add(terms.Count);
        bounds.Add(bound);
        origins.Add((sum, clause));
    }

    /// <summary>Finds literals of which each two are a clause, so that one at most is false.</summary>
    private sealed class GroupGrower(SetList clauses, Buckets clausesOf, bool[] isCovered)
    {
        // For each literal, how many members it has a clause with: all of them, or it is out of the running.
        private readonly int[] ties = new int[clausesOf.KeyCount];
        private readonly List<int> members = [];

        public long Ticks { get; private set; }

        public ReadOnlySpan<int> Grow(int clause)
        {
            var first = clauses[clause][0];
            members.Clear();
            Admit(first);
            Admit(clauses[clause][1]);
            foreach (var other in clausesOf[first])
            {
                if (ties[Partner(other, first)] == members.Count)
                {
                    Admit(Partner(other, first));
                }
            }

            members.ForEach(member => ties[member] = -1);
            foreach (var member in members)
            {
                foreach (var other in clausesOf[member])
                {
                    isCovered[other] |= ties[Partner(other, member)] < 0;
                }
            }

            foreach (var other in clausesOf[first])
            {
                ties[Partner(other, first)] = 0;
            }

            ties[first] = 0;
            return CollectionsMarshal.AsSpan(members);
        }

        private int Partner(int clause, int literal) => clauses[clause][0] ^ clauses[clause][1] ^ literal;

        private void Admit(int literal)
        {
            foreach (var clause in clausesOf[literal])
            {
                ties[Partner(clause, literal)] += ties[Partner(clause, literal)] == members.Count ? 1 : 0;
            }

            members.Add(literal);
            Ticks += clausesOf[literal].Length;
        }
    }
}
