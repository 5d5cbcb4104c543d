using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>A column that a classifier reads; a derived one comes from its rules, and not from the table.</summary>
internal sealed record ModelColumn(string Name, ColumnKind Kind, bool IsDerived);

/// <summary>What a classifier goes by, for people to read: its columns, its atoms, and which matter most.</summary>
internal sealed class ClassifierOutline(Classifier classifier)
{
    private readonly Schema schema = classifier.Schema;

    public IReadOnlyList<string> Classes => classifier.Classes;

    public IReadOnlyList<ModelColumn> Columns { get; } =
        Array.ConvertAll(classifier.Schema.Inputs, input => new ModelColumn(input.Name, input.Kind, input.IsDerived));

    /// <summary>The size of the images that it learned from, if it did.</summary>
    public ImageShape? Image => schema.Image;

    public IEnumerable<ReadableAtom> Atoms => classifier.Atoms.Select(atom => new ReadableAtom(atom, schema));

    /// <summary>
    /// The strongest atoms: the first of each class, then the second of each, and so on. Of those that test the same
    /// features for a class only one is given, since the members of a model find much the same.
    /// </summary>
    public IReadOnlyList<ReadableAtom> StrongestAtoms(int count) =>
    [
        .. classifier.Atoms
            .Where(atom => atom.Conditions.Length > 0)
            .OrderByDescending(atom => atom.Strength)
            .GroupBy(atom => atom.Class)
            .SelectMany(atoms => atoms.DistinctBy(Features).Take(count).Index())
            .OrderBy(ranked => ranked.Index)
            .Select(ranked => new ReadableAtom(ranked.Item, schema))
            .Take(count),
    ];

    /// <summary>The same; or for <see cref="int.MaxValue"/> every atom, by strength.</summary>
    public IReadOnlyList<ReadableAtom> ShownAtoms(int count) =>
        count == int.MaxValue ? [.. Atoms.OrderByDescending(atom => atom.Strength)] : StrongestAtoms(count);

    /// <summary>Each column's share of all strength, in the order of <see cref="Columns"/>.</summary>
    public double[] ColumnShares()
    {
        var shares = new double[Columns.Count];
        foreach (var atom in classifier.Atoms)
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

    /// <summary>For each atom, the labelled rows that meet its conditions, and those that it is right about.</summary>
    public (int Rows, int Right)[] Support(
        IReadOnlyList<ReadableAtom> atoms, Table table, CancellationToken cancellation = default)
    {
        var labels = schema.ClassesOf(table.Labels!);
        var support = new (int Rows, int Right)[atoms.Count];
        var scorer = new Scorer([.. atoms.Select(atom => atom.Inner)], schema.Classes.Length);
        scorer.ForEachMiss(new Binder(schema).Bind(table), threads: 1, (_, _) => true, Count, cancellation);
        return support;

        void Count(int atom, int row)
        {
            support[atom].Rows++;
            support[atom].Right += atoms[atom].Inner.Holds(labels[row]) ? 0 : 1;
        }
    }

    private static string Features(WeightedAtom atom) =>
        string.Join(' ', atom.Conditions.Select(condition => condition.Feature with { Factor = 0 }));
}
