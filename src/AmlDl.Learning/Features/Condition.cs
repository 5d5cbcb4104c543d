using AmlDl.Core.Ordering;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>
/// The test <c>Low &lt; feature &lt;= High</c>, where an infinite bound is no bound, or its negation. A missing value
/// is in no interval, so only a negated condition holds for it. Categories are named by a <see cref="Set"/>.
/// </summary>
internal sealed record Condition(Feature Feature, double Low, double High, bool Negated)
{
    /// <summary>The order of conditions in an atom, and of their constants in a model file.</summary>
    public static Comparison<Condition> Order { get; } = (one, other) =>
        one.Key.CompareTo(other.Key) is not 0 and var order ? order : CategorySet.Compare(one.Set, other.Set);

    /// <summary>The categories that pass. The interval then only encloses their numbers.</summary>
    public CategorySet? Set { get; private init; }

    public bool HasLow => !double.IsNegativeInfinity(Low);

    public bool HasHigh => !double.IsPositiveInfinity(High);

    /// <summary>The condition that holds exactly where this one does not.</summary>
    public Condition Opposite => this with { Negated = !Negated };

    /// <summary>
    /// 1 if raising the feature can only make it hold, -1 if that can only make it fail, and otherwise 0.
    /// </summary>
    public int Direction => HasLow == HasHigh ? 0 : HasLow != Negated ? 1 : -1;

    private (int, int, double, int, double, double, bool) Key =>
        (Feature.Column, Feature.Other, Feature.Factor, (int)Feature.Part, Low, High, Negated);

    public static Condition IsAmong(int column, IEnumerable<int> categories, bool negated = false)
    {
        int[] members = [.. categories.Distinct().Order()];
        return new Condition(new Feature(column), members[0] - 0.5, members[^1] + 0.5, negated)
        {
            Set = new CategorySet(members),
        };
    }

    public static Condition IsPresent(Feature feature) =>
        new(feature, double.NegativeInfinity, double.PositiveInfinity, Negated: false);

    /// <summary>The feature is at least one value and at most another.</summary>
    public static Condition IsWithin(Feature feature, double least, double most) => new(
        feature, double.BitDecrement(least), most == double.MaxValue ? double.PositiveInfinity : most, Negated: false);

    /// <summary>As in the atoms, only "unequal" holds for a missing value.</summary>
    public static Condition Compares(Feature feature, Relation relation, double value) => relation switch
    {
        Relation.Less => IsPresent(feature) with { High = double.BitDecrement(value) },
        Relation.AtMost => IsPresent(feature) with { High = value },
        Relation.Greater => IsPresent(feature) with { Low = value },
        Relation.AtLeast => IsPresent(feature) with { Low = double.BitDecrement(value) },
        _ => new(feature, double.BitDecrement(value), value, Negated: relation == Relation.Unequal),
    };

    /// <summary>Whether it holds for a value of its feature.</summary>
    public bool Holds(double value) => (Set?.Contains(value) ?? ((value > Low || !HasLow) && value <= High)) != Negated;

    /// <summary>The same for a row that has a value for each column.</summary>
    public bool HoldsIn(double[] row) => Holds(Feature.ValueIn(row));

    /// <summary>The same conjunction in order, with the conditions on one feature made one where they can be.</summary>
    public static Condition[] Simplify(IEnumerable<Condition> conjunction)
    {
        var kept = new List<Condition>();
        foreach (var condition in conjunction)
        {
            var joined = condition;
            for (var i = kept.Count - 1; i >= 0; i--)
            {
                if (kept[i].Feature == joined.Feature && (kept[i].And(joined) ?? joined.And(kept[i])) is { } both)
                {
                    joined = both;
                    kept.RemoveAt(i);
                }
            }

            kept.Add(joined);
        }

        kept.Sort(Order);
        return [.. kept];
    }

