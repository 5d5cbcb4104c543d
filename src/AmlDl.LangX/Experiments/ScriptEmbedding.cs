using AmlDl.Core.Closure;
using AmlDl.Core.Text;
using AmlDl.LangX.Values;

namespace AmlDl.LangX.Experiments;

/// <summary>
/// An embedding as a value: adding to it gives another and leaves it as it was. The first to be made from it takes
/// over its builder and its index, so a script that adds duples and asks questions in turn never copies.
/// </summary>
internal sealed class ScriptEmbedding(Embedding embedding)
{
    private EmbeddingBuilder? builder;
    private SetCloser? closer;

    public static ScriptType Type { get; } = new("Embedding", "an embedding");

    public Embedding Embedding { get; } = embedding;

    public SetCloser Closer => closer ??= new SetCloser(Embedding);

    public ScriptValue Value => new(Type, this);

    public static ScriptEmbedding Of(ScriptValue value) => value.As<ScriptEmbedding>(Type);

    public ScriptEmbedding With(Action<EmbeddingBuilder> add, Limits limits)
    {
        var (taken, index) = builder is null ? (Copy(limits), null) : (builder, closer);
        builder = null;
        closer = index is null ? closer : null;
        add(taken);
        var later = taken.Build();
        index?.Update(later);
        return new ScriptEmbedding(later) { builder = taken, closer = index };
    }

    public override string ToString() =>
        $"embedding of {Phrase.Count(Embedding.ConstantCount, "constant")} "
        + $"and {Phrase.Count(Embedding.DupleCount, "duple")}";

    private EmbeddingBuilder Copy(Limits limits)
    {
        var copy = new EmbeddingBuilder(limits);
        for (var constant = 0; constant < Embedding.ConstantCount; constant++)
        {
            copy.Constant(Embedding.NameOf(constant));
        }

        for (var duple = 0; duple < Embedding.DupleCount; duple++)
        {
            var region = Embedding.RegionOf(duple);
            copy.Add(Embedding.IsPositive(duple), Embedding.Left(duple), Embedding.Right(duple), region);
        }

        return copy;
    }
}
