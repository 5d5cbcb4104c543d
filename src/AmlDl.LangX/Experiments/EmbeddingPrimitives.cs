using AmlDl.LangX.Values;

namespace AmlDl.LangX.Experiments;

/// <summary>Loading and building embeddings, and asking about them.</summary>
internal sealed class EmbeddingPrimitives(Laboratory lab)
{
    private ScriptRunner Settings => lab.Settings;

    public Primitive[] All() =>
    [
        new("load", "path, (name, value), ..., seed", argument => Load(argument)),
        new("embedding", "names", names => Declare(new ScriptEmbedding(new EmbeddingBuilder().Build()), names)),
        Primitive.OfParts("declare", "embedding, names", a => Declare(ScriptEmbedding.Of(a[0]), a[1])),
        Primitive.OfParts("include", "embedding, left, right", a => Add(positive: true, a)),
        Primitive.OfParts("exclude", "embedding, left, right", a => Add(positive: false, a)),
        new("constants", "embedding", e => Texts(Enumerable.Range(0, Of(e).ConstantCount).Select(Of(e).NameOf))),
        new("duple_count", "embedding", e => (ScriptValue)Of(e).DupleCount),
        Primitive.OfParts("describe", "embedding, duple", a =>
            (ScriptValue)Of(a[0]).Describe(a[1].AsWhole(0, Of(a[0]).DupleCount - 1))),
        new("conflicts", "embedding", e => Conflicts(Of(e))),
        Primitive.OfParts("ask", "embedding, left, right", a =>
            (ScriptValue)ScriptEmbedding.Of(a[0]).Closer.Entails(Term(Of(a[0]), a[1]), Term(Of(a[0]), a[2]))),
        Primitive.OfParts("closure", "embedding, term", a =>
            Texts(ScriptEmbedding.Of(a[0]).Closer.Close(Term(Of(a[0]), a[1])).Select(Of(a[0]).NameOf))),
        Primitive.OfParts("solutions", "embedding, goal, pairs, most", a =>
            Solutions(Of(a[0]), a[1], a[2], a[3].AsWhole())),
    ];

    public static Embedding Of(ScriptValue value) => ScriptEmbedding.Of(value).Embedding;

    public static ScriptValue Texts(IEnumerable<string> texts) =>
        ScriptValue.ListOf(ScriptType.Text, texts.Select(text => (ScriptValue)text));

    /// <summary>The names in a term, which is one name or a list of at least one.</summary>
    public static string[] TermNames(ScriptValue term) =>
        Names(term) is { Length: > 0 } names ? names : throw term.Unwanted("a term of at least one constant");

    private static string[] Names(ScriptValue names) => names.Content switch
    {
        string name => [name],
        ItemList list => [.. list.Items.Select(item => item.AsText())],
        _ => throw names.Unwanted("the name of a constant, or a list of names"),
    };

    private static int[] Term(Embedding embedding, ScriptValue term) =>
        Array.ConvertAll(TermNames(term), embedding.Find);

    private ScriptValue Load(ScriptValue argument)
    {
        var parts = argument.Content as ScriptValue[] ?? [argument];
        var parameters = new Dictionary<string, string>();
        var seed = Settings.Seed;
        foreach (var part in parts.Skip(1))
        {
            if (part.Content is ScriptValue[] and [{ Content: string name }, var value])
            {
                parameters[name] = ValueText.Full(value, Settings.Limits);
            }
            else
            {
                seed = StatisticsPrimitives.SeedOf(part);
            }
        }

        var options = new LoadOptions
        {
            Parameters = parameters,
            Seed = seed,
            Limits = Settings.Limits,
            Warn = warning => lab.Warn(warning),
        };
        return new ScriptEmbedding(Aml.Load(lab.PathOf(parts[0]), options, lab.Cancellation)).Value;
    }

    private ScriptValue Declare(ScriptEmbedding embedding, ScriptValue names) =>
        embedding.With(builder => Array.ForEach(Names(names), name => builder.Constant(name)), Settings.Limits).Value;

    private ScriptValue Add(bool positive, ScriptValue[] parts)
    {
        var before = ScriptEmbedding.Of(parts[0]);
        var (left, right) = (Term(before.Embedding, parts[1]), Term(before.Embedding, parts[2]));
        return before.With(builder => builder.Add(positive, left, right), Settings.Limits).Value;
    }

    private ScriptValue Conflicts(Embedding embedding)
    {
        var options = new CheckOptions { Explain = 0, Threads = Settings.Threads };
        var result = lab.Run(engine => engine.Check(embedding, options, Settings.Progress, lab.Cancellation));
        return ScriptValue.ListOf(ScriptType.Num, result.Conflicts.Select(conflict => (ScriptValue)conflict.Duple));
    }

    private ScriptValue Solutions(Embedding embedding, ScriptValue goal, ScriptValue pairs, int most)
    {
        var choices = pairs.AsList().Items.Select(pair => pair.Content is ScriptValue[] and [var yes, var no]
            ? (yes.AsText(), no.AsText())
            : throw pair.Unwanted("a product of a constant and its complement"));
        var found = new List<ScriptValue>();
        foreach (var solution in embedding.Solutions(TermNames(goal), choices, lab.Cancellation).Take(most))
        {
            ItemList.CheckLength(found.Count + 1, Settings.Limits);
            found.Add(Texts(solution));
        }

        return ScriptValue.ListOf(ScriptType.List.Of(ScriptType.Text), found);
    }
}
