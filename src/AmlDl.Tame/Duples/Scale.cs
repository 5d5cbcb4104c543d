using AmlDl.Core.Circuits;
using AmlDl.Core.Ordering;
using AmlDl.Core.Solving;
using AmlDl.Tame.Rules;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Duples;

/// <summary>
/// The tests of one input, and the duples that order them. A short enum has a constant for each item, exactly one of
/// which holds. Any other input has a ladder of thresholds, each of which brings the one below.
/// </summary>
internal sealed class Scale(Circuit circuit, int slot, string name, Domain type, int rank, Place place)
{
    private const int MostItems = 64;

    private readonly Dictionary<(Relation, double), int> tests = [];
    private readonly Dictionary<Domain, int> memberships = [];
    private int[]? items;
    private int? whole;

    /// <summary>The position of its number in a row.</summary>
    public int Slot { get; } = slot;

    public string Name { get; } = name;

    public Domain Type { get; } = type;

    public int Rank { get; } = rank;

    public bool IsShortEnum => Type.Values is { Length: <= MostItems };

    /// <summary>
    /// After <see cref="Finish"/>: in rising order, a value for each way in which the tests can come out.
    /// </summary>
    public double[] Representatives { get; private set; } = [];

    /// <summary>The tests that a search must decide together, because closure alone misses how they are tied.</summary>
    public IEnumerable<int> TiedTests => whole is null ? [] : tests.Values.Append(whole.Value);

    /// <summary>The constant that says <c>input relation number</c>.</summary>
    public int Compare(Relation relation, double number, Place at)
    {
        if (relation is Relation.Less or Relation.AtMost or Relation.Unequal)
        {
            return Literal.Not(Compare(relation.Negated(), number, at));
        }

        if (IsShortEnum && relation == Relation.Equal && Array.IndexOf(Type.Values!, number) is >= 0 and var item)
        {
            return Items()[item];
        }

        if (!tests.TryGetValue((relation, number), out var test))
        {
            tests[(relation, number)] = test = IsShortEnum
                ? circuit.AddGate(
                    NameOf(relation, number),
                    NameOf(relation.Negated(), number),
                    isAny: true,
                    Choices(Type.Values!.Where(value => relation.Holds(value, number)), at),
                    at)
                : AddRung(relation, number, at);
        }

        return test;
    }

    /// <summary>The constant that says that the input belongs to a type.</summary>
    public int Within(Domain other, Place at)
    {
        if (other == Domain.Float || other == Type)
        {
            return Circuit.True;
        }

        var title = $"{other.Name}({Name})";
        if (other == Domain.Integer && !IsShortEnum)
        {
            return whole ??= circuit.Add(new Wholeness(this), title, null, at);
        }

        if (!memberships.TryGetValue(other, out var test))
        {
            var values = other.Values?.Where(Type.Contains) ?? Type.Values!.Where(other.Contains);
            memberships[other] = test = circuit.AddGate(title, null, isAny: true, Choices(values, at), at);
        }

        return test;
    }

    /// <summary>Adds the duples that order the tests, once all are known.</summary>
    public void Finish(double usual)
    {
        var cuts = tests.Keys.Select(test => test.Item2).Append(usual).Distinct().Order().ToList();
        Representatives = Type.Values ?? [.. Spread(cuts).Where(Type.Contains).Order()];
        if (IsShortEnum)
        {
            return;
        }

        // Each rung with the number of representatives that fail it. Two that no value tells apart bring each other.
        var rungs = tests.Where(test => test.Key.Item1 != Relation.Equal)
            .OrderBy(test => test.Key.Item2).ThenBy(test => test.Key.Item1 == Relation.Greater)
            .Select(test => (Constant: test.Value, Below: CountFailing(test.Key.Item1, test.Key.Item2)));
        (int Constant, int Below) lower = (Circuit.True, 0);
        foreach (var upper in rungs.Append((Constant: Circuit.False, Below: Representatives.Length)))
        {
            Join(lower.Constant, upper.Constant, Representatives[lower.Below..upper.Below]);
            lower = upper;
        }
    }

    /// <summary>Each cut, and between neighbours a whole number and a fraction where there are such.</summary>
    private IEnumerable<double> Spread(List<double> cuts)
    {
        var low = double.NegativeInfinity;
        foreach (var high in cuts.Append(double.PositiveInfinity))
        {
            // The readable ones come first. The neighbours in floating point serve where numbers are huge or close.
            double[] tries =
            [
                Math.Floor(low) + 1, Math.Ceiling(high) - 1, (low / 2) + (high / 2), low + 0.5, high - 0.5, 0.5,
                double.BitIncrement(low), double.BitDecrement(high),
            ];
            var inside = tries.Where(number => low < number && number < high).DistinctBy(double.IsInteger);
            foreach (var number in inside.Take(whole is null ? 1 : 2).Append(high).Where(double.IsFinite))
            {
                yield return number + 0.0;
            }

            low = high;
        }
    }

    private int CountFailing(Relation relation, double number)
    {
        var found = Array.BinarySearch(Representatives, number);
        return found < 0 ? ~found : found + (relation == Relation.Greater ? 1 : 0);
    }

    private void Join(int lower, int upper, double[] between)
    {
        circuit.Link(lower, upper, place);
        int[] step = [.. new[] { lower, Literal.Not(upper) }.Where(constant => constant != Circuit.True)];
        if (between.Length == 0)
        {
            circuit.Forbid(step, place);
        }
        else if (whole is { } isWhole && between.DistinctBy(double.IsInteger).Count() == 1)
        {
            circuit.Forbid([.. step, double.IsInteger(between[0]) ? Literal.Not(isWhole) : isWhole], place);
        }
    }

    private string NameOf(Relation relation, double number) => $"{Name}{relation.Symbol()}{Type.NameOf(number)}";

    private int AddThreshold(Relation relation, double number, Place at) => circuit.Add(
        new Threshold(this, relation, number), NameOf(relation, number), NameOf(relation.Negated(), number), at);

    private int AddRung(Relation relation, double number, Place at)
    {
        var test = AddThreshold(relation, number, at);
        if (relation == Relation.Equal)
        {
            Part[] bounds =
                [new(Compare(Relation.AtLeast, number, at), place), new(Compare(Relation.AtMost, number, at), place)];
            circuit.Define(test, isAny: false, bounds, place);
        }

        return test;
    }

    private List<Part> Choices(IEnumerable<double> values, Place at) =>
        [.. values.Select(value => new Part(Compare(Relation.Equal, value, at), at))];

    private int[] Items()
    {
        if (items is null && Type.Values is [var first, var second])
        {
            var (yes, no) = (NameOf(Relation.Equal, second), NameOf(Relation.Equal, first));
            var isSecond = circuit.Add(new Threshold(this, Relation.Equal, second), yes, no, place);
            items = [Literal.Not(isSecond), isSecond];
        }
        else if (items is null)
        {
            items = Array.ConvertAll(Type.Values!, value => AddThreshold(Relation.Equal, value, place));
            circuit.ExactlyOne(items, place);
        }

        return items;
    }
}
