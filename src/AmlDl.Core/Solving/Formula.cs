using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// Clauses and sums over variables, with the values that the variables have so far. Whatever is added is first
/// simplified by the facts, so the trail must be at level 0.
/// </summary>
internal sealed class Formula
{
    private int[] scratch = new int[16];

    public Formula()
    {
        Sums = new Sums(Trail);
        Propagator = new Propagator(Trail, Clauses, Sums);
    }

    public Trail Trail { get; } = new();

    public ClauseStore Clauses { get; } = new();

    public Sums Sums { get; }

    public Propagator Propagator { get; }

    /// <summary>About how many variables and literals it was given.</summary>
    public long Size { get; private set; }

    /// <summary>Whether it is known to have no solution, whatever is assumed.</summary>
    public bool IsImpossible { get; set; }

    public void AddVariables(int count)
    {
        Size += count;
        Trail.AddVariables(count);
        Clauses.MakeRoom(Trail.VariableCount);
    }

    /// <summary>Requires one of the literals, which may be in any order and repeat.</summary>
    public void AddClause(ReadOnlySpan<int> literals)
    {
        SetList.Grow(ref scratch, literals.Length);
        literals.CopyTo(scratch);
        var count = 0;
        foreach (var literal in scratch.AsSpan(0, SetList.SortDistinct(scratch.AsSpan(0, literals.Length))))
        {
            if (Trail.Holds(literal) || (count > 0 && scratch[count - 1] == Literal.Not(literal)))
            {
                return;
            }

            scratch[count] = literal;
            count += Trail.IsOpen(literal) ? 1 : 0;
        }

        Size += count;
        IsImpossible |= count == 0;
        if (count == 1)
        {
            Trail.Assign(scratch[0], Reason.None);
        }
        else if (count > 1)
        {
            Clauses.Add(scratch.AsSpan(0, count));
        }
    }

    /// <summary>Requires a sum to be at most a bound, whenever the guard holds.</summary>
    public void AddAtMost(LinearForm form, long most, int guard)
    {
        var (terms, room, range) = OpenPart(form, most, guard);
        if (room >= range)
        {
            return;
        }

        if (room >= 0 && room < range - terms[^1].Weight)
        {
            Size += terms.Length;
            IsImpossible |= !Sums.Enforce(Sums.Add(terms, room, guard));
            return;
        }

        // Either nothing helps, or any one false term does.
        int[] clause = room < 0 ? [] : Array.ConvertAll(terms, term => Literal.Not(term.Literal));
        AddClause(guard == Literal.None ? clause : [.. clause, Literal.Not(guard)]);
    }

    /// <summary>
    /// The terms without a value, what they may add, and what they can. A term of the guard's own variable counts as
    /// it does when the guard holds.
    /// </summary>
    public (Weighted[] Terms, long Room, long Range) OpenPart(LinearForm form, long most, int guard)
    {
        var open = new List<Weighted>(form.Terms.Length);
        var (room, range) = (form.RoomBelow(most), 0L);
        foreach (var term in form.Terms)
        {
            if (Trail.Holds(term.Literal) || term.Literal == guard)
            {
                room -= term.Weight;
            }
            else if (Trail.IsOpen(term.Literal) && Literal.Not(term.Literal) != guard)
            {
                open.Add(term);
                range += term.Weight;
            }
        }

        return ([.. open], Math.Max(room, -1), range);
    }
}
