using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// A classifier as a <see cref="Model"/>. The constants are the classes or the target's chain, then the opposites of
/// the conditions; one section says what each tests and what each atom weighs. docs/model-file.md gives the layout.
/// </summary>
internal static class ClassifierFile
{
    public const string Section = "classifier";

    private const int Version = 3;

    public static bool IsClassifier(Model model) => model.Sections.ContainsKey(Section);

    public static Model ToModel(Classifier classifier)
    {
        var schema = classifier.Schema;
        var conditions = classifier.Atoms.SelectMany(atom => atom.Conditions).Distinct().ToArray();
        Array.Sort(conditions, Condition.Order);
        var constants = new ConstantTable();
        var answers = schema.Chain?.Constants(schema.Target)
            ?? schema.Classes.Select(label => $"{schema.Target} = {label}");
        answers.ToList().ForEach(name => AddDistinct(constants, name));
        var constantOf = conditions.ToDictionary(
            condition => condition, condition => AddDistinct(constants, condition.Opposite.Describe(schema)));
        var atoms = new SetList();
        var cuts = schema.Chain?.Cuts.Length ?? 0;
        foreach (var atom in classifier.Atoms)
        {
            // What lowers a number is a reason against its being above any cut, and what raises it against the reverse.
            var held = schema.Chain is null
                ? Enumerable.Range(0, schema.Classes.Length).Where(atom.Holds)
                : Enumerable.Range(atom.Weight < 0 ? 0 : cuts, cuts);
            atoms.Add([.. held, .. atom.Conditions.Select(condition => constantOf[condition])]);
        }

        // These have no weight. They order the chain as N(...) does: a term above a cut is above the lower ones.
        for (var cut = 0; cut < cuts; cut++)
        {
            atoms.Add([.. Enumerable.Range(cut, cuts - cut)]);
            atoms.Add([.. Enumerable.Range(cuts, cut + 1)]);
        }

        var section = BinaryParts.ToBytes(writer => Write(writer, classifier, conditions));
        return new Model(constants, constants.Count, atoms)
        {
            Sections = new Dictionary<string, byte[]> { [Section] = section },
        };
    }

    /// <exception cref="InputException">
    /// The model is not a classifier, is damaged, or is of a newer version.
    /// </exception>
    public static Classifier FromModel(Model model, string file, RulesReader readRules)
    {
        var place = new SourceLocation(file);
        if (!model.Sections.TryGetValue(Section, out var section))
        {
            throw new InputException("found a model of an embedding, wanted a classifier from 'amldl learn'", place);
        }

        try
        {
            return BinaryParts.FromBytes(section, reader => reader.Read7BitEncodedInt() switch
            {
                >= 1 and <= Version and var version => Read(reader, version, model, readRules),
                var newer => throw new InputException(
                    $"the classifier has the newer format {newer}; update amldl", place),
            });
        }
        catch (InvalidDataException failure)
        {
            throw new InputException($"the model file is corrupt: {failure.Message}", place, failure);
        }
    }

    // Columns may be named so that two conditions read alike.
    private static int AddDistinct(ConstantTable constants, string name)
    {
        var count = constants.Count;
        return constants.GetOrAdd(name) == count ? count : AddDistinct(constants, $"{name} #{Phrase.Number(count)}");
    }

    private static void Write(BinaryWriter writer, Classifier classifier, Condition[] conditions)
    {
        writer.Write7BitEncodedInt(Version);
        classifier.Schema.Write(writer);
        writer.WriteList(conditions, condition =>
        {
            condition.Feature.Write(writer);
            writer.Write(condition.Low);
            writer.Write(condition.High);
            writer.Write(condition.Negated);
            if (condition.Set is { } set)
            {
                writer.WriteList(set.Members, writer.Write7BitEncodedInt);
            }
        });
        writer.WriteArray(Array.ConvertAll(classifier.Atoms, atom => atom.Class));
        writer.WriteArray(Array.ConvertAll(classifier.Atoms, atom => atom.Weight));
        writer.WriteArray(Array.ConvertAll(classifier.Atoms, atom => atom.Strength));
        writer.WriteArray(Array.ConvertAll(classifier.Atoms, atom => atom.Support));
        classifier.Record.Write(writer);
    }

    private static Classifier Read(BinaryReader reader, int version, Model model, RulesReader readRules)
    {
        var schema = Schema.Read(reader, version, readRules);
        var chained = 2 * (schema.Chain?.Cuts.Length ?? 0);
        var answers = schema.Classes.Length + chained;
        var conditions = reader.ReadList(() => ReadCondition(reader, version, schema));
        var classes = reader.ReadArray<int>();
        var weights = reader.ReadArray<float>();
        var strengths = reader.ReadArray<float>();
        var supports = version >= 3 ? reader.ReadArray<float>() : new float[classes.Length];
        var isSound = model.ConstantCount == answers + conditions.Length
            && classes.Length + chained == model.AtomCount && weights.Length == classes.Length
            && strengths.Length == classes.Length && supports.Length == classes.Length
            && Array.TrueForAll(classes, number => (uint)number < schema.ScoreCount)
            && Array.TrueForAll(weights, float.IsFinite)
            && Array.TrueForAll(strengths, float.IsFinite)
            && Array.TrueForAll(supports, share => share is >= 0 and <= 1);
        if (!isSound)
        {
            throw new InvalidDataException("its weights do not fit its atoms");
        }

        var atoms = new WeightedAtom[classes.Length];
        for (var i = 0; i < atoms.Length; i++)
        {
            var members = model.Atoms[i];
            var first = members.IndexOfAnyExceptInRange(0, answers - 1);
            var own = Array.ConvertAll(first < 0 ? [] : members[first..].ToArray(), id => conditions[id - answers]);
            atoms[i] = new WeightedAtom(own, classes[i], weights[i], strengths[i]) { Support = supports[i] };
        }

        return new Classifier(schema, atoms, TrainingRecord.Read(reader, version, schema));
    }

    private static Condition ReadCondition(BinaryReader reader, int version, Schema schema)
    {
        var feature = Feature.Read(reader, schema.Inputs.Length);
        var condition = new Condition(feature, reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean());
        var input = schema.Inputs[feature.Column];
        if (input.Kind != ColumnKind.Category || !(condition.HasLow || condition.HasHigh))
        {
            return condition.Low < condition.High ? condition : throw Invalid();
        }

        int[] members = version >= 3 ? reader.ReadList(reader.Read7BitEncodedInt) : [(int)(condition.High - 0.5)];
        return members.Length > 0 && Array.TrueForAll(members, category => (uint)category < input.Categories.Length)
            ? Condition.IsAmong(feature.Column, members, condition.Negated)
            : throw Invalid();

        static InvalidDataException Invalid() => new("a condition is not valid");
    }
}
