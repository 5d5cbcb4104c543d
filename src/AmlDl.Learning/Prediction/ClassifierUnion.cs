using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Joins classifiers. A condition carries its own threshold, so atoms need nothing from each other, and the union of
/// the atoms is a classifier once columns, categories and classes are matched by name.
/// </summary>
internal static class ClassifierUnion
{
    /// <exception cref="InputException">The classifiers do not fit together.</exception>
    public static Classifier Of(IReadOnlyList<Classifier> parts)
    {
        ArgumentOutOfRangeException.ThrowIfZero(parts.Count, nameof(parts));
        var schema = parts.Select(part => part.Schema).Aggregate((all, next) => Join(all, next, false));
        var classes = schema.IndexOf(schema.Classes);
        var rowsOfClass = new double[schema.ScoreCount];
        if (schema.Chain is not null)
        {
            rowsOfClass[0] = parts.Sum(RowsOf);
            var chains = parts.Select(part => (part.Schema.Chain!, RowsOf(part) / rowsOfClass[0]));
            schema = schema with { Chain = TargetChain.Join([.. chains]) };
        }

        foreach (var part in parts)
        {
            Array.ForEach(part.Schema.Classes, label => rowsOfClass[classes.Find(label)] += RowsOf(part));
        }

        var atoms = parts.SelectMany(
            part => Translate(part, schema), (part, atom) => atom.Scaled(RowsOf(part) / rowsOfClass[atom.Class]));
        var record = TrainingRecord.None with
        {
            Rows = parts.Sum(part => part.Record.Rows),
            Rounds = parts.Max(part => part.Record.Rounds),
        };
        return new Classifier(schema, ExactWeights.Rounded(WeightedAtom.Combine(atoms, schema.Classes.Length)), record);
    }

    /// <summary>Warnings that the parts of a union know different classes, or read their rows differently.</summary>
    public static IEnumerable<Diagnostic> Warnings(IReadOnlyList<Classifier> parts, Classifier union)
    {
        var known = parts.Select(part => union.Schema.IndexOf(part.Schema.Classes)).ToList();
        var partial = union.Classes.Where(label => known.Any(index => index.Find(label) < 0)).ToList();
        if (partial.Count > 0)
        {
            yield return Diagnostic.Warning(
                $"not every model knows {Phrase.List(partial.Select(label => $"'{label}'"), partial.Count, 8)}; "
                + "classes that no one model saw together are told apart poorly");
        }

        if (parts.Any(part => part.Schema.Reading.Edition != union.Schema.Reading.Edition))
        {
            yield return Diagnostic.Warning(
                "a model from amldl 0.1 is merged with a newer one; the union reads codes, bounds such as <0.5 and "
                + "merged cells as the newer one does");
        }
    }

    /// <summary>
    /// A schema with the columns, categories and classes of both, those of the first in their places.
    /// </summary>
    /// <param name="first">One schema.</param>
    /// <param name="second">The other.</param>
    /// <param name="firstDecidesKinds">Whether a column of two kinds takes the first, or is an error.</param>
    public static Schema Join(Schema first, Schema second, bool firstDecidesKinds)
    {
        RequireSameTask(first, second);
        var index = new ColumnIndex([.. first.Inputs.Select(input => input.Name)]);
        var inputs = first.Inputs.ToList();
        var reading = first.Reading.Join(second.Reading);
        foreach (var input in second.Inputs)
        {
            if (index.Find(input.Name) is >= 0 and var found)
            {
                inputs[found] = Join(inputs[found], input, firstDecidesKinds, reading.Edition) with
                {
                    Profile = ColumnProfile.Join(inputs[found].Profile, input.Profile),
                };
            }
            else
            {
                inputs.Add(input);
            }
        }

        var classes = CategoryIndex.Union(first.Classes, second.Classes, reading.Edition);
        return new Schema([.. inputs], first.Target, classes, first.Image ?? second.Image, first.Rules ?? second.Rules)
        {
            Reading = reading,
            Chain = first.Chain is null ? null : first.Chain with
            {
                Least = Math.Min(first.Chain.Least, second.Chain!.Least),
            },
        };
    }