    /// <summary>The condition in the table's own words, such as <c>petal width &gt; 1.75</c>.</summary>
    /// <param name="schema">Names the columns and their categories.</param>
    /// <param name="isWhole">Whether even a large set of categories is spelled out.</param>
    public string Describe(Schema schema, bool isWhole = false)
    {
        var column = schema.Inputs[Feature.Column];
        var subject = Subject(schema);
        if (!HasLow && !HasHigh)
        {
            return subject + (Negated ? " is missing" : " is not missing");
        }

        if (Set is not null)
        {
            return Set.Members is [var only]
                ? $"{subject} {(Negated ? "!=" : "=")} {column.Categories[only]}"
                : $"{subject} {(Negated ? "not in" : "in")} {Set.Describe(column.Categories, isWhole)}";
        }

        if (Feature.Part != DatePart.None)
        {
            return Calendar.Describe(this, subject);
        }

        var kind = Feature.KindOver(column.Kind);
        string Show(double bound) => Cell.Of(kind, bound).ToString();
        string Say((Relation Relation, double Bound) test) => $"{subject} {test.Relation.Symbol()} {Show(test.Bound)}";
        var tests = Tests(column.Kind);
        if (tests is [var single])
        {
            return Negated && single.Relation != Relation.Unequal ? $"({Say(single)} or missing)" : Say(single);
        }

        tests = (this with { Negated = false }).Tests(column.Kind);
        var range = $"{Show(tests[0].Bound)} {tests[0].Relation.Mirrored().Symbol()} {Say(tests[1])}";
        return Negated ? $"not ({range})" : range;
    }

    /// <summary>
    /// Its bounds as comparisons, the lower one first. A value must pass all of them; or if the condition is negated,
    /// one. A bound just below a round value, as those of rules and claims are, is said with that: <c>age &lt; 18</c>.
    /// </summary>
    public (Relation Relation, double Bound)[] Tests(ColumnKind kindOfColumn)
    {
        (Relation, double) Test(Relation relation, double bound) => (Negated ? relation.Negated() : relation, bound);
        (Relation, double) Plainest(double bound, Relation asItIs) =>
            Doubles.IsJustBelowRound(bound, Feature.KindOver(kindOfColumn))
                ? Test(asItIs ^ Relation.Equal, double.BitIncrement(bound) + 0.0)
                : Test(asItIs, bound);
        return HasLow && double.BitIncrement(Low) == High ? [Test(Relation.Equal, High)] :
        [
            .. HasLow ? new[] { Plainest(Low, Relation.Greater) } : [],
            .. HasHigh ? new[] { Plainest(High, Relation.AtMost) } : [],
        ];
    }

    /// <summary>One condition that says as much as this and another on its feature; null if none is found.</summary>
    private Condition? And(Condition other) => (Negated, other.Negated) switch
    {
        _ when Set is not null || other.Set is not null => AndOnCategories(other),
        (false, false) => this with { Low = Math.Max(Low, other.Low), High = Math.Min(High, other.High) },
        (false, true) when other.High <= Low || other.Low >= High => this,
        (false, true) when !other.HasLow && other.High < High => this with { Low = other.High },
        (false, true) when !other.HasHigh && other.Low > Low => this with { High = other.Low },
        (true, true) when Low <= other.Low && other.High <= High => this,
        _ => null,
    };

    private Condition? AndOnCategories(Condition other)
    {
        if (Set is null || (Negated && other is not { Negated: true, Set: not null }))
        {
            return null;
        }

        int[] members = Negated
            ? [.. Set.Members, .. other.Set!.Members]
            : Array.FindAll(Set.Members, category => other.Holds(category));
        return members.Length > 0 ? IsAmong(Feature.Column, members, Negated) : null;
    }

    public string Subject(Schema schema)
    {
        var name = schema.Inputs[Feature.Column].Name;
        if (!Feature.IsPair)
        {
            return Feature.Part == DatePart.None ? name : $"{Feature.Part.ToString().ToLowerInvariant()}({name})";
        }

        var size = Math.Abs(Feature.Factor);
        var multiple = size == 1 ? "" : $"{Cell.OfNumber(size)} * ";
        return $"{name} {(Feature.Factor < 0 ? '-' : '+')} {multiple}{schema.Inputs[Feature.Other].Name}";
    }
}
