namespace AmlDl.Core.Solving;

/// <summary>A bound on a sum that holds under a guard and only comes down, so that every lesson stays true.</summary>
internal sealed class Ceiling
{
    private readonly Search search;
    private readonly LinearForm form;
    private readonly int guard;
    private readonly Sum? sum;

    // What the terms that were facts at the start add.
    private readonly long spent;

    public Ceiling(Search search, LinearForm form, int guard)
    {
        (this.search, this.form, this.guard) = (search, form, guard);
        var formula = search.Edit();
        var (terms, room, range) = formula.OpenPart(form, long.MaxValue, guard);
        spent = form.Range - room;
        sum = terms.Length > 0 ? formula.Sums.Add(terms, range, guard) : null;
    }

    public void LowerTo(long most)
    {
        var formula = search.Edit();
        var room = Math.Max(form.RoomBelow(most), spent - 1) - spent;
        if (room < 0)
        {
            formula.AddClause([Literal.Not(guard)]);
        }
        else if (room < sum?.Bound)
        {
            sum.Slack -= sum.Bound - room;
            sum.Bound = room;
            formula.IsImpossible |= !formula.Sums.Enforce(sum);
        }
    }

    /// <summary>Stops counting the sum. What has been learned from it stays.</summary>
    public void Remove()
    {
        if (sum is not null)
        {
            search.Edit().Sums.Retire(sum);
        }
    }
}
