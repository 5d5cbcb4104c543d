using AmlDl.Core.Solving;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>An <see cref="Inequality"/> over the tests that are still open.</summary>
internal sealed record OpenSum(List<Product> Terms, long Least, Proposition Guard);

/// <summary>
/// What is left of a <see cref="Breach"/> within a region. The conditions that the region decides are gone, and with
/// them most atoms. One that compares two columns, of which the region fixes one, has become a test of the other.
/// </summary>
internal sealed class Remainder
{
    private const int Fails = -1;
    private const int Holds = -2;

    private readonly Dictionary<Proposition, Proposition> reduced = [];
    private readonly Dictionary<Condition, int> testOfLeaf = [];

    // For each condition of the question: 0 before it is met, then its truth or one more than its test.
    private readonly int[] states;

    public Remainder(Question question, Breach breach)
    {
        Question = question;
        Region = [.. question.Region];
        states = new int[question.Conditions.Length];
        var required = Proposition.All(question.Premise, breach.Required);
        Required = Narrow(required) ? Proposition.All([.. SettleDerived(), Reduce(required)]) : Proposition.False;
        foreach (var inequality in IsImpossible ? [] : breach.Inequalities)
        {
            if (Reduce(inequality.Guard) is var guard && guard != Proposition.False)
            {
                Sums.Add(Reduce(inequality, guard));
            }
        }

        var leaves = Sums.Select(sum => sum.Guard).Append(Required).Where(part => part != Proposition.True)
            .SelectMany(part => part.Leaves());
        foreach (var leaf in leaves.OfType<Proposition.Test>())
        {
            if (testOfLeaf.TryAdd(leaf.Condition, Tests.Count))
            {
                Tests.Add(leaf.Condition);
            }
        }
    }

    public Question Question { get; }

    public RowSpace Space => Question.Space;

    /// <summary>The region, less what the requirement plainly rules out.</summary>
    public Extent[] Region { get; }

    public Proposition Required { get; }

    public List<OpenSum> Sums { get; } = [];

    /// <summary>The conditions that hold in part of the region.</summary>
    public List<Condition> Tests { get; } = [];

    public bool IsImpossible => Required == Proposition.False;

    /// <summary>The number of the test of a leaf, of <see cref="Required"/> or of a guard.</summary>
    public int TestOf(Proposition.Test leaf) => testOfLeaf[leaf.Condition];

    /// <summary>The most ordinary value of each column within the region.</summary>
    public double[] OrdinaryRow() => [.. Region.Select((extent, column) => Space[column].Pick(extent))];

    /// <summary>Gives false if a column is left without a value.</summary>
    private bool Narrow(Proposition required)
    {
        foreach (var part in required.Conjuncts)
        {
            if (part is Proposition.Test { Condition: { Feature: { IsColumn: true, Column: var column } } condition })
            {
                Region[column] = Space[column].Snap(Region[column].Where(condition));
            }
        }

        return !Array.Exists(Region, extent => extent.IsEmpty);
    }

    /// <summary>Fixes the derived columns that the region decides, and ties the others to their meaning.</summary>
    private List<Proposition> SettleDerived()
    {
        var ties = new List<Proposition>();
        foreach (var (column, isYes) in Question.Definitions)
        {
            var meaning = Reduce(isYes);
            var value = meaning == Proposition.True ? 1 : 0;
            var isSettled = meaning == Proposition.True || meaning == Proposition.False;
            Region[column] = isSettled && Region[column].Contains(value) ? Extent.Of([value]) : Region[column];
            var says = Reduce(Proposition.Of(Condition.IsAmong(column, [1])));
            ties.Add(Proposition.All(Proposition.Any(says.Not, meaning), Proposition.Any(says, meaning.Not)));
        }

        return ties;
    }

    private Proposition Reduce(Proposition whole) => whole.Map(
        leaf => leaf switch
        {
            Proposition.Test test => Reduce(test.Condition, out var truth) is { } open
                ? Proposition.Of(open)
                : Proposition.Of(truth),
            Proposition.Opaque opaque when Array.TrueForAll(opaque.Reads, column => Region[column].Only is not null) =>
                Proposition.Of(opaque.Decide(Array.ConvertAll(opaque.Reads, column => Region[column].Only!.Value))),
            _ => leaf,
        },
        reduced);

    private OpenSum Reduce(Inequality inequality, Proposition guard)
    {
        var (terms, least) = (new List<Product>(), inequality.Least);
        foreach (var (weight, conditions) in inequality.Terms)
        {
            var open = 0;
            for (var i = 0; i < conditions.Length && open >= 0; i++)
            {
                open = StateOf(conditions[i]) switch { Fails => -1, Holds => open, _ => open + 1 };
            }

            least -= open == 0 ? weight : 0;
            if (open > 0)
            {
                terms.Add(new Product(weight, OpenTests(conditions, open)));
            }
        }

        return new OpenSum(terms, least, guard);
    }

    private int[] OpenTests(int[] conditions, int count)
    {
        var tests = new int[count];
        foreach (var condition in conditions)
        {
            if (states[condition] > 0)
            {
                tests[--count] = states[condition] - 1;
            }
        }

        return tests;
    }

    private int StateOf(int condition)
    {
        if (states[condition] == 0)
        {
            var open = Reduce(Question.Conditions[condition], out var truth);
            states[condition] = open is not null ? Tests.Count + 1 : truth ? Holds : Fails;
            if (open is not null)
            {
                Tests.Add(open);
            }
        }

        return states[condition];
    }

    /// <summary>A condition that says the same within the region; or null, and its truth there.</summary>
    private Condition? Reduce(Condition condition, out bool truth)
    {
        var (feature, first) = (condition.Feature, Region[condition.Feature.Column]);
        var known = feature.IsPair ? Extent.OfPair(first, feature.Factor, Region[feature.Other]).Decides(condition)
            : feature.IsColumn ? first.Decides(condition)
            : first.Only is { } day ? condition.Holds(Calendar.ValueOf(feature.Part, day))
            : null;
        truth = known == true;
        return known is not null ? null
            : feature.IsPair ? Simplest(condition, first.Only, Region[feature.Other].Only)
            : condition;
    }

    private static Condition Simplest(Condition pair, double? first, double? second)
    {
        var (column, other, factor, _) = pair.Feature;
        double Last(double bound, Func<double, bool> passes, double guess) =>
            double.IsFinite(bound) ? Doubles.LastThat(passes, guess) : guess;
        Condition On(int alone, double low, double high) => new(new Feature(alone), low, high, pair.Negated);
        if (second is { } y)
        {
            double Cut(double bound) => Last(bound, x => x + (factor * y) <= bound, bound - (factor * y));
            return On(column, Cut(pair.Low), Cut(pair.High));
        }

        if (first is { } x)
        {
            double Cut(double bound) => Last(bound, y => x + (factor * y) <= bound == factor > 0, (bound - x) / factor);
            return factor > 0 ? On(other, Cut(pair.Low), Cut(pair.High)) : On(other, Cut(pair.High), Cut(pair.Low));
        }

        // Floats subtract symmetrically, so both orders of a difference can share one axis.
        static double Mirrored(double bound) => double.IsFinite(bound) ? double.BitDecrement(-bound) : -bound;
        return factor == -1 && column > other
            ? new Condition(new Feature(other, column, -1), Mirrored(pair.High), Mirrored(pair.Low), pair.Negated)
            : pair;
    }
}
