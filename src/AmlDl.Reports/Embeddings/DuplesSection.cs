using System.Text.Json;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Embeddings;

/// <summary>The duples to search and filter. duples.js reads what this writes.</summary>
internal sealed class DuplesSection(Embedding embedding, CheckResult check, HashSet<int> conflicts, Survey survey)
{
    private const int MostRegionChoices = 200;

    private bool HasSources => survey.Lines.Count > 0;

    public void AddTo(Page page, int mostListed)
    {
        var listed = SearchList.Choose(mostListed, Choose, MembersOf);
        var cut = listed.Count(duple =>
            Math.Max(embedding.Left(duple).Length, embedding.Right(duple).Length) > SearchList.LongestSet);
        const string Which = "conflicts and their proofs first, then a share of each line, sign and region. "
            + "A search covers only these; --list all gives every one";
        string[] headings = ["#Duple", "#Left", "Sign", "Right", "#Region", .. HasSources ? (string[])["Source"] : []];
        page.Listing = ("duples.js", json => Write(json, listed));
        page.Add("duples", "Duples", $"""
            {page.LeaveOut(listed.Length, embedding.DupleCount, "duples", Which)}
            {SearchList.NoteLongSets(page, cut, "long duple")}
            {SearchList.Frame("duples", Filters(listed), headings)}
            """);
    }

    private int MembersOf(int duple) =>
        SearchList.Kept(embedding.Left(duple)) + SearchList.Kept(embedding.Right(duple));

    // Conflicts get half of the room before the sample does, and whatever it leaves.
    private int[] Choose(int most)
    {
        if (most >= embedding.DupleCount)
        {
            return [.. Enumerable.Range(0, embedding.DupleCount)];
        }

        var urgent = check.Conflicts.SelectMany(conflict => (conflict.Because ?? []).Prepend(conflict.Duple));
        var chosen = urgent.Distinct().Take((most + 1) / 2).ToHashSet();
        chosen.UnionWith(survey.Sample(most - chosen.Count));
        var others = urgent.Concat(Enumerable.Range(0, embedding.DupleCount)).Except(chosen);
        chosen.UnionWith([.. others.Take(most - chosen.Count)]);
        return [.. chosen.Order()];
    }

    private Markup Filters(int[] listed)
    {
        var regions = listed.Select(embedding.RegionOf).Distinct().Order().ToList();
        var choices = Markup.Each(regions.Take(MostRegionChoices), region => $"<option>{region}</option>");
        var region = regions.Count <= MostRegionChoices
            ? (Markup)$"""<select name="region"><option value="">any</option>{choices}</select>"""
            : $"""<input name="region" size="10" autocomplete="off" placeholder="3, or 3-8">""";
        return $"""
            <label>Sign <select name="sign"><option value="">any</option><option value="positive">positive ≤</option>
            <option value="negative">negative ≰</option><option value="conflict">in conflict</option></select></label>
            <label>Region {region}</label>
            <label {(HasSources ? "" : "hidden")}>Source line
            <input name="line" size="18" autocomplete="off" spellcheck="false" placeholder="12, or 10-20"></label>
            """;
    }

    private void Write(Utf8JsonWriter json, int[] listed)
    {
        var list = new SearchList(embedding.Constants);
        var lines = new OrderedDictionary<(string File, int Line), SourceLocation>();
        json.WriteNumber("total", embedding.DupleCount);
        json.WriteStartArray("duples");
        foreach (var duple in listed)
        {
            json.WriteStartArray();
            json.WriteNumberValue(duple);
            json.WriteNumberValue(embedding.IsPositive(duple) ? 0 : conflicts.Contains(duple) ? 2 : 1);
            list.WriteSet(json, embedding.Left(duple));
            list.WriteSet(json, embedding.Right(duple));
            json.WriteNumberValue(embedding.RegionOf(duple));
            if (embedding.OriginOf(duple) is var (place, values))
            {
                lines.TryAdd((place.File, place.Line), place, out var position);
                json.WriteNumberValue(position);
                json.WriteStringValue(Phrase.Printable(Parts.Cut(values)));
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
        list.WriteNames(json);
        WriteLines(json, lines.Values);
    }

    private static void WriteLines(Utf8JsonWriter json, IEnumerable<SourceLocation> places)
    {
        json.WriteStartArray("lines");
        foreach (var place in places)
        {
            json.WriteStartArray();
            json.WriteStringValue(Phrase.Printable(Path.GetFileName(place.File)));
            json.WriteNumberValue(place.Line);
            json.WriteStringValue(Phrase.Printable(Parts.LineText(place)));
            json.WriteEndArray();
            json.FlushIfFull();
        }

        json.WriteEndArray();
    }
}
