namespace AmlDl.Learning.Proving;

/// <summary>What changing one column alone can do.</summary>
internal abstract record ColumnClaim(string Text, RowSpace Space, int Column) : Claim(Text, Space)
{
    protected Twins Twins { get; } = new(Space, Column);

    /// <summary>Where the score, times a sign, is higher in the first row than in the second.</summary>
    /// <param name="sign">1 or -1.</param>
    /// <param name="rises">Whether the column is higher in the second.</param>
    /// <param name="isPlain">Whether that must show in the printed scores.</param>
    protected Question Falls(int sign, bool rises, bool isPlain)
    {
        Term[] terms = Sums.Terms is [var first, var second]
            ? [.. ScoreSums.Signed(second, sign), .. ScoreSums.Signed(first, -sign)]
            : [.. ScoreSums.Signed(Sums.Terms[0], sign)];

        // Floats add monotonically, so a score falls only if one of its terms does.
        var mayFall = terms.Where(term => Twins.Differs(term) && !(rises && Twins.OnlyGains(term)));
        var someFalls = Proposition.Any(mayFall.Select(Twins.Falls));
        var gap = isPlain ? 1.5 * Math.Pow(10, -Space.Schema.Decimals) : 0;
        var breach = new Breach(someFalls, Twins.FallsBy(terms, Math.Max(1, Sums.UnitsFrom(gap)), Sums.Errors.Sum()));
        return Twins.Ask(
            rises ? Twins.Rises : Proposition.True,
            someFalls == Proposition.False ? [] : [breach],
            (one, other) => sign * (one.Score - other.Score) > gap);
    }
}

/// <summary>Raising a column never lowers the score; or for the sign -1, never raises it.</summary>
internal sealed record DirectionClaim(string Text, RowSpace Space, int Column, int Sign)
    : ColumnClaim(Text, Space, Column)
{
    public override Question ToQuestion(bool isPlain) => Falls(Sign, rises: true, isPlain);

    public override IEnumerable<string> NotesOn(double[]? row) =>
        Space.Rules.Allows.Any(allows => allows.Columns.Contains(Column))
            ? [$"the model's rules also read '{Space[Column].Input.Name}', and may overrule the score"]
            : [];
}

/// <summary>Changing a column never changes the prediction.</summary>
internal sealed record IgnoresClaim(string Text, RowSpace Space, int Column) : ColumnClaim(Text, Space, Column)
{
    // The two rows may swap places, so one order of any two outcomes is enough.
    public override Question ToQuestion(bool isPlain)
    {
        if (Space.Schema.Chain is not null)
        {
            return Falls(1, rises: false, isPlain);
        }

        var (first, second) = (Space.Rules.Allows, Array.ConvertAll(Space.Rules.Allows, Twins.InSecond));
        var isRuled = first.Any(allows => allows.Columns.Contains(Column));
        var matters = Array.ConvertAll(Sums.Terms, terms => isRuled || Array.Exists(terms, Twins.Differs));
        var changes =
            from one in Enumerable.Range(0, first.Length)
            from other in Enumerable.Range(0, one)
            where matters[one] || matters[other]
            select Changes(one, other, second);
        var losesAll = new Breach(Proposition.All(Proposition.Any(first), Proposition.Any(second).Not));
        return Twins.Ask(
            Proposition.True,
            [.. isRuled ? changes.Append(losesAll) : changes],
            (one, other) => one.Prediction.Class != other.Prediction.Class);
    }

    /// <summary>One class wins the first row, and another the second or at least beats it there.</summary>
    private Breach Changes(int one, int other, Proposition[] second)
    {
        var wins = Wins(one);
        var leadFalls = Twins.FallsBy(Sums.Beats(one, other).Terms, 1, Sums.Errors[one] + Sums.Errors[other]) with
        {
            Guard = Proposition.All(Space.Rules.Allows[other], second[one]),
        };
        var overtakes = Twins.InSecond(Sums.Beats(other, one)) with { Guard = second[one] };
        return new Breach(
            Proposition.All(wins.Required, second[other]), wins.Inequalities.Prepend(overtakes).Prepend(leadFalls));
    }
}
