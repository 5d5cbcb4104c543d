using System.Globalization;
using System.Numerics;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Exports;

/// <summary>A model as another language needs it: its rules as propositions, and its weights as whole points.</summary>
internal sealed class Portable
{
    private const int Deepest = 60;

    // Their sums must fit the plain integers of a database.
    private const int BitsOfPoints = 30;

    private readonly string language;

    /// <exception cref="InputException">The rules cannot be put so.</exception>
    public Portable(Classifier model, string language, Action<Diagnostic>? warn)
    {
        (Model, this.language) = (model, language);
        var rules = model.Schema.Rules?.Value;
        IEnumerable<string> NewWords(Input input) =>
            (rules?.WordsOf(input.Name) ?? []).Where(word => model.Schema.IndexOf(input.Categories).Find(word) < 0);
        Schema = model.Schema.WithCategories(NewWords);
        var tests = new RowTests(Schema);
        Rules = rules?.ToLogic(tests, Schema.Classes) ?? RuleLogic.None(Schema.Classes.Length);
        if (ObstacleIn(Rules) is { } obstacle)
        {
            throw Refusal($"its rules would be left behind, since {obstacle}; text and json keep them as written");
        }

        Doubts(model).ToList().ForEach(doubt => warn?.Invoke(doubt));
        Derived = [.. (rules?.Features ?? []).Select(tests.ColumnOf).Zip(Rules.Features)];
        Conditions = [.. model.Atoms.SelectMany(atom => atom.Conditions), .. Rules.Conditions];
        Columns = [.. Conditions.SelectMany(each => each.Feature.Columns).Union(Rules.WholeColumns).Order()];
        if (ExactWeights.QuantumOf(model.Atoms, BitsOfPoints) is { } quantum)
        {
            var common = model.Atoms.Select(atom => new BigInteger(atom.Weight / quantum))
                .Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
            Point = (Math.Max(1, (double)common) * Math.Max(1, quantum), Math.Max(1, 1 / quantum));
        }
    }

    public Classifier Model { get; }

    /// <summary>The model's schema, with the categories that only its rules know.</summary>
    public Schema Schema { get; }

    public RuleLogic Rules { get; }

    public (int Column, Proposition IsYes)[] Derived { get; }

    /// <summary>Those of the atoms and of the rules.</summary>
    public Condition[] Conditions { get; }

    /// <summary>The columns that anything reads.</summary>
    public int[] Columns { get; }

    /// <summary>
    /// A score is its points times one number, over another. Null if the weights are no whole points.
    /// </summary>
    public (double Times, double Over)? Point { get; }

    public static string Number(double number) => Cell.OfNumber(number).ToString();

    /// <summary>A weight in points; or as the short decimal that it was meant to be.</summary>
    public string PointsOf(WeightedAtom atom) => Point is var (times, over)
        ? Number(atom.Weight * over / times)
        : atom.Weight.ToString("R", CultureInfo.InvariantCulture);

    public InputException Refusal(string reason) => new($"the model cannot be exported to {language}: {reason}");

    /// <summary>What may keep SQL or TAME from predicting as the model does.</summary>
    private static IEnumerable<Diagnostic> Doubts(Classifier model)
    {
        if (!model.Record.IsCard && ExactWeights.QuantumOf(model.Atoms) is null)
        {
            yield return Diagnostic.Warning(
                "this model's sums are rounded, so the export may differ in the seventh digit, and with that in a near "
                + "tie; a model that is learned or merged again is exact");
        }

        var tested = model.Scorer.TestedColumns.Select(column => model.Schema.Inputs[column]);
        foreach (var input in tested.Where(input => input.Profile?.Form is [_, ..]))
        {
            var form = input.Profile!.Form;
            var example = form == "%" ? ", such as 0.05 for 5%" : "";
            yield return Diagnostic.Warning(
                $"column '{input.Name}' had '{form}' in training; give the export plain numbers{example}");
        }
    }

    private static string? ObstacleIn(RuleLogic rules) => rules.Opaques.FirstOrDefault()?.Cause ?? rules.Gap
        ?? (rules.Calculates ? "they calculate values"
        : rules.All.Any(part => part.Size > Proposition.Largest || part.Depth > Deepest) ? "they are too intricate"
        : null);
}
