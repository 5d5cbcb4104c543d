using System.Xml;
using System.Xml.Linq;
using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using static AmlDl.Learning.Exports.TameXml;

namespace AmlDl.Learning.Exports;

/// <summary>
/// A model as a TAME package: a classification for each atom and for what the rules derive and allow, and rates that
/// add up the points and pick the class. The class is picked by whole points, since TAME rounds every other value.
/// </summary>
internal sealed class TameExport(Portable model)
{
    private readonly Schema schema = model.Schema;
    private readonly TameInputs inputs = new(model);
    private readonly List<XElement> body = [];

    public override string ToString()
    {
        foreach (var (column, isYes) in model.Derived)
        {
            var match = MatchOf(Proposition.All(model.Rules.Readable, isYes));
            Classify(inputs.NameOf(column), schema.Inputs[column].Name, match);
        }

        var terms =
            model.Model.Atoms.Index().ToLookup(each => each.Item.Class, each => PointsOf(each.Item, each.Index));
        var totals = Enumerable.Range(0, schema.ScoreCount).Select(score => AddTotal(terms[score])).ToArray();
        if (schema.Chain is { } chain)
        {
            AddScore("prediction", $"The predicted {schema.Target}", Sum(Const(chain.Centre), ScoreOf(totals[0])));
        }
        else
        {
            AddClasses(totals);
        }

        var package = new XElement(Rater + "package", inputs.Declarations, body);
        package.Add(new XAttribute(XNamespace.Xmlns + "c", Calc), Set("title", $"A model of {schema.Target}"));
        var texts = package.DescendantsAndSelf().Attributes().Select(attribute => attribute.Value);
        static bool IsForbidden(char letter) => !XmlConvert.IsXmlChar(letter) && !char.IsSurrogate(letter);
        return texts.FirstOrDefault(text => text.Any(IsForbidden)) is { } odd
            ? throw model.Refusal($"XML cannot hold the control character in '{odd}'")
            : $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{package.ToString().ReplaceLineEndings("\n")}\n";
    }

    private XAttribute Precision => Set("precision", $"{Math.Clamp(schema.Decimals + 6, 8, 22)}");

    /// <summary>
    /// A name with the class in it as it is, since two may differ in a sign alone. @ marks an argument.
    /// </summary>
    private static string About(string stem, string label) => $"{stem}_{label.Replace('@', '_')}";

    private XElement PointsOf(WeightedAtom atom, int position)
    {
        var points = Const(model.PointsOf(atom));
        if (atom.Conditions is not [])
        {
            var name = inputs.Names.Take($"atom_{position + 1}");
            Classify(name, atom.Describe(schema, isWhole: true), [.. atom.Conditions.Select(inputs.MatchOf)]);
            points.Add(When(name));
        }

        return points;
    }

    private string AddTotal(IEnumerable<XElement> points)
    {
        var name = inputs.Names.Take("_points");
        body.Add(Rate(name, "The points of the atoms that hold", Precision, Sum(points.DefaultIfEmpty(Const(0)))));
        return name;
    }

    private XElement ScoreOf(string total) =>
        model.Point is var (times, over) ? Over(Times(ValueOf(total), times), over) : ValueOf(total);

    private void AddScore(string name, string description, XElement value) =>
        body.Add(Rate(inputs.Names.Take(name), description, Precision, value));

    private void AddClasses(string[] totals)
    {
        var allowed = schema.Classes.Select(AddAllowance).ToArray();
        XElement Outlasts(int winner, int rival)
        {
            var beats = When(totals[winner], Compare(Relation.AtLeast, ValueOf(totals[rival])));
            return allowed[rival] is { } name
                ? When(AddEither(When(name, Compare(Relation.Equal, Const(0))), beats))
                : beats;
        }

        // The first class that no later one beats is the first of the best.
        var cases = Enumerable.Range(0, totals.Length).Select(winner => new XElement(
            Calc + "case",
            Enumerable.Range(winner + 1, totals.Length - winner - 1).Select(rival => Outlasts(winner, rival)),
            allowed[winner] is { } own ? When(own) : null,
            Const(winner + 1)));
        var chosen = inputs.Names.Take("_winner");
        body.Add(Rate(chosen, "The number of the class, or 0", new XElement(Calc + "cases", cases)));
        foreach (var (number, name) in schema.Classes.Index())
        {
            var title = inputs.Names.Take(About("predicts", name));
            Classify(title, $"The prediction is {name}", Match(chosen, Relation.Equal, number + 1));
            AddScore(About("score", name), $"The score of {name}", ScoreOf(totals[number]));
        }

        var legend = string.Join(", ", schema.Classes.Select((name, number) => $"{number + 1} for {name}"));
        AddScore("prediction", $"{legend}; 0 if the rules allow none", ValueOf(chosen));
    }

    private string AddEither(XElement one, XElement other)
    {
        var name = inputs.Names.Take("_ahead");
        body.Add(Rate(name, "Above 0 if a later class is excluded, or does not beat this one", Sum(one, other)));
        return name;
    }

    /// <summary>The yield that says that the rules allow a class; null if they always do.</summary>
    private string? AddAllowance(string label, int number)
    {
        var allows = Proposition.All(model.Rules.Readable, model.Rules.Allows[number]);
        if (allows == Proposition.True)
        {
            return null;
        }

        var name = inputs.Names.Take(About("allows", label));
        Classify(name, $"The rules allow {label}", MatchOf(allows));
        return name;
    }

    private void Classify(string name, string description, params XElement[] matches)
    {
        // A class without matches is meant to be constant, and so is no finding of a check.
        var isAny = matches is [{ Name.LocalName: "any" }];
        var parts = matches.SelectMany(match => isAny || match.Name.LocalName == "all" ? match.Elements() : [match]);
        XAttribute?[] heading = [Set("as", name), Set("yields", name), isAny ? Set("any", "true") : null];
        body.Add(new XElement(Rater + "classify", heading, Set("desc", description), parts));
    }

    private XElement MatchOf(Proposition proposition) => proposition switch
    {
        Proposition.Every all => Group(isAny: false, all.Parts.Select(MatchOf)),
        Proposition.Negation { Inner: Proposition.Every all } =>
            Group(isAny: true, all.Parts.Select(part => MatchOf(part.Not))),
        _ => inputs.MatchOf(((Proposition.Test)proposition).Condition),
    };
}
