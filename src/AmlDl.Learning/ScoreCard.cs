using System.Globalization;
using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning;

/// <summary>A line of a <see cref="ScoreCard"/>.</summary>
/// <param name="Atom">Its atom.</param>
/// <param name="Class">The class that gets the points, where there are more than two.</param>
/// <param name="Points">What a row that meets the conditions gets.</param>
/// <param name="Rows">The training rows that do.</param>
internal sealed record CardRule(ReadableAtom Atom, string? Class, double Points, long Rows);

/// <summary>A small model as points that can be added up by hand. They are the very weights it predicts by.</summary>
internal sealed class ScoreCard
{
    public const int PointsThatDouble = 20;

    /// <summary>The rounds in which a card grows to a size that the user gave. A search for one takes more.</summary>
    public const int StepsToASize = 3;

    /// <summary>The log-odds of a point: ln 2 / 20, in so few bits that floats add points without rounding.</summary>
    public const double LogOddsOfPoint = 2271 / 65_536.0;

    private readonly Schema schema;
    private readonly double point;

    private ScoreCard(Classifier classifier)
    {
        schema = classifier.Schema;
        point = classifier.Record.Point;
        var bases = classifier.Atoms.Where(atom => atom.Conditions is []).ToLookup(ClassOf, PointsOf);
        var centre = schema.Chain?.Centre ?? 0;
        string?[] classes = schema.Classes.Length > 2 ? [.. schema.Classes] : [null];
        Bases = Array.ConvertAll(classes, name => (name, Thresholds.Round(centre + bases[name].Sum(), Decimals)));
        var rules =
            from atom in classifier.Atoms
            where atom.Conditions.Length > 0
            orderby schema.Classes.Length > 2 ? atom.Class : 0, PointsOf(atom) descending
            select new CardRule(
                new ReadableAtom(atom, schema),
                ClassOf(atom),
                PointsOf(atom),
                (long)Math.Round((double)atom.Support * classifier.Record.Rows));
        Rules = [.. rules];
    }

    /// <summary>The points that every row starts with: of each class, where there are more than two.</summary>
    public IReadOnlyList<(string? Class, double Points)> Bases { get; }

    public IReadOnlyList<CardRule> Rules { get; }

    /// <summary>How to read the total.</summary>
    public string Reading =>
        schema.Classes switch
        {
            [] => $"the total is the predicted {schema.Target}",
            [var first, var second] =>
                $"a total above 0 is {second}, any other {first}; {PointsThatDouble} points double the odds",
            _ => $"the class with the highest total wins; {PointsThatDouble} points double its odds",
        }
        + (schema.Rules is null ? "" : "; a class that the rules exclude never wins");

    private int Decimals => schema.Chain is null ? 0 : -(int)Math.Round(Math.Log10(point));

    /// <summary>The card of a model, if it is one.</summary>
    public static ScoreCard? Of(Classifier classifier) => classifier.Record.IsCard ? new ScoreCard(classifier) : null;

    /// <summary>Points with their sign.</summary>
    public string Show(double points) => (points > 0 ? "+" : "")
        + points.ToString($"F{Math.Clamp(Decimals, 0, 40)}", CultureInfo.InvariantCulture);

    public override string ToString()
    {
        List<(string Points, string Rows, string Rule)> lines = [("points", "rows", "rule")];
        foreach (var (name, start) in Bases)
        {
            var owner = name is null ? "" : $"{name}: ";
            lines.Add((Show(start), "", $"{owner}base"));
            lines.AddRange(Rules.Where(rule => rule.Class == name)
                .Select(rule => (Show(rule.Points), Phrase.Number(rule.Rows), owner + rule.Atom.Premise)));
        }

        var (first, second) = (lines.Max(line => line.Points.Length), lines.Max(line => line.Rows.Length));
        var text = lines.Select(line => $"{line.Points.PadLeft(first)}  {line.Rows.PadLeft(second)}  {line.Rule}");
        return string.Join('\n', text.Append(Reading).Select(Phrase.Printable));
    }

    private string? ClassOf(WeightedAtom atom) => schema.Classes.Length > 2 ? schema.Classes[atom.Class] : null;

    private double PointsOf(WeightedAtom atom) => schema.Chain is null
        ? Math.Round(atom.Weight / point) * (schema.Classes.Length == 2 && atom.Class == 0 ? -1 : 1)
        : Thresholds.Round(atom.Weight, Decimals);
}
