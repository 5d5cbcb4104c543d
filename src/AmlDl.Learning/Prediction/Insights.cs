namespace AmlDl.Learning.Prediction;

/// <summary>What matters most in a classifier, by how much each atom lowered the training loss.</summary>
internal static class Insights
{
    /// <summary>
    /// The strongest atoms: the first of each class, then the second of each, and so on. Of those that test the same
    /// features for a class only one is given, since the members of a model find much the same.
    /// </summary>
    public static IReadOnlyList<WeightedAtom> StrongestAtoms(this Classifier classifier, int count) =>
    [
        .. classifier.Atoms
            .Where(atom => atom.Conditions.Length > 0)
            .OrderByDescending(atom => atom.Strength)
            .GroupBy(atom => atom.Class)
            .SelectMany(atoms => atoms.DistinctBy(Features).Take(count).Index())
            .OrderBy(ranked => ranked.Index)
            .Select(ranked => ranked.Item)
            .Take(count),
    ];

    /// <summary>
    /// Each input's share of all strength, in the schema's order; of one class's atoms, if one is given.
    /// </summary>
    public static double[] ColumnShares(this Classifier classifier, int? classNumber = null)
    {
        var shares = new double[classifier.Schema.Inputs.Length];
        foreach (var atom in classifier.Atoms.Where(atom => atom.Class == (classNumber ?? atom.Class)))
        {
            foreach (var feature in atom.Conditions.Select(condition => condition.Feature))
            {
                var half = atom.Strength / (2.0 * atom.Conditions.Length);
                shares[feature.Column] += half;
                shares[feature.IsPair ? feature.Other : feature.Column] += half;
            }
        }

        var total = shares.Sum();
        return total > 0 ? Array.ConvertAll(shares, share => share / total) : shares;
    }

    /// <summary>The atom as a sentence: "not setosa if petal length &gt; 2.5".</summary>
    public static string Sentence(this Classifier classifier, WeightedAtom atom) =>
        $"{(atom.Weight < 0 ? "not " : "")}{classifier.Classes[atom.Class]} if {atom.Describe(classifier.Schema)}";

    private static string Features(WeightedAtom atom) =>
        string.Join(' ', atom.Conditions.Select(condition => (condition.Feature.Column, condition.Feature.Other)));
}
