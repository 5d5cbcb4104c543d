namespace AmlDl.Language.Tests;

public sealed class FlatWriterTests
{
    private static readonly string[] Pieces =
    [
        "v", "v", "v", "[0]", "[0]", "[1]", "[2]", "[01]", "t>=8",
        "'", "\"", "\\", "\n", "\r", "\t", " ", "\u00A0", "‘", "”",
        "#", "{", "é", "😀", "\uD800", "\0", "\u001A", "\uFEFF", "\u202F", "",
    ];

    [Fact]
    public void Any_embedding_reads_back_the_same() => Seeded.ForAll(300, random =>
    {
        var builder = new EmbeddingBuilder();
        var pieces = random.Next(2) == 0 ? Pieces : Pieces[..7];
        string Name() => string.Concat(random.GetItems(pieces, random.Next(1, 4)));
        string[] Side() => [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Name())];
        for (var i = random.Next(12); i > 0; i--)
        {
            builder.TryAddVector(Name(), random.Next(3), out _);
            builder.Include(Side(), Side(), random.Next(2)).Exclude(Side(), Side(), random.Next(2));
        }

        var embedding = builder.Build();
        builder.Constant("added later");

        var read = Programs.Run(Flat(embedding)).Embedding;

        Assert.Equal(Programs.Constants(embedding), Programs.Constants(read));
        Assert.Equal(Programs.Duples(embedding), Programs.Duples(read));
    });

    [Fact]
    public void Components_in_a_row_are_written_as_their_vector()
    {
        var embedding = new EmbeddingBuilder().Include(["v[0]", "v[1]"], ["it's"], region: 2).Build();

        Assert.Equal("CV('v', 2)\nC(\"it's\")\nREGION(2)\nINC(M('v[0]', 'v[1]'), \"it's\")\n", Flat(embedding));
    }

    private static string Flat(Embedding embedding)
    {
        using var writer = new StringWriter();
        FlatWriter.Write(embedding, writer);
        return writer.ToString();
    }
}
