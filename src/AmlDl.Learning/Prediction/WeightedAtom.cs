using AmlDl.Learning.Features;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// An atom of a classifier. As a set it holds the opposite of each condition, so a row misses it exactly when the row
/// meets all the conditions; that counts against the classes that the atom holds.
/// </summary>
/// <param name="Conditions">
/// What a row must meet, in <see cref="Condition.Order"/>; none for a class's head start.
/// </param>
/// <param name="Class">The class whose score the atom changes.</param>
/// <param name="Weight">
/// The change in that class's log-odds. A negative weight belongs to an atom that holds the class alone, and a positive
/// one to an atom that holds every other class. For a number it is the change in the prediction.
/// </param>
/// <param name="Strength">How much the atom lowered the training loss when it was added.</param>
internal sealed record WeightedAtom(Condition[] Conditions, int Class, float Weight, float Strength = 0)
{
    /// <summary>The share of the training rows that meet its conditions; 0 if that is not known.</summary>
    public float Support { get; init; }

    /// <summary>The atom with its share of a union's weight.</summary>
    public WeightedAtom Scaled(double share) =>
        this with { Weight = (float)(Weight * share), Strength = (float)(Strength * share) };

    public bool Holds(int classNumber) => (classNumber == Class) == (Weight < 0);

    /// <summary>The conditions in the table's own words, joined by "and".</summary>
    public string Describe(Schema schema, bool isWhole = false) => Conditions.Length == 0
        ? "always"
        : string.Join(" and ", Conditions.Select(condition => condition.Describe(schema, isWhole)));

    /// <summary>
    /// One atom for each class and set of conditions, with the weights added up. What counts against one of two classes
    /// counts for the other, so there it is one atom for both.
    /// </summary>
    public static WeightedAtom[] Combine(IEnumerable<WeightedAtom> atoms, int classCount)
    {
        WeightedAtom Turned(WeightedAtom atom) => atom with { Class = 1 - atom.Class, Weight = -atom.Weight };
        var combined = atoms.Select(atom => classCount == 2 && atom.Class == 0 ? Turned(atom) : atom)
            .GroupBy(atom => (atom.Class, new Conjunction(atom.Conditions)))
            .Select(same => same.Skip(1).Any() ? Sum([.. same]) : same.First())
            .Select(atom => classCount == 2 && atom.Weight < 0 ? Turned(atom) : atom);

        // In order of their first columns, neighbours share codes in the cache, and the model file packs better.
        static int? FirstColumn(WeightedAtom atom) => atom.Conditions.FirstOrDefault()?.Feature.Column;
        return [.. combined.Where(atom => atom.Weight != 0).OrderBy(FirstColumn)];
    }

    /// <summary>For each atom, all the atoms that have its conditions.</summary>
    public static WeightedAtom[][] Twins(WeightedAtom[] atoms)
    {
        var groups = atoms.GroupBy(atom => new Conjunction(atom.Conditions))
            .ToDictionary(group => group.Key, group => group.ToArray());
        return Array.ConvertAll(atoms, atom => groups[new Conjunction(atom.Conditions)]);
    }

    private static WeightedAtom Sum(WeightedAtom[] same)
    {
        var weight = same.Sum(atom => atom.Weight);
        var size = same.Sum(atom => Math.Abs(atom.Weight));
        return same[0] with
        {
            Weight = weight,
            Strength = same.Sum(atom => atom.Strength),
            Support = size > 0 ? Math.Min(1, same.Sum(atom => Math.Abs(atom.Weight) * atom.Support) / size) : 0,
        };
    }

    private sealed record Conjunction(Condition[] Conditions)
    {
        public bool Equals(Conjunction? other) => other is not null && Conditions.SequenceEqual(other.Conditions);

        public override int GetHashCode() => Conditions.Aggregate(0, HashCode.Combine);
    }
}