    /// <summary>A classifier's atoms in the numbering of a schema that was joined from its own.</summary>
    public static WeightedAtom[] Translate(Classifier classifier, Schema schema)
    {
        var own = classifier.Schema;
        var index = new ColumnIndex([.. schema.Inputs.Select(input => input.Name)]);
        var columns = Array.ConvertAll(own.Inputs, input => index.Find(input.Name));
        var categories = Array.ConvertAll(columns, column => schema.IndexOf(schema.Inputs[column].Categories));
        var classes = own.Chain is null ? Array.ConvertAll(own.Classes, schema.IndexOf(schema.Classes).Find) : [0];

        Condition Moved(Condition condition)
        {
            var (column, other, _, _) = condition.Feature;
            if (condition.Set is { } set)
            {
                var members = set.Members.Select(each => categories[column].Find(own.Inputs[column].Categories[each]));
                return Condition.IsAmong(columns[column], members, condition.Negated);
            }

            var feature = condition.Feature with { Column = columns[column], Other = other < 0 ? -1 : columns[other] };
            return condition with { Feature = feature };
        }

        // An atom of two classes favours neither against a third.
        static WeightedAtom[] Halves(WeightedAtom atom) =>
            [atom.Scaled(0.5), atom.Scaled(0.5) with { Class = 1 - atom.Class, Weight = -atom.Weight / 2 }];
        var gainsClasses = own.Classes.Length == 2 && schema.Classes.Length > 2;
        WeightedAtom[] atoms = gainsClasses ? [.. classifier.Atoms.SelectMany(Halves)] : classifier.Atoms;
        return Array.ConvertAll(atoms, atom => atom with
        {
            Conditions = Condition.Simplify(atom.Conditions.Select(Moved)),
            Class = classes[atom.Class],
        });
    }

    private static double RowsOf(Classifier part) => Math.Max(1, part.Record.Rows);

    private static void RequireSameTask(Schema first, Schema second)
    {
        if (!first.Target.Equals(second.Target, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"one model predicts '{first.Target}' and the other '{second.Target}'");
        }

        if ((first.Chain is null) != (second.Chain is null))
        {
            throw new InputException($"one model takes '{first.Target}' for classes and the other for a number");
        }

        if (first.Image is not null && second.Image is not null && first.Image != second.Image)
        {
            throw new InputException($"one model reads images of {first.Image} pixels and the other {second.Image}");
        }

        if (first.Rules is not null && second.Rules is not null && !first.Rules.Bytes.SequenceEqual(second.Rules.Bytes))
        {
            throw new InputException("the models have different rules; learn both with the same --rules file");
        }
    }

    private static Input Join(Input first, Input second, bool firstDecidesKinds, ReadingEdition edition)
    {
        // A column that was empty throughout has no kind of its own, and no condition tests it.
        static bool IsEmpty(Input input) => input is { Kind: ColumnKind.Category, Categories: [] };
        if (first.IsDerived != second.IsDerived)
        {
            throw new InputException($"'{first.Name}' is a column for one model, and comes from the other's rules");
        }

        if (IsEmpty(first) || IsEmpty(second))
        {
            return IsEmpty(first) ? second with { Name = first.Name } : first;
        }

        if ((first.Kind == ColumnKind.Category) == (second.Kind == ColumnKind.Category)
            && (first.Kind == ColumnKind.Time) == (second.Kind == ColumnKind.Time))
        {
            var hasMonths = first.Kind == ColumnKind.Month || second.Kind == ColumnKind.Month;
            return first with
            {
                Kind = hasMonths && first.Kind != second.Kind ? ColumnKind.Date : first.Kind,
                Categories = CategoryIndex.Union(first.Categories, second.Categories, edition),
            };
        }

        static string Cells(Input input) => input.Kind == ColumnKind.Category ? "categories" : $"{input.Kind.Name()}s";
        return firstDecidesKinds ? first : throw new InputException(
            $"column '{first.Name}' holds {Cells(first)} for one model and {Cells(second)} for the other; "
            + "learn both with that column in --categorical");
    }
}
