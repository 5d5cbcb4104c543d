using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using AmlDl.Reports.Embeddings;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Tests;

/// <summary>Makes pages, and reads them back without a browser.</summary>
internal static class Reading
{
    public static Page PageOf(Embedding embedding, int mostListed = SearchList.UsualLength) =>
        EmbeddingPage.Of("test.aml", embedding, Engine.Local.Check(embedding), mostListed);

    public static string Html(this Page page)
    {
        using var stream = new MemoryStream();
        PageWriter.Write(page, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The words of a section, one space apart, with a space for each tag.</summary>
    public static string Text(this Page page, string id)
    {
        var html = page.Sections.Single(section => section.Id == id).Body.ToString();
        return WebUtility.HtmlDecode(Regex.Replace(html, @"(<[^>]*>|\s)+", " ")).Trim();
    }

    public static JsonElement Data(this Page page) =>
        JsonSerializer.Deserialize<JsonElement>(Regex.Match(page.Html(), "id=\"data\">(.*?)</script>").Groups[1].Value);

    /// <summary>The numbers of the duples or atoms in a page's list.</summary>
    public static int[] Listed(this Page page, string field) =>
        [.. page.Data().GetProperty(field).EnumerateArray().Select(item => item[0].GetInt32())];

    /// <summary>Random duples between small terms of a few constants.</summary>
    public static Embedding RandomEmbedding(Random random, int constants, int positives, int negatives)
    {
        var builder = new EmbeddingBuilder();
        var names = Enumerable.Range(0, constants).Select(id => $"c{id}").ToArray();
        Array.ForEach(names, name => builder.Constant(name));
        for (var i = 0; i < positives + negatives; i++)
        {
            var (left, right) = (random.GetItems(names, random.Next(1, 3)), random.GetItems(names, random.Next(1, 3)));
            _ = i < positives ? builder.Include(left, right) : builder.Exclude(left, right);
        }

        return builder.Build();
    }
}
