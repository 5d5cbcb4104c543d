using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>What is predicted for every row that meets some conditions.</summary>
internal abstract record RowClaim(string Text, RowSpace Space) : Claim(Text, Space)
{
    public Condition[] Conditions { get; init; } = [];

    /// <summary>Where the conditions stand.</summary>
    public SourceLocation? Location { get; init; }

    public override (Question, Diagnostic)? Subject =>
        (RowsWhere(Premise), Diagnostic.Error($"no row can meet these conditions{Obstacle}", Location));

    private Proposition Premise => Proposition.All(Conditions.Select(Proposition.Of));

    private string Obstacle =>
        Array.Find(Conditions, condition => condition is { Negated: true, HasLow: false, HasHigh: false }
            && !Array.Exists(condition.Feature.Columns, column => Space[column].MayBeMissing)) is { } missing
            ? $", since no cell of '{missing.Subject(Space.Schema)}' was missing in training"
            : Space.Schema.Rules is null ? "" : " and the types of the model's rules";

    protected Question Ask(Breach[] breaches, Func<RowPrediction, bool> fails) =>
        new(Space, breaches, row => fails(Space.Predict(row).Prediction))
        {
            Premise = Proposition.All(Space.Readable, Premise),
        };
}

/// <summary>Such rows get a class; or if it is denied, never do.</summary>
internal sealed record ClassClaim(string Text, RowSpace Space, int Class, bool IsDenied) : RowClaim(Text, Space)
{
    public override Question ToQuestion(bool isPlain)
    {
        var allows = Space.Rules.Allows;
        var losses = RivalsOf(Class).Select(rival => new Breach(allows[rival], Sums.Beats(rival, Class)));
        var breaches = IsDenied ? [Wins(Class)] : losses.Prepend(new Breach(allows[Class].Not));
        return Ask(
            [.. breaches.Where(breach => breach.Required != Proposition.False)],
            prediction => IsDenied ? prediction.Class == Class : prediction.Class != Class);
    }
}

/// <summary>The number of such rows compares so with a bound, both as it is computed and as it is printed.</summary>
internal sealed record NumberClaim(string Text, RowSpace Space, Relation Relation, double Bound) : RowClaim(Text, Space)
{
    public override Question ToQuestion(bool isPlain)
    {
        var centre = Space.Schema.Chain!.Centre;
        bool Fails(double value) => !Relation.Holds(Thresholds.Round(value, Space.Schema.Decimals), Bound)
            || (!isPlain && !Relation.Holds(value, Bound));

        // An equality can fail on either side of its bound.
        bool FailsOn(Relation side, double score) =>
            Fails(centre + score) && (Relation != Relation.Equal || side.Holds(centre + score, Bound));
        var breaches = new List<Breach>();
        if (!Relation.HasFlag(Relation.Less))
        {
            breaches.Add(Reaches(-1, -Doubles.LastThat(score => FailsOn(Relation.Less, score))));
        }

        if (!Relation.HasFlag(Relation.Greater))
        {
            breaches.Add(Reaches(1, double.BitIncrement(Doubles.LastThat(score => !FailsOn(Relation.Greater, score)))));
        }

        return Ask([.. breaches], prediction => Fails(prediction.Value));
    }

    private Breach Reaches(int sign, double least) => new(
        Proposition.True,
        new Inequality(ScoreSums.Signed(Sums.Terms[0], sign), Sums.UnitsFrom(least) - Sums.Errors[0]));
}
