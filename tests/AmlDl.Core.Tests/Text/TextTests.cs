using System.Text;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Core.Tests.Text;

public class TextTests
{
    private const string Sample = "C('café')  # “costs” 5 €\nC('b')\n";

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Every_encoding_reads_alike_whole_and_streamed(int codePage, bool marked)
    {
        var encoding = codePage == 1252 ? TextDecoding.Windows1252 : Encoding.GetEncoding(codePage);
        var bytes = encoding.GetBytes((marked ? "\uFEFF" : "") + Sample);
        Assert.Equal(Sample, TextDecoding.Decode(bytes, "f"));
        Assert.Equal(Sample, Streamed(bytes));
    }

    [Fact]
    public void Streaming_equals_decoding_whole_wherever_a_read_cuts_a_character() => Seeded.ForAll(12, random =>
    {
        byte[][] pieces = [" é"u8.ToArray(), " €"u8.ToArray(), " 😀"u8.ToArray(), [32, 0xE9], [32, 0xF0, 0x9F]];
        var bytes = "start"u8.ToArray().Concat(random.GetItems(pieces, 90_000).SelectMany(piece => piece)).ToArray();
        Assert.Equal(TextDecoding.Decode(bytes, "f"), Streamed(bytes));
    });

    [Theory]
    [InlineData(new byte[] { 0x80, 4, 0x95, 1, 0, 0 }, "Python pickle")]
    [InlineData(new byte[] { 0x50, 0x4B, 3, 4, 20, 0, 0, 0 }, "zip")]
    [InlineData(new byte[] { 1, 2, 0, 0, 3 }, "binary data")]
    public void A_binary_file_is_named(byte[] bytes, string kind) =>
        Assert.Contains(kind, Assert.Throws<InputException>(() => TextDecoding.Decode(bytes, "f")).Message);

    [Theory]
    [InlineData(1251, "city\nМосква\nКиев\n")]
    [InlineData(936, "city\n北京\n上海\n")]
    public void A_code_page_of_another_script_is_not_misread(int codePage, string text)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes(text);
        Assert.Contains("save the file as UTF-8", Assert.Throws<InputException>(() => Streamed(bytes)).Message);
    }

    [Fact]
    public void An_error_shows_its_line_with_a_caret_whatever_the_line_ends_are()
    {
        var source = new SourceText("f.aml", "one\r\ntwo\r\tbad here\nlast");
        var error =
            Diagnostic.Error("found \e[2J\u202E", source.Locate(source.Text.IndexOf("here", StringComparison.Ordinal)));
        Assert.Equal("f.aml:3:6: error: found \\x1b[2J\\u202e\n    bad here\n        ^", error.ToString());
    }

    [Fact]
    public void A_very_long_line_is_shown_only_around_the_caret()
    {
        var line = new string('a', 5000) + "!" + new string('b', 5000);
        var lines = Diagnostic.Error("no", new SourceText("f", line).Locate(5000)).ToString().Split('\n');
        Assert.InRange(lines[1].Length, 100, 200);
        Assert.Equal(lines[1].IndexOf('!'), lines[2].IndexOf('^'));
    }

    [Theory]
    [InlineData("blak", "black")]
    [InlineData("WHITE", "white")]
    [InlineData("wihte", "white")]
    [InlineData("purple", null)]
    [InlineData("y", null)]
    public void A_near_name_is_suggested_and_a_far_one_is_not(string typed, string? meant) =>
        Assert.Equal(meant, Spelling.Nearest(typed, ["x", "black", "white"]));

    private static string Streamed(byte[] bytes)
    {
        var stream = new InputFile("f", new MemoryStream(bytes)).OpenUtf8();
        using var reader = new StreamReader(stream, new UTF8Encoding(false, true), false);
        return reader.ReadToEnd();
    }
}
