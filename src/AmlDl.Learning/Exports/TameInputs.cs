using System.Text.RegularExpressions;
using System.Xml.Linq;
using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;
using AmlDl.Tables;
using static AmlDl.Learning.Exports.TameXml;

namespace AmlDl.Learning.Exports;

/// <summary>
/// A model's columns as params, and its conditions as matches on them. TAME has no missing cell, so the default of each
/// param is a number below all others. Dates are Unix seconds there, and times seconds.
/// </summary>
internal sealed partial class TameInputs
{
    private const double Missing = -1e300;
    private const double Day = Cell.SecondsPerDay;
    private const double UnixEpoch = Cell.UnixEpochInDays * Day;

    private readonly Portable model;
    private readonly Input[] inputs;
    private readonly Dictionary<int, string> paramOf = [];
    private readonly Dictionary<int, string[]> itemsOf = [];
    private readonly Dictionary<Feature, string> partOf = [];
    private readonly Dictionary<Condition, string> testOf = [];

    public TameInputs(Portable model)
    {
        (this.model, inputs) = (model, model.Schema.Inputs);
        int[] given = [.. model.Columns.Where(column => !inputs[column].IsDerived)];

        // A param is named as its column, so that the table can be run as it is.
        foreach (var column in given)
        {
            var name = inputs[column].Name;
            paramOf[column] = Names.Take(ReadAsOther().IsMatch(name) ? Plain("column", name) : name);
        }

        foreach (var (column, _) in model.Derived)
        {
            paramOf[column] = Names.Take(Plain("is", inputs[column].Name));
        }

        Array.ForEach(given, Declare);
    }

    public FreeNames Names { get; } = new("float", "integer", "boolean");

    /// <summary>The types and params, and the values that matches have needed so far.</summary>
    public List<XElement> Declarations { get; } = [];

    /// <summary>The param of a column, or the yield of a derived one.</summary>
    public string NameOf(int column) => paramOf[column];

    public XElement MatchOf(Condition condition)
    {
        var (feature, isNegated) = (condition.Feature, condition.Negated);
        var name = paramOf[feature.Column];
        if (inputs[feature.Column].IsDerived)
        {
            var values = Array.FindAll<double>([0, 1], condition.Holds);
            return Group(isAny: true, values.Select(value => Match(name, Relation.Equal, value)));
        }

        if (feature.IsPair)
        {
            return Match(TestOf(condition with { Negated = false }), Relation.Equal, isNegated ? 0 : 1);
        }

        if (condition.Set is { } set)
        {
            var items = set.Members.Select(member => itemsOf[feature.Column][member]);
            return Group(!isNegated, items.Select(item => isNegated
                ? new XElement(Rater + "match", TameXml.Set("on", name), Compare(Relation.Unequal, ValueOf(item)))
                : Match(name, item)));
        }

        var kind = inputs[feature.Column].Kind;
        var tests = condition.Tests(kind).Select(test => feature.IsColumn
            ? Match(name, test.Relation, InUnits(test.Bound, kind))
            : Match(PartOf(feature), test.Relation, test.Bound));

        // A lower bound on the column itself already tells a missing cell from the others.
        var isMissingTold = condition.HasLow && feature.IsColumn;
        var presence = Match(name, isNegated ? Relation.Equal : Relation.Unequal, Missing);
        return Group(isAny: isNegated, isMissingTold ? tests : tests.Append(presence));
    }

    /// <summary>Words as one name of letters, digits and underscores.</summary>
    private static string Plain(params string[] words) => NoLetters().Replace(string.Join('_', words), "_");

    private static double InUnits(double value, ColumnKind kind) => kind switch
    {
        ColumnKind.Number => value,
        ColumnKind.Time => Math.Round(value * Day, 6),
        _ => Math.Round((value * Day) - UnixEpoch, 3),
    };

    // A number, or the argument of a template.
    [GeneratedRegex(@"^[#.+\-\d]|@")]
    private static partial Regex ReadAsOther();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NoLetters();

    private void Declare(int column)
    {
        var input = inputs[column];
        var type = input.Kind == ColumnKind.Category ? DeclareCategories(column)
            : model.Rules.WholeColumns.Contains(column) ? "integer"
            : "float";
        Declarations.Add(new XElement(
            Rater + "param",
            Set("name", paramOf[column]),
            Set("type", type),
            Set("default", Portable.Number(Missing)),
            Set("desc", input.Name)));
    }

