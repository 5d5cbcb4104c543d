using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// A classifier as a <see cref="Model"/>. The constants are the classes, then the opposites of the conditions; one
/// section says what each constant tests and what each atom weighs. docs/learning.md gives the layout.
/// </summary>
internal static class ClassifierFile
{
    public const string Section = "classifier";

    private const int Version = 2;

    public static bool IsClassifier(Model model) => model.Sections.ContainsKey(Section);

    public static Model ToModel(Classifier classifier)
    {
        var schema = classifier.Schema;
        var conditions = classifier.Atoms.SelectMany(atom => atom.Conditions).Distinct().ToArray();
        Array.Sort(conditions, Condition.Order);
        var constants = new ConstantTable();
        Array.ForEach(schema.Classes, label => AddDistinct(constants, $"{schema.Target} = {label}"));
        var constantOf = conditions.ToDictionary(
            condition => condition, condition => AddDistinct(constants, condition.Opposite.Describe(schema)));
        var atoms = new SetList();
        foreach (var atom in classifier.Atoms)
        {
            var classes = Enumerable.Range(0, schema.Classes.Length).Where(atom.Holds);
            atoms.Add([.. classes, .. atom.Conditions.Select(condition => constantOf[condition])]);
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
                (1 or Version) and var version => Read(reader, version, model, readRules),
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
        });
        writer.WriteArray(Array.ConvertAll(classifier.Atoms, atom => atom.Class));
        writer.WriteArray(Array.ConvertAll(classifier.Atoms, atom => atom.Weight));
        writer.WriteArray(Array.ConvertAll(classifier.Atoms, atom => atom.Strength));
        classifier.Record.Write(writer);
    }

    private static Classifier Read(BinaryReader reader, int version, Model model, RulesReader readRules)
    {
        var schema = Schema.Read(reader, version, readRules);
        var classCount = schema.Classes.Length;
        var conditions = reader.ReadList(() => ReadCondition(reader, schema));
        var classes = reader.ReadArray<int>();
        var weights = reader.ReadArray<float>();
        var strengths = reader.ReadArray<float>();
        var isSound = model.ConstantCount == classCount + conditions.Length
            && classes.Length == model.AtomCount && weights.Length == classes.Length
            && strengths.Length == classes.Length
            && Array.TrueForAll(classes, number => (uint)number < classCount)
            && Array.TrueForAll(weights, float.IsFinite)
            && Array.TrueForAll(strengths, float.IsFinite);
        if (!isSound)
        {
            throw new InvalidDataException("its weights do not fit its atoms");
        }

        var atoms = new WeightedAtom[model.AtomCount];
        for (var i = 0; i < atoms.Length; i++)
        {
            var members = model.Atoms[i];
            var first = members.IndexOfAnyExceptInRange(0, classCount - 1);
            var own = Array.ConvertAll(first < 0 ? [] : members[first..].ToArray(), id => conditions[id - classCount]);
            atoms[i] = new WeightedAtom(own, classes[i], weights[i], strengths[i]);
        }

        return new Classifier(schema, atoms, TrainingRecord.Read(reader));
    }

    private static Condition ReadCondition(BinaryReader reader, Schema schema)
    {
        var feature = Feature.Read(reader, schema.Inputs.Length);
        var condition = new Condition(feature, reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean());
        var input = schema.Inputs[feature.Column];
        var namesCategory = input.Kind == ColumnKind.Category && (condition.HasLow || condition.HasHigh);
        return condition.Low < condition.High && !(namesCategory && (uint)condition.Category >= input.Categories.Length)
            ? condition
            : throw new InvalidDataException("a condition is not valid");
    }
}
