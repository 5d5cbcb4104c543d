using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>A column that a classifier reads; a derived one comes from its rules, and not from the table.</summary>
internal sealed record ModelColumn(string Name, ColumnKind Kind, bool IsDerived, string[] Categories)
{
    /// <summary>A value in the column's own words. A category is given by its number.</summary>
    public string Describe(double value) =>
        Kind == ColumnKind.Category ? Categories[(int)value] : Cell.Of(Kind, value).ToString();
}

/// <summary>What a classifier goes by, for people to read: its columns, its atoms, and which matter most.</summary>
internal sealed class ClassifierOutline(Classifier classifier)
{
    private readonly Schema schema = classifier.Schema;

    public IReadOnlyList<string> Classes => classifier.Classes;

    public IReadOnlyList<ModelColumn> Columns { get; } = Array.ConvertAll(
        classifier.Schema.Inputs, input => new ModelColumn(input.Name, input.Kind, input.IsDerived, input.Categories));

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

    /// <summary>The same; or for <see cref="int.MaxValue"/> every atom, by strength. A card is shown whole.</summary>
    public IReadOnlyList<ReadableAtom> ShownAtoms(int count) =>
        ScoreCard.Of(classifier) is { } card && count > 0 ? [.. card.Rules.Select(rule => rule.Atom)]
        : count == int.MaxValue ? [.. Atoms.OrderByDescending(atom => atom.Strength)]
        : StrongestAtoms(count);

    /// <summary>The columns that the atoms test, by their share of all strength.</summary>
    public IReadOnlyList<(int Column, double Share)> RankedColumns()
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
        var used = shares.Index().Where(share => share.Item > 0).OrderByDescending(share => share.Item);
        return [.. used.Select(share => (share.Index, share.Item / total))];
    }

    /// <summary>
    /// 1 if no atom lets a rise in the column lower the number, or the odds of the second of two classes; -1 if none
    /// lets it raise them; null if no atom can tell; and otherwise 0.
    /// </summary>
    public int? DirectionOf(int column)
    {
        int Sense(WeightedAtom atom, Condition condition) =>
            condition.Feature != new Feature(column) || schema.Classes.Length > 2 ? 0
            : condition.Direction * Math.Sign(atom.Weight) * (schema.Chain is null && atom.Class == 0 ? -1 : 1);
        var senses =
            from atom in classifier.Atoms
            from condition in atom.Conditions
            where (condition.Feature.Column == column || condition.Feature.Other == column)
                && (condition.HasLow || condition.HasHigh)
            select Sense(atom, condition);
        return senses.Distinct().ToArray() switch
        {
            [] => null,
            [var only] => only,
            _ => 0,
        };
    }

    /// <summary>
    /// For each atom, the labelled rows that meet its conditions, and those that it is right about. It is right about a
    /// number that lies on its side of the centre.
    /// </summary>
    public (int Rows, int Right)[] Support(
        IReadOnlyList<ReadableAtom> atoms, Table table, CancellationToken cancellation = default)
    {
        var labels = schema.Chain is null ? schema.ClassesOf(table.Labels!) : table.Labels!.Codes;
        var support = new (int Rows, int Right)[atoms.Count];
        var scorer = new Scorer([.. atoms.Select(atom => atom.Inner)], schema.ScoreCount);
        scorer.ForEachMiss(new Binder(schema).Bind(table).Columns, threads: 1, (_, _) => true, Count, cancellation);
        return support;

        void Count(int atom, int row)
        {
            support[atom].Rows++;
            var isRight = schema.Chain is { Centre: var centre }
                ? table.Labels!.NumberOf(labels[row]) > centre == atoms[atom].Weight > 0
                : !atoms[atom].Inner.Holds(labels[row]);
            support[atom].Right += isRight ? 1 : 0;
        }
    }

    private static string Features(WeightedAtom atom) =>
        string.Join(' ', atom.Conditions.Select(condition => condition.Feature with { Factor = 0 }));
}
