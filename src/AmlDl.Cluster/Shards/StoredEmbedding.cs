using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Shards;

/// <summary>Puts a whole embedding together again from the parts of its job. Regions are not kept.</summary>
internal static class StoredEmbedding
{
    public static Names NamesOf(Embedding embedding)
    {
        var names = new Names();
        var declarations = embedding.Constants.Declarations.Where(entry => entry.First < embedding.ConstantCount);
        foreach (var declaration in declarations)
        {
            names.Texts.Add(declaration.Name);
            names.Lengths.Add(declaration.IsVector ? declaration.Length : 0);
        }

        return names;
    }

    public static Embedding Read(Func<string, byte[]> readPart, ISourceMap? origins = null)
    {
        var layout = Layout.Parser.ParseFrom(readPart(PartNames.Layout));
        var builder = Declare(Names.Parser.ParseFrom(readPart(PartNames.Names)));
        var parts = Enumerable.Range(0, layout.Partitions).Select(PartNames.Theory)
            .Concat(Enumerable.Range(0, layout.CheckShards).Select(PartNames.Check))
            .Select(name => Duples.Parser.ParseFrom(readPart(name)))
            .Select(duples => (duples.Positions, Sides: duples.Sides.Unpack(builder.Constants.Count)))
            .ToArray();

        var places = new (int Part, int Index)[parts.Sum(part => part.Positions.Count)];
        for (var part = 0; part < parts.Length; part++)
        {
            for (var i = 0; i < parts[part].Positions.Count; i++)
            {
                places[parts[part].Positions[i]] = (part, i);
            }
        }

        builder.Reserve(places.Length, parts.Sum(part => (long)part.Sides.MemberCount));
        foreach (var (part, i) in places)
        {
            builder.Add(positive: part < layout.Partitions, parts[part].Sides[2 * i], parts[part].Sides[(2 * i) + 1]);
        }

        return builder.Build(origins);
    }

    private static EmbeddingBuilder Declare(Names names)
    {
        var builder = new EmbeddingBuilder(Limits.None);
        foreach (var (name, length) in names.Texts.Zip(names.Lengths))
        {
            var next = builder.Constants.Count;
            if (length == 0 ? builder.Constant(name) != next : !builder.TryAddVector(name, length, out _))
            {
                throw new InvalidDataException($"the constant '{name}' is there twice");
            }
        }

        return builder;
    }
}
