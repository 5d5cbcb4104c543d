using System.IO.Compression;
using System.Text;
using AmlDl.Core.Documents;
using AmlDl.Core.Files;
using AmlDl.Core.Tests.Plain;

namespace AmlDl.Core.Tests.Documents;

public class DuplesDocumentTests
{
    private static readonly string Version1 =
        File.ReadAllText(Repository.PathOf("tests/AmlDl.Core.Tests/Fixtures/duples-v1.json"));

    [Fact]
    public void A_document_of_version_1_opens_whole_and_is_written_alike()
    {
        var embedding = Read(Version1);
        Assert.Equal("a <= t>=8 café", embedding.Describe(0));
        Assert.Equal("t>=8 café !<= a", embedding.Describe(1));
        Assert.Equal(3, embedding.RegionOf(1));
        Assert.Equal(Version1, Written(embedding));
    }

    [Fact]
    public void A_document_longer_than_the_window_reads_back()
    {
        var builder = RandomEmbeddings.Positives(new Random(1), 3000, 6000);
        builder.Constant(new string('é', 200_000));
        var text = Written(builder.Build());
        Assert.Equal(text, Written(Read(text)));
    }

    [Fact]
    public void Order_comments_and_final_commas_change_nothing_and_unknown_fields_are_reported()
    {
        var warnings = new List<Diagnostic>();
        var embedding = Read("""
            { // by hand
              "duples": [{"right": [2, 1.0, 2], "left": [0], "positive": true, "why": {"a": [[]]}},
                         {"region": 3, "positive": false, "left": [1, 2], "right": [0], "why": 1},],
              "constants": ["a", "t>=8", "caf\u00e9"], "version": 1, "format": "amldl-duples" }
            """, warnings.Add);
        Assert.Equal(Version1, Written(embedding));
        Assert.Contains("\"why\"", Assert.Single(warnings).Message);
    }

    [Theory]
    [InlineData("\"left\":[0]", "\"left\":[3]", "1:105: error: found constant 3")]
    [InlineData("\"left\":[0]", "\"left\":[-1]", "found -1, wanted a constant's position")]
    [InlineData("\"left\":[0]", "\"left\":[\"a\"]", "found \"a\", wanted a constant's position")]
    [InlineData("\"left\":[0]", "\"left\":[]", "empty side")]
    [InlineData("\"left\":[0]", "\"left\":[0],\"left\":[1]", "a second time")]
    [InlineData("\"positive\":true,", "", "duple 0 ends without \"positive\"")]
    [InlineData("true", "1", "found 1, wanted true or false")]
    [InlineData("\"version\":1", "\"version\":2", "newer")]
    [InlineData("\"format\":\"amldl-duples\",", "", "without \"format\"")]
    [InlineData("amldl-duples", "other", "found \"other\"")]
    [InlineData("café", "a", "'a' a second time")]
    [InlineData("café", "\\ud800", "surrogate")]
    [InlineData("\"café\"", "\n “café”", "2:2: error: found the curly quote")]
    [InlineData("3}]}", "3}", "cut short")]
    [InlineData("3}]}", "3}]} x", "not valid JSON")]
    public void A_mistake_is_named_at_its_place(string right, string wrong, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Version1.Replace(right, wrong))).Message);

    [Theory]
    [InlineData("\n", 30_001)]
    [InlineData(" ", 1)]
    public void A_place_is_right_after_the_window_has_moved(string separator, int line)
    {
        var text =
            "{\"constants\":[" + string.Concat(Enumerable.Range(0, 30_000).Select(i => $"\"cafés{i}\",{separator}"));
        foreach (var mistake in new[] { "7]}", "?]}" })
        {
            var place = Assert.Throws<InputException>(() => Read(text + mistake)).Diagnostics[0].Location;
            Assert.Equal((line, text.Length - text.LastIndexOf('\n')), (place.Line, place.Column));
        }
    }

    [Fact]
    public void A_mutated_document_gives_an_embedding_or_a_diagnostic() => Seeded.ForAll(1000, random =>
    {
        var bytes = Encoding.UTF8.GetBytes(Version1).ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var place = random.Next(bytes.Count);
            bytes.RemoveRange(place, random.Next(Math.Min(6, bytes.Count - place)));
            bytes.Insert(place, random.Next(5) == 0 ? (byte)random.Next(256) : bytes[random.Next(bytes.Count)]);
        }

        var failure = Record.Exception(() => Written(Read([.. bytes], Limits.Default)));
        Assert.True(failure is null or InputException { Diagnostics: [{ Location: not null }] }, failure?.ToString());
    });

    [Fact]
    public void Gzip_and_utf16_read_like_the_plain_file()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.Unicode.GetBytes("\uFEFF" + Version1));
        }

        Assert.Equal(Version1, Written(Read(packed.ToArray(), Limits.Default)));
    }

    [Fact]
    public void A_document_past_a_limit_is_refused_at_its_place()
    {
        var failure =
            Assert.Throws<LimitException>(() => Read(Encoding.UTF8.GetBytes(Version1), new() { MaxDuples = 1 }));
        Assert.Matches(@"^d\.json:1:\d+: error: .*--max-duples", failure.Message);
    }

    private static Embedding Read(string text, Action<Diagnostic> warn = null) =>
        Read(Encoding.UTF8.GetBytes(text), Limits.Default, warn);

    private static Embedding Read(byte[] bytes, Limits limits, Action<Diagnostic> warn = null) =>
        DuplesReader.Read(new InputFile("d.json", new MemoryStream(bytes)), limits, warn, default);

    private static string Written(Embedding embedding)
    {
        using var stream = new MemoryStream();
        DuplesWriter.Write(embedding, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