    /// <summary>A table's cell is read as a number if it is one, so such a category must have that value.</summary>
    private string DeclareCategories(int column)
    {
        var (name, categories) = (inputs[column].Name, inputs[column].Categories);
        var numbers = Array.ConvertAll(categories, category => Cell.OfCategory(category).Number);
        var repeated = numbers.Where(double.IsFinite).CountBy(number => number).Where(each => each.Value > 1).ToList();
        if (repeated is [var twice, ..])
        {
            throw model.Refusal($"two categories of '{name}' are the number {Portable.Number(twice.Key)} there");
        }

        var unused = new Queue<double>(numbers.Select((_, i) => i + 1.0).Except(numbers));
        itemsOf[column] = Array.ConvertAll(categories, each => Names.Take(Plain("", name, each).ToUpperInvariant()));
        var items = categories.Select((category, i) => new XElement(
            Rater + "item",
            Set("name", itemsOf[column][i]),
            Set("value", Portable.Number(double.IsFinite(numbers[i]) ? numbers[i] : unused.Dequeue())),
            Set("desc", category)));
        var type = Names.Take(Plain("type", name));
        var listing = new XElement(Rater + "enum", Set("type", "float"), items);
        Declarations.Add(new XElement(Rater + "typedef", Set("name", type), Set("desc", name), listing));
        return type;
    }

    private string AddRate(string stem, string description, XElement value)
    {
        var name = Names.Take(Plain("", stem));
        Declarations.Add(Rate(name, description, value));
        return name;
    }

    /// <summary>A rate is rounded, so the sum of two columns is compared inside one, which gives 1 or 0.</summary>
    private string TestOf(Condition pair)
    {
        if (testOf.TryGetValue(pair, out var known))
        {
            return known;
        }

        XElement InDays(int column) => inputs[column].Kind switch
        {
            ColumnKind.Number => ValueOf(paramOf[column]),
            ColumnKind.Time => Over(ValueOf(paramOf[column]), Day),
            _ => Over(Sum(ValueOf(paramOf[column]), Const(UnixEpoch)), Day),
        };
        var (feature, local) = (pair.Feature, Names.Take("_sum"));
        var sum = Sum(InDays(feature.Column), Times(InDays(feature.Other), feature.Factor));
        var bounds = pair.Tests(ColumnKind.Number).Select(test => Compare(test.Relation, Const(test.Bound))).ToList();
        var passes = new XElement(
            Calc + "let",
            new XElement(Calc + "values", new XElement(Calc + "value", Set("name", local), Set("type", "float"), sum)),
            bounds is [] ? Const(1) : When(local, bounds));
        XElement IsPresent(int column) => When(paramOf[column], Compare(Relation.Unequal, Const(Missing)));
        var test = new XElement(Calc + "cases", new XElement(Calc + "case", feature.Columns.Select(IsPresent), passes));
        return testOf[pair] = AddRate($"test{testOf.Count + 1}", pair.Describe(model.Schema), test);
    }

    private string PartOf(Feature feature)
    {
        if (partOf.TryGetValue(feature, out var known))
        {
            return known;
        }

        var subject = Condition.IsPresent(feature).Subject(model.Schema);
        var seconds = ValueOf(paramOf[feature.Column]);
        return partOf[feature] = AddRate(subject, subject, feature.Part switch
        {
            DatePart.Hour => Modulo(WholeOver(seconds, 3600), 24),
            DatePart.Weekday => Sum(Modulo(Sum(WholeOver(seconds, Day), Const(3)), 7), Const(1)),
            _ => MonthOf(WholeOver(seconds, Day)),
        });
    }

    /// <summary>The calendar repeats after 400 years. Counted from 1 March, each leap day ends its year.</summary>
    private XElement MonthOf(XElement unixDay)
    {
        var day = AddRate("day", "The day within 400 years", Modulo(Sum(unixDay, Const(719_468)), 146_097));
        XElement Each(string value, double period, int sign) => Times(WholeOver(ValueOf(value), period), sign);
        var withoutLeapDays = Sum(ValueOf(day), Each(day, 1460, -1), Each(day, 36_524, 1), Each(day, 146_096, -1));
        var year = AddRate("year", "The year within 400", WholeOver(withoutLeapDays, 365));
        var dayOfYear = Sum(ValueOf(day), Each(year, 1, -365), Each(year, 4, -1), Each(year, 100, 1));
        var fromMarch = WholeOver(Sum(Times(dayOfYear, 5), Const(2)), 153);
        return Sum(Modulo(Sum(fromMarch, Const(2)), 12), Const(1));
    }
}
