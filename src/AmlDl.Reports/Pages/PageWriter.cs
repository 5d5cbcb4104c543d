using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace AmlDl.Reports.Pages;

/// <summary>Writes a page as one file, whose policy allows its own style and script and nothing else.</summary>
internal static class PageWriter
{
    public static void Write(Page page, Stream stream)
    {
        var style = Assets("theme.css", "page.css", "figures.css");
        var script = Assets("theme.js", "linking.js")
            + (page.Listing is { } listing ? Assets("names.js", "pager.js", listing.Script) : "");
        var policy = $"default-src 'none'; style-src '{Hash(style)}'; script-src '{Hash(script)}'; "
            + "base-uri 'none'; form-action 'none'";

        Put($"{Head(page, policy)}\n<style>{style}</style>\n</head>\n<body>\n{Body(page)}\n");
        if (page.Listing?.WriteFields is { } writeFields)
        {
            Put("""<script type="application/json" id="data">""");
            WriteData(stream, writeFields);
            Put("</script>\n");
        }

        Put($"<script type=\"module\">{script}</script>\n</body>\n</html>\n");

        void Put(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
    }

    // The default encoder escapes '<', so no name can end the script element.
    private static void WriteData(Stream stream, Action<Utf8JsonWriter> writeFields)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();
    }

    private static Markup Head(Page page, string policy) => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="{policy}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Path.GetFileName(page.File)} · amldl report</title>
        """;

    private static Markup Body(Page page)
    {
        var sections = page.Sections.ToList();
        if (page.LeftOut.Count > 0)
        {
            var sentences = Markup.Each(page.LeftOut, sentence => $"<li>{sentence}</li>");
            sections.Add(new Section("left-out", "Left out", $"<ul>{sentences}</ul>"));
        }

        var links = Markup.Each(sections, section => $"""<a href="#{section.Id}">{section.Title}</a> """);
        var facts = Markup.Each(page.Facts, fact => $"<div><dt>{fact.Label}</dt><dd>{fact.Value}</dd></div>");
        return $"""
            <header>
            <p class="kind">amldl report · {page.Kind}</p>
            <button type="button" id="theme" aria-pressed="false" hidden>Dark theme</button>
            <h1>{Path.GetFileName(page.File)}</h1>
            <p class="verdict {ClassOf(page.Tone)}">{page.Verdict}</p>
            <dl class="facts">{facts}</dl>
            </header>
            <nav aria-label="Sections">{links}</nav>
            <main>
            {Markup.Each(sections, Show)}</main>
            """;
    }

    private static Markup Show(Section section) => $"""
        <section id="{section.Id}" aria-labelledby="{section.Id}-title">
        <h2 id="{section.Id}-title">{section.Title}</h2>
        {section.Body}
        </section>

        """;

    private static string ClassOf(Tone tone) => tone switch
    {
        Tone.Good => "good",
        Tone.Bad => "bad",
        _ => "plain",
    };

    // A browser hashes the text after it has made each line ending a line feed.
    private static string Assets(params string[] names) => string.Concat(names.Select(name =>
    {
        using var reader = new StreamReader(typeof(PageWriter).Assembly.GetManifestResourceStream(name)!);
        return "\n" + reader.ReadToEnd().ReplaceLineEndings("\n");
    }));

    private static string Hash(string text) =>
        "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
