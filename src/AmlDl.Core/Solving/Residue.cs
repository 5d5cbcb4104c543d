using System.Runtime.InteropServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>The given clauses that do not hold yet, without their false literals. Propagation must be over.</summary>
internal sealed class Residue
{
    private readonly Formula formula;
    private readonly List<int> places = [];

    public Residue(Formula formula)
    {
        this.formula = formula;
        var (trail, store) = (formula.Trail, formula.Clauses);
        for (var literal = 0; literal < 2 * trail.VariableCount; literal++)
        {
            foreach (var watch in trail.IsOpen(literal) ? store.WatchesOf(literal) : [])
            {
                if (watch.Clause == ClauseStore.Binary && watch.Other > literal && trail.IsOpen(watch.Other))
                {
                    Clauses.Add([literal, watch.Other]);
                }
            }
        }

        BinaryCount = Clauses.Count;
        var open = new List<int>();
        for (var clause = 0; clause < store.End; clause = store.Next(clause))
        {
            if (store.IsGiven(clause) && TryGather(store[clause], open))
            {
                Clauses.Add(CollectionsMarshal.AsSpan(open));
                places.Add(clause);
            }
        }
    }

    public SetList Clauses { get; } = new();

    /// <summary>How many clauses, the first ones, have had two literals from the start.</summary>
    public int BinaryCount { get; }

    /// <summary>A clause with the literals that it has lost.</summary>
    public ReadOnlySpan<int> Whole(int clause) =>
        clause < BinaryCount ? Clauses[clause] : formula.Clauses[places[clause - BinaryCount]];

    private bool TryGather(ReadOnlySpan<int> literals, List<int> open)
    {
        open.Clear();
        foreach (var literal in literals)
        {
            if (formula.Trail.Holds(literal))
            {
                return false;
            }

            if (formula.Trail.IsOpen(literal))
            {
                open.Add(literal);
            }
        }

        return true;
    }
}
