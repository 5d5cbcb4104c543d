using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>
/// Two rows that differ in one column, as one row of twice the length. Only that column and those that rules derive
/// from it have a second place, so all that does not read them is shared, and cancels in a difference.
/// </summary>
internal sealed class Twins
{
    private readonly RowSpace space;
    private readonly int column;
    private readonly HashSet<int> doubled;
    private readonly Condition[] conditions;
    private readonly Dictionary<Proposition, Proposition> moved = [];

    public Twins(RowSpace space, int column)
    {
        (this.space, this.column) = (space, column);
        var derived = space.Definitions.Where(each => each.IsYes.Columns.Contains(column));
        doubled = [column, .. derived.Select(each => each.Column)];
        conditions = [.. space.Sums.Conditions, .. space.Sums.Conditions.Select(InSecond)];
    }

    /// <summary>The column has a value in both rows, and a higher one in the second.</summary>
    public Proposition Rises
    {
        get
        {
            // What that does to each bound follows from it, but a search would have to find out one by one.
            var bounds =
                from condition in space.Sums.Conditions
                where condition is { Feature.Part: DatePart.None } && condition.Feature.Reads(column)
                from bound in (double[])[condition.Low, condition.High]
                where double.IsFinite(bound)
                let side = SenseOf(condition.Feature) > 0 ? Relation.Greater : Relation.AtMost
                select Condition.Compares(condition.Feature, side, bound);
            var rises = RowTests.Compare(column, Relation.Less, PlaceOf(column));
            var arePresent = Proposition.All(RowTests.IsMissing(column).Not, RowTests.IsMissing(PlaceOf(column)).Not);
            var stayPassed = bounds.Distinct()
                .Select(bound => Proposition.Any(Proposition.Of(bound.Opposite), Proposition.Of(InSecond(bound))));
            return Proposition.All([arePresent, rises, .. stayPassed]);
        }
    }

    /// <summary>The number of the model's conditions, after which come the same for the second row.</summary>
    private int Count => space.Sums.Conditions.Length;

    /// <summary>The two rows of a long one.</summary>
    public static double[][] Split(double[] row, int varied)
    {
        var second = row[..(row.Length / 2)];
        second[varied] = row[second.Length + varied];
        return [row[..second.Length], second];
    }

    public bool Differs(Term term) => Array.Exists(term.Conditions, IsDoubled);

    /// <summary>Whether raising the column can only add to a term.</summary>
    public bool OnlyGains(Term term)
    {
        bool Suits(Condition condition) => condition is { HasLow: false, HasHigh: false }
            || (condition is { Feature.Part: DatePart.None, Set: null }
                && condition.Direction * SenseOf(condition.Feature) == Math.Sign(term.Weight));
        return term.Conditions.Where(IsDoubled).All(number => Suits(conditions[number]));
    }

    /// <summary>Where a term adds more in the first row than in the second.</summary>
    public Proposition Falls(Term term)
    {
        Proposition Met(Term atom) => Proposition.All(atom.Conditions.Select(each => Proposition.Of(conditions[each])));
        var (first, second) = (Met(term), Met(InSecond(term)));
        return term.Weight >= 0 ? Proposition.All(first, second.Not) : Proposition.All(first.Not, second);
    }

    /// <summary>A sum is higher in the first row than in the second by at least so much.</summary>
    /// <param name="terms">The sum.</param>
    /// <param name="least">The difference.</param>
    /// <param name="error">How far the float of one row may be off. If at all, the shared atoms decide how.</param>
    public Inequality FallsBy(IEnumerable<Term> terms, long least, long error) => new(
        terms.Where(Differs)
            .Concat(ScoreSums.Signed(terms.Where(Differs).Select(InSecond), -1))
            .Concat(error == 0 ? [] : ScoreSums.Signed(terms.Where(term => !Differs(term)), 0)),
        least - (2 * error));

    public Inequality InSecond(Inequality sum) => sum with { Terms = sum.Terms.Select(InSecond) };

    public Proposition InSecond(Proposition whole) => whole.Map(
        leaf => leaf switch
        {
            Proposition.Test test => Proposition.Of(InSecond(test.Condition)),
            Proposition.Opaque opaque when opaque.Reads.Contains(column) =>
                new Proposition.Opaque(opaque.Cause, Array.ConvertAll(opaque.Reads, PlaceOf), opaque.Decide),
            _ => leaf,
        },
        moved);

    public Question Ask(Proposition premise, Breach[] breaches, Func<Outcome, Outcome, bool> fails)
    {
        bool FailsOn(double[] row)
        {
            var rows = Split(row, column);
            var outcomes = Array.ConvertAll(rows, space.Predict);
            rows[0].CopyTo(row, 0);
            foreach (var each in doubled)
            {
                row[PlaceOf(each)] = rows[1][each];
            }

            return fails(outcomes[0], outcomes[1]);
        }

        var derived = space.Definitions.Where(each => doubled.Contains(each.Column));
        return new Question(space, breaches, FailsOn)
        {
            Premise = Proposition.All(space.Readable, InSecond(space.Readable), premise),
            Conditions = conditions,
            Definitions =
                [.. space.Definitions, .. derived.Select(each => (PlaceOf(each.Column), InSecond(each.IsYes)))],
            Region = [.. space.All, .. space.All.Select((all, each) => doubled.Contains(each) ? all : Extent.Missing)],
            Varied = column,
        };
    }

    private int SenseOf(Feature feature) => feature.Other == column ? Math.Sign(feature.Factor) : 1;

    private int PlaceOf(int first) => doubled.Contains(first) ? first + space.Width : first;

    private bool IsDoubled(int condition) => conditions[condition].Feature != conditions[condition + Count].Feature;

    private Term InSecond(Term term) =>
        term with { Conditions = Array.ConvertAll(term.Conditions, each => IsDoubled(each) ? each + Count : each) };

    private Condition InSecond(Condition condition)
    {
        var (first, other, factor, part) = condition.Feature;
        return condition with { Feature = new Feature(PlaceOf(first), PlaceOf(other), factor, part) };
    }
}
