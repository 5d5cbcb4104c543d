using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>An atom of a classifier, in the words of its table.</summary>
internal sealed class ReadableAtom(WeightedAtom atom, Schema schema)
{
    /// <summary>The position of the class whose score it changes.</summary>
    public int Class => atom.Class;

    /// <summary>The change in that class's log-odds for a row that meets every condition.</summary>
    public float Weight => atom.Weight;

    /// <summary>How much it lowered the training loss when it was added.</summary>
    public float Strength => atom.Strength;

    public IReadOnlyList<ReadableCondition> Conditions =>
        Array.ConvertAll(atom.Conditions, condition => new ReadableCondition(condition, schema));

    /// <summary>The conditions, joined by "and".</summary>
    public string Premise => atom.Describe(schema);

    /// <summary>The class that it is for or against; or what it adds to a number, as in "+1200".</summary>
    public string Conclusion => schema.Chain is null
        ? $"{(Weight < 0 ? "not " : "")}{schema.Classes[Class]}"
        : $"{(Weight < 0 ? "" : "+")}{Cell.OfNumber(Thresholds.Rounded(Weight, 3))}";

    /// <summary>The whole of it: "not setosa if petal length &gt; 2.5".</summary>
    public string Sentence => $"{Conclusion} if {Premise}";

    public WeightedAtom Inner => atom;
}

/// <summary>A test of one column, or of two together.</summary>
internal sealed class ReadableCondition(Condition condition, Schema schema)
{
    /// <summary>Each column that it reads, with 1 if it wants a high value there, -1 a low one, 0 neither.</summary>
    public IReadOnlyList<(int Column, int Direction)> Wishes
    {
        get
        {
            var (feature, direction) = (condition.Feature, condition.Direction);
            return feature.IsPair
                ? [(feature.Column, direction), (feature.Other, feature.Factor < 0 ? -direction : direction)]
                : [(feature.Column, direction)];
        }
    }

    public override string ToString() => condition.Describe(schema);
}
