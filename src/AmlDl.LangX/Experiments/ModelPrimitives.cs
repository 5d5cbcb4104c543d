using AmlDl.Core.Text;
using AmlDl.LangX.Values;

namespace AmlDl.LangX.Experiments;

/// <summary>Building models, and reading them. A classifier too can be counted and saved.</summary>
internal sealed class ModelPrimitives(Laboratory lab)
{
    public static ScriptType Type { get; } = new("Model", "a model");

    public Primitive[] All() =>
    [
        Primitive.OfParts("build_model", "embedding, method, rounds, seed", a => Build(a)),
        new("atom_count", "model", model =>
            (ScriptValue)((model.Content as ScriptClassifier)?.Classifier.AtomCount ?? Of(model).AtomCount)),
        new("atoms", "model", model => Atoms(Of(model))),
        Primitive.OfParts("holds", "model, left, right", a =>
            (ScriptValue)Of(a[0]).Holds(EmbeddingPrimitives.TermNames(a[1]), EmbeddingPrimitives.TermNames(a[2]))),
        Primitive.OfParts("save", "model, path", a =>
        {
            Action<string> save = a[0].Content is ScriptClassifier learned ? learned.Classifier.Save : Of(a[0]).Save;
            save(lab.PathOf(a[1]));
            return default(ScriptValue?);
        }),
    ];

    private static Model Of(ScriptValue value) => value.As<ScriptModel>(Type).Model;

    private static ScriptValue Atoms(Model model) => ScriptValue.ListOf(
        ScriptType.List.Of(ScriptType.Text),
        Enumerable.Range(0, model.AtomCount)
            .Select(atom => EmbeddingPrimitives.Texts(model.Atom(atom).ToArray().Select(model.NameOf))));

    private ScriptValue Build(ScriptValue[] parts)
    {
        var embedding = EmbeddingPrimitives.Of(parts[0]);
        var options = new ModelOptions
        {
            Method = parts[1].AsText() switch
            {
                "grow" => ModelMethod.Grow,
                "sparse" => ModelMethod.Sparse,
                "full" => ModelMethod.Full,
                _ => throw parts[1].Unwanted("\"grow\", \"sparse\" or \"full\""),
            },
            Rounds = parts[2].AsWhole(least: 1),
            Seed = StatisticsPrimitives.SeedOf(parts[3]),
            Threads = lab.Settings.Threads,
            Limits = lab.Settings.Limits,
        };
        var result = lab.Run(engine => engine.BuildModel(embedding, options, lab.Settings.Progress, lab.Cancellation));
        return new ScriptValue(Type, new ScriptModel(result.Model));
    }

    private sealed record ScriptModel(Model Model)
    {
        public override string ToString() => $"model of {Phrase.Count(Model.AtomCount, "atom")}";
    }
}
