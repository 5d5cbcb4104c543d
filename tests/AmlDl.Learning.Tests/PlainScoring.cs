using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Tests;

/// <summary>What conditions and atoms mean, on a row's own values: the plain twin of codes and kernels.</summary>
internal static class PlainScoring
{
    public static bool HoldsAt(this Condition condition, NumberColumn[] columns, int row)
    {
        var value = condition.Feature.ValueAt(columns, row);
        var passes = condition.Set?.Members.Any(category => category == value)
            ?? ((value > condition.Low || !condition.HasLow) && value <= condition.High);
        return passes != condition.Negated;
    }

    public static bool IsMissedBy(this WeightedAtom atom, NumberColumn[] columns, int row) =>
        atom.Conditions.All(condition => condition.HoldsAt(columns, row));
}
