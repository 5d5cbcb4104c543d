using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>What the reasons of all rows have in common: where the model and its rules tell values apart.</summary>
internal sealed class Landmarks
{
    private readonly Dictionary<int, Question> questions = [];

    public Landmarks(RowSpace space)
    {
        Space = space;
        Condition[] conditions = [.. space.Sums.Conditions, .. space.Rules.Conditions];
        var bounds =
            from condition in conditions
            where !condition.Feature.IsPair
            from bound in (double[])[condition.Low, condition.High]
            select (condition.Feature, Bound: bound);
        Cuts = bounds.GroupBy(each => each.Feature, each => each.Bound)
            .ToDictionary(group => group.Key, group => group.Where(double.IsFinite).Distinct().Order().ToArray());
        Exact =
        [
            .. conditions.Where(each => each.Feature.IsPair).SelectMany(pair => pair.Feature.Columns),
            .. space.Rules.Opaques.SelectMany(opaque => opaque.Reads),
        ];
        Read = [.. Exact, .. Cuts.Keys.Select(feature => feature.Column)];
        Read.IntersectWith(space.GivenColumns);
        Ruling = [.. space.Rules.Allows.SelectMany(allows => allows.Columns)];
    }

    public RowSpace Space { get; }

    /// <summary>The rising bounds of the conditions on each column, and on each part of a date.</summary>
    public Dictionary<Feature, double[]> Cuts { get; }

    /// <summary>The columns whose very value may matter, since they are added to others or calculated with.</summary>
    public HashSet<int> Exact { get; }

    /// <summary>The table's columns that anything depends on.</summary>
    public HashSet<int> Read { get; }

    /// <summary>The columns by which rules exclude a class, and so may force a prediction alone.</summary>
    public HashSet<int> Ruling { get; }

    /// <summary>The search for a row with another prediction. Numbers are the same if they are printed alike.</summary>
    public Question OtherThan(RowPrediction prediction)
    {
        if (Space.Schema.Chain is not null)
        {
            var printed = Thresholds.Round(prediction.Value, Space.Schema.Decimals);
            return new NumberClaim("", Space, Relation.Equal, printed).ToQuestion(isPlain: true);
        }

        if (!questions.TryGetValue(prediction.Class, out var question))
        {
            var claim = new ClassClaim("", Space, prediction.Class, IsDenied: false);
            questions[prediction.Class] = question = claim.ToQuestion(isPlain: true);
        }

        return question;
    }
}
