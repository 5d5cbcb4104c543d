using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Tests;

public sealed class MarkupTests
{
    [Theory]
    [InlineData("<b>", "&lt;b&gt;")]
    [InlineData("\" onclick='x'", "&quot; onclick=&#39;x&#39;")]
    [InlineData("&amp;", "&amp;amp;")]
    [InlineData("a\0\u001b\n", @"a\x00\x1b\x0a")]
    public void A_string_in_a_hole_is_text(string text, string escaped)
    {
        Markup markup = $"<i>{text}</i>";

        Assert.Equal($"<i>{escaped}</i>", markup.ToString());
    }

    [Fact]
    public void Markup_in_a_hole_is_escaped_only_once()
    {
        Markup list = $"<ul>{Markup.Each(["<"], item => $"<li>{item} {1234:N0} {0.25:0.00}</li>")}</ul>";

        Assert.Equal("<ul><li>&lt; 1,234 0.25</li></ul>", list.ToString());
    }

    [Theory]
    [InlineData("abcd", "abcd")]
    [InlineData("abcde", "abc…")]
    [InlineData("ab😀e", "ab…")]
    public void Long_text_is_cut_between_characters(string text, string cut) => Assert.Equal(cut, Parts.Cut(text, 4));

    [Fact]
    public void A_name_cannot_end_the_element_that_holds_the_data()
    {
        const string Name = "</script><!--<script>";

        var page = Reading.PageOf(new EmbeddingBuilder().Include([Name], ["b"]).Build());

        Assert.Equal(Name, page.Data().GetProperty("names")[0].GetString());
        Assert.DoesNotContain("<!--", page.Html());
    }
}
