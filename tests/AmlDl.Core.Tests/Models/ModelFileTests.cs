using System.IO.Hashing;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Models;
using AmlDl.Core.Models.Storage;
using AmlDl.Core.Tests.Plain;

namespace AmlDl.Core.Tests.Models;

public class ModelFileTests
{
    private static readonly byte[] Version1 =
        File.ReadAllBytes(Repository.PathOf("tests/AmlDl.Core.Tests/Fixtures/model-v1.amlm"));

    [Fact]
    public void A_file_of_version_1_opens_whole()
    {
        var model = Read(Version1);
        Assert.Equal(
            ["a", "v[0]", "v[1]", "v[2]", "café ≥ 1"], Enumerable.Range(0, model.ConstantCount).Select(model.NameOf));
        Assert.Equal([[0, 2], [1, 3, 4], [4]], Naive.AtomsOf(model));
        Assert.Equal([1, 2, 3], model.Sections["note"]);
    }

    [Fact]
    public void A_model_reads_back_as_it_was_written() => Seeded.ForAll(15, random =>
    {
        var built = ModelBuilder.Build(RandomEmbeddings.Consistent(random, 300, 300, 20), new(), null, default).Model;
        var section = new byte[random.Next(200_000)];
        random.NextBytes(section);
        var model = new Model(built.Constants, built.ConstantCount, built.Atoms)
        {
            Sections = new Dictionary<string, byte[]> { ["more"] = section },
        };

        var read = Read(BytesOf(model));

        Assert.Equal<string>(model.Constants, read.Constants);
        Assert.Equal(Naive.AtomsOf(model), Naive.AtomsOf(read));
        Assert.True(section.SequenceEqual(read.Sections["more"]));
    });

    [Fact]
    public void Constants_declared_after_the_model_was_built_are_not_saved()
    {
        var builder = new EmbeddingBuilder().Exclude(["a"], ["b"]);
        var model = ModelBuilder.Build(builder.Build(), new(), null, default).Model;
        builder.Constant("later");
        Assert.Equal(["a", "b"], Read(BytesOf(model)).Constants);
    }

    [Fact]
    public void Every_shorter_file_is_called_truncated() =>
        Assert.All(Enumerable.Range(1, Version1.Length - 1), length => Assert.Contains("truncated", Refusal(Version1[..length])));

    [Fact]
    public void Every_changed_byte_is_noticed() => Assert.All(Enumerable.Range(0, Version1.Length), position =>
    {
        var bytes = Version1.ToArray();
        bytes[position] ^= 0x10;
        var cause = position < 5 ? "not a model file" : position is >= 12 and < 20 ? "corrupt|truncated" : "corrupt";
        Assert.Matches(cause, Refusal(bytes));
    });

    [Fact]
    public void A_newer_file_is_called_newer()
    {
        var bytes = Version1.ToArray();
        bytes[8] = 2;
        Crc32.Hash(bytes.AsSpan(..^4), bytes.AsSpan(^4..));
        Assert.EndsWith("version 2, which is newer than this amldl reads (1); update amldl", Refusal(bytes));
    }

    [Theory]
    [InlineData(new byte[] { }, "an empty file")]
    [InlineData(new byte[] { 0x80, 4, 0x95, 0 }, "Python pickle")]
    [InlineData(new byte[] { (byte)'{', (byte)'}' }, "text")]
    public void A_foreign_file_is_named(byte[] bytes, string kind) =>
        Assert.Matches($"not a model file.*{kind}", Refusal(bytes));

    [Fact]
    public void An_atom_outside_the_constants_is_refused_although_the_checksum_holds()
    {
        var atoms = new SetList();
        atoms.Add([1]);
        Assert.Contains("corrupt", Refusal(BytesOf(new Model(ConstantTable.Of(["a"]), 1, atoms))));
    }

    private static byte[] BytesOf(Model model)
    {
        using var stream = new MemoryStream();
        ModelFile.Write(model, stream);
        return stream.ToArray();
    }

    private static Model Read(byte[] bytes) => ModelFile.Read(new InputFile("m.amlm", new MemoryStream(bytes)));

    private static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;
}
