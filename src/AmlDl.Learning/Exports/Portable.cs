using System.Numerics;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Exports;

/// <summary>A model as another language needs it: its rules as propositions, and its weights as whole points.</summary>
internal sealed class Portable
{
    private const int Deepest = 60;

    private readonly string language;

    /// <exception cref="InputException">The rules cannot be put so.</exception>
    public Portable(Classifier model, string language)
    {
        (Model, this.language) = (model, language);
        var rules = model.Schema.Rules?.Value;
        Schema = model.Schema.WithCategories(
            input => rules?.WordsOf(input.Name).Where(word => model.Schema.IndexOf(input.Categories).Find(word) < 0) ?? []);
        var tests = new RowTests(Schema);
        Rules = rules?.ToLogic(tests, Schema.Classes) ?? RuleLogic.None(Schema.Classes.Length);
        Derived = [.. (rules?.Features ?? []).Select(tests.ColumnOf).Zip(Rules.Features)];
        var leaves = Rules.All.SelectMany(part => part.Leaves()).ToList();
        var obstacle = leaves.OfType<Proposition.Opaque>().FirstOrDefault()?.Cause ?? Rules.Gap
            ?? (Rules.Calculates ? "they calculate values" : null)
            ?? (Rules.All.Any(part => part.Size > Proposition.Largest || part.Depth > Deepest) ? "they are too intricate" : null);
        if (obstacle is not null)
        {
            throw Refusal($"its rules would be left behind, since {obstacle}; text and json keep them as written");
        }

        Conditions = [.. model.Atoms.SelectMany(atom => atom.Conditions), .. leaves.OfType<Proposition.Test>().Select(test => test.Condition)];
        Columns = [.. Conditions.SelectMany(condition => condition.Feature.Columns).Concat(Rules.WholeColumns).Distinct().Order()];
        if (ExactWeights.QuantumOf(model.Atoms) is { } quantum)
        {
            var common = model.Atoms.Aggregate(BigInteger.Zero, (gcd, atom) => BigInteger.GreatestCommonDivisor(gcd, (long)(atom.Weight / quantum)));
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

    /// <summary>A score is its points times one number, over another. Null if the weights are no whole points.</summary>
    public (double Times, double Over)? Point { get; }

    /// <summary>What may keep SQL or TAME from predicting as the model does.</summary>
    public static IEnumerable<Diagnostic> Doubts(Classifier model)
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
            var example = input.Profile!.Form == "%" ? ", such as 0.05 for 5%" : "";
            yield return Diagnostic.Warning(
                $"column '{input.Name}' had '{input.Profile.Form}' in training; give the export plain numbers{example}");
        }
    }

    public static string Number(double number) => Cell.OfNumber(number).ToString();

    /// <summary>A weight in points; or as the short decimal that it was meant to be.</summary>
    public string PointsOf(WeightedAtom atom) => Point is var (times, over)
        ? Number(atom.Weight * over / times)
        : atom.Weight.ToString("R", System.Globalization.CultureInfo.InvariantCulture);

    public InputException Refusal(string reason) => new($"the model cannot be exported to {language}: {reason}");
}
